package io.sluice.store;

import io.netty.util.NetUtil;
import io.sluice.go.Charging;
import io.sluice.go.FlowId;
import io.sluice.go.Octets;
import io.sluice.go.QosClass;
import io.sluice.session.AuthorizedQos;
import io.sluice.session.Bearer;
import io.sluice.session.BearerTimers;
import io.sluice.session.BoundFlow;
import io.sluice.session.ConnectionId;
import io.sluice.session.LadderStep;
import io.sluice.session.PendingNotification;
import io.sluice.session.RevocationReason;
import io.sluice.session.Session;
import io.sluice.session.SessionEvent;
import io.sluice.session.SessionIdentity;
import io.sluice.session.SessionKey;
import io.sluice.session.TaggedFields;
import io.sluice.session.TimerDurations;
import io.sluice.session.TokenId;
import io.sluice.session.media.AuthorizedFlow;
import io.sluice.session.media.AuthorizedMedia;
import io.sluice.session.media.FlowDirection;
import io.sluice.session.media.FlowFilter;
import io.sluice.session.media.FlowGate;
import io.sluice.session.media.IpFlow;
import io.sluice.session.media.MediaComponent;
import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** A session that uses every field of the stored format. */
public final class SampleSessions {
    public static final Instant NOW = Instant.parse("2026-01-01T00:00:00Z");
    public static final TimerDurations TIMERS =
            new TimerDurations(Duration.ofSeconds(10), Duration.ofSeconds(30), Duration.ofSeconds(60));
    public static final ConnectionId CONNECTION = new ConnectionId("ggsn1", 7);
    public static final Octets HANDLE = Octets.ofHex("00000002");

    private SampleSessions() {}

    /** A confirmed call with no bearer. */
    public static Session call(String id) {
        SessionIdentity identity = new SessionIdentity(
                id, new TokenId(SessionKey.of(id), Octets.ofHex("0f".repeat(16))), id + "@ue", "icid-" + id, NOW);
        return Session.open(null, identity, NOW.plusSeconds(3600))
                .withNegotiation(
                        Session.State.CONFIRMED,
                        Octets.ofHex("01ff"),
                        new AuthorizedMedia(true, List.of(audio()), List.of(List.of(1))),
                        NOW);
    }

    public static Bearer bearer() {
        return new Bearer(
                CONNECTION,
                HANDLE,
                -42,
                List.of(BoundFlow.of(new FlowId(1, 1), 3)),
                Bearer.State.ACTIVE,
                new Charging(address("192.0.2.77"), Octets.ofHex("0000a1b2")),
                new AuthorizedQos(QosClass.A, 43_600, 51_600, true),
                BearerTimers.NONE,
                null,
                TaggedFields.NONE);
    }

    public static Session withEveryField() {
        Bearer ending = new Bearer(
                new ConnectionId("ggsn2", 1L << 41),
                Octets.ofHex("ff"),
                1,
                List.of(
                        new BoundFlow(
                                new FlowId(2, 1),
                                0,
                                false,
                                new AuthorizedFlow(
                                        QosClass.E, audio().flows().get(0).closed())),
                        new BoundFlow(new FlowId(3, 2), 0, false, null)),
                Bearer.State.REVOKED,
                null,
                null,
                new BearerTimers(NOW.plusMillis(1), NOW.plusMillis(2), RevocationReason.MEDIA_REMOVAL),
                new PendingNotification(NOW, NOW.plusSeconds(3), 2),
                TaggedFields.NONE);
        return call("fixture")
                .with(bearer())
                .with(ending)
                .withWebhook(true)
                .with(SessionEvent.of(SessionEvent.Type.BEARER_AUTHORIZED, bearer(), null, NOW))
                .with(new SessionEvent(
                        SessionEvent.Type.BEARER_REFUSED,
                        NOW,
                        new SessionEvent.BearerSummary("ggsn2", HANDLE, List.of()),
                        "invalidBundling",
                        "größe",
                        null))
                .with(new SessionEvent(SessionEvent.Type.SESSION_EXPIRED, NOW, null, null, null, null))
                .with(new LadderStep(NOW, LadderStep.Kind.GATE_DECISION, "open 4"));
    }

    private static MediaComponent audio() {
        FlowDirection uplink = new FlowDirection(
                41_000, List.of(new FlowGate(new FlowFilter(17, null, address("198.51.100.9"), 30000), true)));
        FlowDirection downlink = new FlowDirection(
                0,
                List.of(new FlowGate(
                        new FlowFilter(6, address("2001:db8::"), address("2001:db8:1::1"), FlowFilter.ANY_PORT),
                        false)));
        return new MediaComponent(
                1,
                3,
                "audio",
                QosClass.A,
                List.of(
                        new IpFlow(1, IpFlow.Kind.MEDIA, uplink, downlink),
                        new IpFlow(2, IpFlow.Kind.RTCP, FlowDirection.NONE, FlowDirection.NONE)));
    }

    private static InetAddress address(String literal) {
        return NetUtil.createInetAddressFromIpAddressString(literal);
    }
}
