package io.sluice.adapter.rest;

import io.sluice.adapter.negotiation.EarlyMedia;
import io.sluice.adapter.negotiation.ExchangeLabel;
import io.sluice.adapter.negotiation.Party;
import io.sluice.adapter.negotiation.SessionSide;
import io.sluice.adapter.sdp.Sdp;
import io.sluice.go.Direction;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;

/**
 * A field that a write can have, in its JSON body or its query string. {@link SessionRoute} says which routes take it.
 *
 * @param description for the OpenAPI description
 */
record Field<T>(String key, FieldType<T> type, String description) {
    static final Field<Party> FROM =
            new Field<>("from", FieldType.choice(Party.values()), "Who wrote the SDP or, in a rollback, the offer");
    static final Field<Sdp> SDP = new Field<>("sdp", FieldType.SDP, "The SDP, or a multipart body that holds it");
    static final Field<String> DIALOG = new Field<>("dialog", FieldType.TEXT, "The callee's tag");
    static final Field<String> ICID =
            new Field<>("icid", FieldType.TEXT, "The IMS charging identifier, which is passed to the GGSN");
    static final Field<String> CALL_ID =
            new Field<>("callId", FieldType.TEXT, "The SIP Call-ID, by which an operator can find the session");
    static final Field<SessionSide> SIDE = new Field<>(
            "side",
            FieldType.choice(SessionSide.values()),
            "Whether the UE calls or is called; by default originating if the UE made the first offer");
    static final Field<List<List<Integer>>> GROUPS = new Field<>(
            "groups", FieldType.GROUPS, "Lists of component numbers that may share a bearer only with each other");
    static final Field<EarlyMedia> EARLY_MEDIA =
            new Field<>("earlyMedia", FieldType.EARLY_MEDIA, "The value of a trusted P-Early-Media header");
    static final Field<Boolean> PROVISIONAL = new Field<>(
            "provisional",
            FieldType.FLAG,
            "The answer came in a 18x. If that was to a re-INVITE, a rollback can undo it");
    static final Field<ExchangeLabel> EXCHANGE = new Field<>(
            "exchange",
            FieldType.EXCHANGE,
            "A label that an offer shares with its answers, confirmation and rollback, so that late ones are ignored");
    static final Field<InetAddress> UE =
            new Field<>("ue", FieldType.ADDRESS, "The IP address from which the UE signals, which picks its network");
    static final Field<String> CALLER =
            new Field<>("caller", FieldType.TEXT, "The caller's URI or number, for the call's record");
    static final Field<String> CALLEE =
            new Field<>("callee", FieldType.TEXT, "The callee's URI or number, for the call's record");
    static final Field<Boolean> EMERGENCY = new Field<>(
            "emergency", FieldType.FLAG, "An emergency call, which is admitted whatever its network's limits");
    static final Field<Boolean> IN_RESPONSE = new Field<>(
            "inResponse",
            FieldType.FLAG,
            "The offer came in a SIP response. It cannot be refused, so it is cut to the room in its network");
    static final Field<Boolean> CONFIRM =
            new Field<>("confirm", FieldType.FLAG, "The answer came in a 2xx to an INVITE, so it also confirms");
    static final Field<Boolean> BASE64 =
            new Field<>("base64", FieldType.FLAG, "The SIP body is in Base64, for a client that cannot send any byte");
    static final Field<String> PROXY = new Field<>(
            "proxy",
            FieldType.NAME,
            "A name for the SIP proxy. If the session ends by anything but a release that names a proxy, /v1/proxies/{name}/ended lists it");
    static final Field<Duration> RING_TIMEOUT = new Field<>(
            "ringTimeout",
            FieldType.SECONDS,
            "Until the call is confirmed, the session ends after this many seconds with no request");
    static final Field<Return> RETURN = new Field<>(
            "return",
            FieldType.choice(Return.values()),
            "minimal, like the header Prefer: return=minimal, asks for only id, state, token, icid and chargingVector");
    static final Field<Boolean> CLOSED =
            new Field<>("closed", FieldType.FLAG, "True closes the gates named, false lifts that");
    static final Field<Integer> COMPONENT =
            new Field<>("component", FieldType.COMPONENT, "The number of an m= line, from 1; by default all");
    static final Field<Direction> DIRECTION =
            new Field<>("direction", FieldType.choice(Direction.values()), "By default both");

    /** How much of the session a write replies with (RFC 7240 4.2). */
    enum Return {
        MINIMAL,
        REPRESENTATION
    }
}
