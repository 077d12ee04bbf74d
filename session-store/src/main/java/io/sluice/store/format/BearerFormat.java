package io.sluice.store.format;

import io.sluice.session.Bearer;
import io.sluice.session.Charging;
import io.sluice.session.Countdown;
import io.sluice.session.Ending;
import io.sluice.session.Grant;
import io.sluice.session.HeldFlow;
import io.sluice.session.Link;
import io.sluice.session.Wake;
import io.sluice.session.media.QosClass;

/** The stored form of a {@link Bearer}. */
final class BearerFormat {
    private BearerFormat() {}

    static void write(Writer out, Bearer bearer) {
        out.text(bearer.link().pep())
                .number(bearer.link().epoch())
                .bytes(bearer.handle())
                .fixed(bearer.request());
        out.list(bearer.flows(), BearerFormat::writeFlow).code(bearer.state());
        out.optional(bearer.charging(), BearerFormat::writeCharging).optional(bearer.grant(), BearerFormat::writeGrant);
        Countdown countdown = bearer.countdown();
        out.optional(countdown.released(), Writer::time).optional(countdown.removed(), Writer::time);
        out.optional(countdown.ending(), Writer::code).optional(bearer.wake(), BearerFormat::writeWake);
    }

    static Bearer read(Reader in) {
        return new Bearer(
                new Link(in.text(), in.number()),
                in.bytes(),
                in.fixed(),
                in.list(BearerFormat::readFlow),
                in.code(Bearer.State.values()),
                in.optional(BearerFormat::readCharging),
                in.optional(BearerFormat::readGrant),
                new Countdown(
                        in.optional(Reader::time),
                        in.optional(Reader::time),
                        in.optional(ending -> ending.code(Ending.values()))),
                in.optional(wake -> new Wake(wake.time(), wake.time(), wake.integer())));
    }

    static void writeCharging(Writer out, Charging charging) {
        out.address(charging.ggsnAddress()).bytes(charging.gcid());
    }

    static Charging readCharging(Reader in) {
        return new Charging(in.address(), in.bytes());
    }

    private static void writeFlow(Writer out, HeldFlow flow) {
        MediaFormat.writeFlowId(out, flow.id());
        out.number(flow.generation()).flag(flow.live()).optional(flow.frozen(), MediaFormat::writeClassedFlow);
    }

    private static HeldFlow readFlow(Reader in) {
        return new HeldFlow(
                MediaFormat.readFlowId(in), in.integer(), in.flag(), in.optional(MediaFormat::readClassedFlow));
    }

    private static void writeGrant(Writer out, Grant grant) {
        out.code(grant.qosClass())
                .number(grant.uplink())
                .number(grant.downlink())
                .flag(grant.capped());
    }

    private static Grant readGrant(Reader in) {
        return new Grant(in.code(QosClass.values()), in.number(), in.number(), in.flag());
    }

    private static void writeWake(Writer out, Wake wake) {
        out.time(wake.since()).time(wake.next()).number(wake.repeats());
    }
}
