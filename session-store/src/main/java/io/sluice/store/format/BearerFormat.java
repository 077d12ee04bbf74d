package io.sluice.store.format;

import io.sluice.go.Charging;
import io.sluice.session.AuthorizedQos;
import io.sluice.session.Bearer;
import io.sluice.session.BearerTimers;
import io.sluice.session.BoundFlow;
import io.sluice.session.ConnectionId;
import io.sluice.session.PendingNotification;
import io.sluice.session.RevocationReason;
import io.sluice.session.TaggedField;
import java.util.stream.Stream;

/** The stored form of a {@link Bearer}. */
final class BearerFormat {
    /** The label of a {@link RevocationReason} that has no code of its own. */
    private static final TaggedField<String> REASON_LABEL = TaggedField.text(0);

    private static final RevocationReason[] REASONS = RevocationReason.values();

    private BearerFormat() {}

    static void write(FormatWriter out, Bearer bearer) {
        out.text(bearer.connection().pep())
                .number(bearer.connection().epoch())
                .bytes(bearer.handle())
                .fixed(bearer.requestDigest());
        out.list(bearer.flows(), BearerFormat::writeFlow).code(bearer.state());
        out.optional(bearer.charging(), BearerFormat::writeCharging).optional(bearer.qos(), BearerFormat::writeQos);
        BearerTimers timers = bearer.timers();
        out.optional(timers.releasedAt(), FormatWriter::time).optional(timers.removedAt(), FormatWriter::time);
        out.optional(timers.revocation(), FormatWriter::code)
                .optional(bearer.notification(), BearerFormat::writeNotification);
        RevocationReason reason = timers.revocation();
        out.tagged(
                reason == null || hasOwnCode(reason)
                        ? bearer.tagged()
                        : bearer.tagged().with(REASON_LABEL, reason.label()));
    }

    static Bearer read(FormatReader in) {
        return withLabeledReason(new Bearer(
                new ConnectionId(in.text(), in.number()),
                in.bytes(),
                in.fixed(),
                in.list(BearerFormat::readFlow),
                in.code(Bearer.State.values()),
                in.optional(BearerFormat::readCharging),
                in.optional(BearerFormat::readQos),
                new BearerTimers(
                        in.optional(FormatReader::time),
                        in.optional(FormatReader::time),
                        in.optional(ending -> ending.code(REASONS))),
                in.optional(wake -> new PendingNotification(wake.time(), wake.time(), wake.integer())),
                in.tagged()));
    }

    private static boolean hasOwnCode(RevocationReason reason) {
        return Stream.of(REASONS)
                .takeWhile(earlier -> earlier != reason)
                .noneMatch(earlier -> earlier.code() == reason.code());
    }

    /** A label that this release does not know stays among the tagged fields. */
    private static Bearer withLabeledReason(Bearer bearer) {
        String label = bearer.tagged().get(REASON_LABEL);
        for (RevocationReason reason : REASONS) {
            if (reason.label().equals(label)) {
                BearerTimers timers = bearer.timers();
                return bearer.withFlows(
                                bearer.flows(), new BearerTimers(timers.releasedAt(), timers.removedAt(), reason))
                        .with(bearer.tagged().with(REASON_LABEL, null));
            }
        }
        return bearer;
    }

    static void writeCharging(FormatWriter out, Charging charging) {
        out.address(charging.ggsnAddress()).bytes(charging.gcid());
    }

    static Charging readCharging(FormatReader in) {
        return new Charging(in.address(), in.bytes());
    }

    private static void writeFlow(FormatWriter out, BoundFlow flow) {
        MediaFormat.writeFlowId(out, flow.id());
        out.number(flow.generation()).flag(flow.live()).optional(flow.lastKnown(), MediaFormat::writeAuthorizedFlow);
    }

    private static BoundFlow readFlow(FormatReader in) {
        return new BoundFlow(
                MediaFormat.readFlowId(in), in.integer(), in.flag(), in.optional(MediaFormat::readAuthorizedFlow));
    }

    private static void writeQos(FormatWriter out, AuthorizedQos qos) {
        MediaFormat.writeQosClass(out, qos.qosClass());
        out.number(qos.uplink()).number(qos.downlink()).flag(qos.capped());
    }

    private static AuthorizedQos readQos(FormatReader in) {
        return new AuthorizedQos(MediaFormat.readQosClass(in), in.number(), in.number(), in.flag());
    }

    private static void writeNotification(FormatWriter out, PendingNotification notification) {
        out.time(notification.changedAt()).time(notification.repeatAt()).number(notification.repeats());
    }
}
