package io.sluice.standalone.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.sluice.standalone.bench.Report.Goal;
import io.sluice.standalone.serve.RunningServices;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.data.redis.autoconfigure.DataRedisProperties;

/** What passes through the adapter: offers and answers, and whole calls. */
final class CallMeasures {
    private final Rig rig;
    private final Report report;

    CallMeasures(Rig rig, Report report) {
        this.rig = rig;
        this.report = report;
    }

    void offersAndAnswers() {
        try (RunningServices bare = rig.isLocal() ? BareSpring.start(rig.bean(DataRedisProperties.class)) : null;
                Http bareHttp = bare == null ? null : new Http(rig.loop, bare.rest(), null)) {
            rig.warmUp("Tomcat", () -> round(bareHttp));
            rig.progress.show("offers and answers");
            report.compare(
                    "Offers and answers",
                    Pair.ofRounds(() -> round(bareHttp)),
                    "/s",
                    "bare Spring Boot",
                    Goal.atLeast(0.7));
        }
    }

    void wholeCalls() {
        try (WholeCalls calls = new WholeCalls(rig)) {

            Histogram warmUp = Load.histogram();
            rig.warmUp(
                    "whole calls",
                    () -> Load.saturate(rig.loop, Http.CONNECTIONS, rig.length, () -> calls.call(warmUp)));
            // Measured while the warm-up's timers still run out, so that revocations are part of the load throughout.
            rig.progress.show("whole calls at full load");
            BareRedis redis = rig.isLocal() ? new BareRedis(rig) : null;
            long commands = redis == null ? 0 : redis.commands();
            double processor = redis == null ? 0 : redis.processorMicros();
            Histogram made = Load.histogram();
            double peak = Load.saturate(rig.loop, Http.CONNECTIONS, rig.length, () -> calls.call(made));
            report.add("Whole calls, offer to revocation", peak, "/s");
            if (redis != null) {
                report.add(
                        "Redis commands a call, with those in scripts",
                        (double) (redis.commands() - commands) / made.getTotalCount(),
                        "");
                report.add(
                        "Redis processor time a call",
                        (redis.processorMicros() - processor) / made.getTotalCount(),
                        "us");
            }
            calls.awaitRevocations();
            rig.progress.show(String.format("confirm to gate decision at %,.0f calls a second", peak / 2));
            Histogram nanos = Load.histogram();
            Load.pace(rig.loop, peak / 2, rig.length, () -> calls.call(nanos));
            calls.awaitRevocations();
            report.tail("Confirm to gate decision at half load", nanos);
        }
    }

    private Pair round(@Nullable Http bare) {
        return new Pair(adapterRound(), bare == null ? null : floorRound(bare));
    }

    private double adapterRound() {
        List<String> ids = new ArrayList<>();
        double rate = exchanges(rig.http, (id, reply) -> {
            String session = new String(reply, US_ASCII);
            Handset.check(session.contains("\"state\":\"early\"") && session.contains("\"rate\":41000"), id);
            ids.add(id);
        });
        LiveSessions.discard(rig, ids.size(), ids::get);
        return rate;
    }

    private double floorRound(Http bare) {
        return exchanges(bare, (id, reply) -> Handset.check(reply.length == id.length(), id));
    }

    /** Requests a second: half of them offers, half answers. */
    private double exchanges(Http http, BiConsumer<String, byte[]> check) {
        return 2
                * Load.saturate(rig.loop, Http.CONNECTIONS, rig.round, () -> {
                    String id = rig.nextSessionId();
                    return Rig.offer(http, id)
                            .thenCompose(offered -> Rig.answer(http, id))
                            .thenAccept(reply -> check.accept(id, reply));
                });
    }
}
