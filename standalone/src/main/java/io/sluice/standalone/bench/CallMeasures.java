package io.sluice.standalone.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.sluice.standalone.bench.Report.Goal;
import io.sluice.standalone.serve.Services;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;
import org.springframework.boot.data.redis.autoconfigure.DataRedisProperties;

/** What passes through the adapter: offers and answers, and whole calls. */
final class CallMeasures {
    private static final int ROUNDS = 3;

    private final Rig rig;
    private final Report report;

    CallMeasures(Rig rig, Report report) {
        this.rig = rig;
        this.report = report;
    }

    /** The adapter and the floor take turns, so that both meet the same machine. */
    void offersAndAnswers() {
        List<Double> adapter = new ArrayList<>();
        List<Double> floor = new ArrayList<>();
        try (Services bare = rig.isLocal() ? BareSpring.start(rig.bean(DataRedisProperties.class)) : null;
                Http bareHttp = bare == null ? null : new Http(rig.loop, bare.rest(), null)) {
            Runnable round = () -> {
                adapter.add(adapterRound(rig.length.dividedBy(2)));
                if (bareHttp != null) {
                    floor.add(exchanges(
                            bareHttp,
                            rig.length.dividedBy(2),
                            (id, reply) -> Handset.check(reply.length == id.length(), id)));
                }
            };
            rig.warmUp("Tomcat", round);
            rig.progress.show("offers and answers");
            IntStream.range(0, ROUNDS).forEach(i -> round.run());
        }
        report.compare(
                "Offers and answers",
                medianOfLast(adapter),
                "/s",
                "bare Spring Boot",
                floor.isEmpty() ? null : medianOfLast(floor),
                Goal.atLeast(0.7));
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

    private double adapterRound(Duration length) {
        List<String> ids = new ArrayList<>();
        double rate = exchanges(rig.http, length, (id, reply) -> {
            String session = new String(reply, US_ASCII);
            Handset.check(session.contains("\"state\":\"early\"") && session.contains("\"rate\":41000"), id);
            ids.add(id);
        });
        LiveSessions.discard(rig, ids);
        return rate;
    }

    /** Requests a second: half of them offers, half answers. */
    private double exchanges(Http http, Duration length, BiConsumer<String, byte[]> check) {
        return 2
                * Load.saturate(rig.loop, Http.CONNECTIONS, length, () -> {
                    String id = rig.nextSessionId();
                    return Rig.offer(http, id)
                            .thenCompose(offered -> Rig.answer(http, id))
                            .thenAccept(reply -> check.accept(id, reply));
                });
    }

    private static double medianOfLast(List<Double> rounds) {
        return rounds.subList(rounds.size() - ROUNDS, rounds.size()).stream()
                .sorted()
                .toList()
                .get(ROUNDS / 2);
    }
}
