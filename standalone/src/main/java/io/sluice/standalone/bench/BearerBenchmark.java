package io.sluice.standalone.bench;

import io.sluice.ggsn.Ggsn;
import io.sluice.standalone.bench.BenchmarkReport.Goal;
import io.sluice.standalone.cli.CommandException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;

/**
 * Measures the rate of bearer lifecycles and the time from REQ to DEC, each against a baseline. The printed report
 * calls one lifecycle (REQ, DEC, RPT, DRQ) a "bearer life".
 */
final class BearerBenchmark implements AutoCloseable {
    /** The GGSN sends three messages in a lifecycle: REQ, RPT and DRQ. */
    private static final int MESSAGES_PER_LIFECYCLE = 3;

    private static final int IDLE_CONNECTIONS = 1000;

    private final BenchmarkContext benchmark;
    private final BenchmarkReport report;
    private final int sessionCount;
    private final BearerLifecycleDriver lifecycles;
    private boolean warmedUp;

    BearerBenchmark(BenchmarkContext benchmark, BenchmarkReport report, int sessionCount) {
        this.benchmark = benchmark;
        this.report = report;
        this.sessionCount = sessionCount;
        lifecycles = new BearerLifecycleDriver(benchmark, sessionCount);
    }

    void measureThroughput() {
        beginStep("bearer lives at full load");
        Measurement messages = Measurement.medianOfRounds(() -> new Measurement(
                MESSAGES_PER_LIFECYCLE * lifecycles.withFreshSessions().peakRate(),
                benchmark.isLocal() ? new RedisProbe(benchmark).scriptsPerSecond() : null));
        report.add("Bearer lives", messages.value() / MESSAGES_PER_LIFECYCLE, "/s");
        report.addComparison("Bearer lives x 3", messages, "/s", "redis-benchmark", Goal.atLeast(0.2));
    }

    void measureLatency() {
        beginStep("REQ to DEC, one at a time");
        lifecycles.withFreshSessions();
        Measurement median = Measurement.medianOfRounds(() -> new Measurement(
                lifecycles.medianSerialLatency(),
                benchmark.isLocal()
                        ? new RedisProbe(benchmark).medianGetLatency(BearerLifecycleDriver.SERIAL_REQUESTS_PER_SECOND)
                        : null));
        report.addComparison("REQ to DEC, one at a time, median", median, "us", "Redis GET", Goal.atMost(6));

        beginStep("bearer lives at full load");
        double half = Measurement.medianOfRounds(() ->
                                new Measurement(lifecycles.withFreshSessions().peakRate(), null))
                        .value()
                / 2;
        beginStep(String.format("REQ to DEC at %,.0f a second", half));
        Histogram nanos = LoadGenerator.newHistogram();
        IntStream.range(0, Measurement.ROUNDS)
                .forEach(round -> nanos.add(lifecycles.withFreshSessions().latencyAtRate(half)));
        report.addTailLatency("REQ to DEC at half load", nanos);
    }

    void measureWithIdleConnections() {
        beginStep("bearer lives with and without idle connections");
        Measurement peak = Measurement.medianOfRounds(() -> {
            double without = lifecycles.withFreshSessions().peakRate();
            List<Ggsn> idle = IntStream.range(0, IDLE_CONNECTIONS)
                    .mapToObj(i -> benchmark.connect(benchmark.ggsnBuilder().pepId("sluice-idle-" + i)))
                    .toList();
            double beside = lifecycles.withFreshSessions().peakRate();
            idle.forEach(Ggsn::close);
            return new Measurement(beside, without);
        });
        report.addComparison("Bearer lives beside 1,000 idle GGSNs", peak, "/s", "none", Goal.atLeast(0.9));
    }

    /**
     * Compares this deployment with a second one that holds ten times the sessions. Both run at once, so that their
     * rounds can alternate.
     */
    void measureWithTenTimesTheSessions(Supplier<BenchmarkContext> another) {
        String many = String.format(" with %,d sessions", 10 * sessionCount);
        beginStep("loading a second deployment" + many);
        List<Measurement> peaks = new ArrayList<>();
        List<Measurement> medians = new ArrayList<>();
        try (BenchmarkContext second = another.get()) {
            if (new RedisProbe(second).isSameServerAs(benchmark)) {
                throw new CommandException("The part million needs two Redis servers, so it takes only embedded ones.");
            }
            BearerLifecycleDriver crowded = new BearerLifecycleDriver(second, 10 * sessionCount).withFreshSessions();
            beginStep("bearer lives" + many);
            for (int round = 0; round < Measurement.ROUNDS; round++) {
                lifecycles.withFreshSessions();
                medians.add(new Measurement(crowded.medianSerialLatency(), lifecycles.medianSerialLatency()));
                peaks.add(new Measurement(crowded.peakRate(), lifecycles.peakRate()));
            }
        }
        String few = String.format("%,d", sessionCount);
        report.addComparison(
                "Bearer lives" + many, Measurement.medianByRatio(peaks.stream()), "/s", few, Goal.atLeast(0.8));
        report.addComparison(
                "REQ to DEC median" + many, Measurement.medianByRatio(medians.stream()), "us", few, Goal.atMost(1.2));
    }

    @Override
    public void close() {
        lifecycles.close();
    }

    private void beginStep(String step) {
        if (!warmedUp) {
            lifecycles.warmUp();
            warmedUp = true;
        }
        benchmark.progress.show(step);
    }
}
