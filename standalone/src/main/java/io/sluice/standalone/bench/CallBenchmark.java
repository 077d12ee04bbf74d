package io.sluice.standalone.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.sluice.standalone.bench.BenchmarkReport.Goal;
import io.sluice.standalone.serve.RunningServices;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.data.redis.autoconfigure.DataRedisProperties;

/** Measures the work that goes through the adapter: offers and answers, and whole calls. */
final class CallBenchmark {
    private final BenchmarkContext benchmark;
    private final BenchmarkReport report;

    CallBenchmark(BenchmarkContext benchmark, BenchmarkReport report) {
        this.benchmark = benchmark;
        this.report = report;
    }

    void measureOffersAndAnswers() {
        try (RunningServices bare = benchmark.isLocal()
                        ? RestBaselineApplication.start(benchmark.bean(DataRedisProperties.class))
                        : null;
                PooledHttpClient bareHttp =
                        bare == null ? null : new PooledHttpClient(benchmark.loop, bare.rest(), null)) {
            benchmark.warmUp("Tomcat", () -> measureRound(bareHttp));
            benchmark.progress.show("offers and answers");
            report.addComparison(
                    "Offers and answers",
                    Measurement.medianOfRounds(() -> measureRound(bareHttp)),
                    "/s",
                    "bare Spring Boot",
                    Goal.atLeast(0.7));
        }
    }

    void measureWholeCalls() {
        try (WholeCallDriver calls = new WholeCallDriver(benchmark, null)) {
            benchmark.warmUp("whole calls", () -> calls.saturate(benchmark.measurementLength));
            calls.awaitFinished();
            benchmark.progress.show("whole calls at full load");
            RedisProbe redis = benchmark.isLocal() ? new RedisProbe(benchmark) : null;
            long commands = redis == null ? 0 : redis.commandCount();
            double processor = redis == null ? 0 : redis.processorMicros();
            long before = calls.finishedCalls();
            double peak = calls.peakRate(benchmark.measurementLength);
            double made = calls.finishedCalls() - before;
            report.add("Whole calls, offer to revocation", peak, "/s");
            if (redis != null) {
                report.add(
                        "Redis commands a call, with those in scripts", (redis.commandCount() - commands) / made, "");
                report.add("Redis processor time a call", (redis.processorMicros() - processor) / made, "us");
            }

            benchmark.progress.show(String.format("confirm to gate decision at %,.0f calls a second", peak / 2));
            report.addTailLatency(
                    "Confirm to gate decision at half load",
                    calls.latenciesAt(peak / 2, benchmark.measurementLength).confirmToGates());
        }
    }

    private Measurement measureRound(@Nullable PooledHttpClient bare) {
        return new Measurement(adapterRate(), bare == null ? null : baselineRate(bare));
    }

    private double adapterRate() {
        List<String> ids = new ArrayList<>();
        double rate = offerAnswerRate(benchmark.http, (id, reply) -> {
            String session = new String(reply, US_ASCII);
            VolteCallFixture.check(session.contains("\"state\":\"early\"") && session.contains("\"rate\":41000"), id);
            ids.add(id);
        });
        SessionPool.discard(benchmark, ids.size(), ids::get);
        return rate;
    }

    private double baselineRate(PooledHttpClient bare) {
        return offerAnswerRate(bare, (id, reply) -> VolteCallFixture.check(reply.length == id.length(), id));
    }

    /** Returns the requests per second at full load. Half of the requests are offers, and half are answers. */
    private double offerAnswerRate(PooledHttpClient http, BiConsumer<String, byte[]> check) {
        return 2
                * LoadGenerator.saturate(benchmark.loop, PooledHttpClient.CONNECTIONS, benchmark.roundLength, () -> {
                    String id = benchmark.nextSessionId();
                    return BenchmarkContext.postOffer(http, id)
                            .thenCompose(offered -> BenchmarkContext.postAnswer(http, id))
                            .thenAccept(reply -> check.accept(id, reply));
                });
    }
}
