package io.sluice.store;

import io.netty.util.NetUtil;
import io.sluice.session.Bearer;
import io.sluice.session.Bytes;
import io.sluice.session.Charging;
import io.sluice.session.Countdown;
import io.sluice.session.Ending;
import io.sluice.session.Event;
import io.sluice.session.Grant;
import io.sluice.session.HeldFlow;
import io.sluice.session.Identity;
import io.sluice.session.Link;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import io.sluice.session.Step;
import io.sluice.session.Timers;
import io.sluice.session.TokenId;
import io.sluice.session.Wake;
import io.sluice.session.media.ClassedFlow;
import io.sluice.session.media.Component;
import io.sluice.session.media.Filter;
import io.sluice.session.media.Flow;
import io.sluice.session.media.FlowId;
import io.sluice.session.media.Gate;
import io.sluice.session.media.Lane;
import io.sluice.session.media.Media;
import io.sluice.session.media.QosClass;
import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** A session that uses every field of the stored format. */
public final class Samples {
    public static final Instant NOW = Instant.parse("2026-01-01T00:00:00Z");
    public static final Timers TIMERS =
            new Timers(Duration.ofSeconds(10), Duration.ofSeconds(30), Duration.ofSeconds(60));
    public static final Link LINK = new Link("ggsn1", 7);
    public static final Bytes HANDLE = Bytes.ofHex("00000002");

    private Samples() {}

    /** A confirmed call with no bearer. */
    public static Session call(String id) {
        Identity identity = new Identity(
                id, new TokenId(SessionKey.of(id), Bytes.ofHex("0f".repeat(16))), id + "@ue", "icid-" + id, NOW);
        return Session.open(null, identity, NOW.plusSeconds(3600))
                .negotiated(
                        Session.State.CONFIRMED,
                        Bytes.ofHex("01ff"),
                        new Media(true, List.of(audio()), List.of(List.of(1))),
                        NOW);
    }

    public static Bearer bearer() {
        return new Bearer(
                LINK,
                HANDLE,
                -42,
                List.of(HeldFlow.of(new FlowId(1, 1), 3)),
                Bearer.State.ACTIVE,
                new Charging(address("192.0.2.77"), Bytes.ofHex("0000a1b2")),
                new Grant(QosClass.A, 43_600, 51_600, true),
                Countdown.NONE,
                null);
    }

    public static Session everything() {
        Bearer ending = new Bearer(
                new Link("ggsn2", 1L << 41),
                Bytes.ofHex("ff"),
                1,
                List.of(
                        new HeldFlow(
                                new FlowId(2, 1),
                                0,
                                false,
                                new ClassedFlow(
                                        QosClass.E, audio().flows().get(0).closed())),
                        new HeldFlow(new FlowId(3, 2), 0, false, null)),
                Bearer.State.REVOKED,
                null,
                null,
                new Countdown(NOW.plusMillis(1), NOW.plusMillis(2), Ending.MEDIA_REMOVAL),
                new Wake(NOW, NOW.plusSeconds(3), 2));
        return call("fixture")
                .with(bearer())
                .with(ending)
                .withWebhook(true)
                .with(Event.of(Event.Type.BEARER_AUTHORIZED, bearer(), null, NOW))
                .with(new Event(
                        Event.Type.BEARER_REFUSED,
                        NOW,
                        new Event.Subject("ggsn2", HANDLE, List.of()),
                        "invalidBundling",
                        "größe",
                        null))
                .with(new Event(Event.Type.SESSION_EXPIRED, NOW, null, null, null, null))
                .with(new Step(NOW, Step.Kind.GATE_DECISION, "open 4"));
    }

    private static Component audio() {
        Lane uplink = new Lane(41_000, List.of(new Gate(new Filter(17, null, address("198.51.100.9"), 30000), true)));
        Lane downlink = new Lane(
                0,
                List.of(new Gate(
                        new Filter(6, address("2001:db8::"), address("2001:db8:1::1"), Filter.ANY_PORT), false)));
        return new Component(
                1,
                3,
                "audio",
                QosClass.A,
                List.of(
                        new Flow(1, Flow.Kind.MEDIA, uplink, downlink),
                        new Flow(2, Flow.Kind.RTCP, Lane.NONE, Lane.NONE)));
    }

    private static InetAddress address(String literal) {
        return NetUtil.createInetAddressFromIpAddressString(literal);
    }
}
