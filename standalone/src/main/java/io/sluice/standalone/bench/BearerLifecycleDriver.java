package io.sluice.standalone.bench;

import io.sluice.ggsn.Ggsn;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.HdrHistogram.Histogram;

/**
 * Runs bearer lifecycles (REQ, DEC, RPT, DRQ) on one Go connection, binding to the sessions of a {@link SessionPool}.
 * Each measuring method runs one round.
 */
final class BearerLifecycleDriver implements AutoCloseable {
    /** This rate is low enough that each request finds the PDF idle. */
    static final double SERIAL_REQUESTS_PER_SECOND = 1000;

    private final BenchmarkContext benchmark;
    private final SessionPool sessions;
    private final Duration leadIn;

    BearerLifecycleDriver(BenchmarkContext benchmark, int count) {
        this.benchmark = benchmark;
        sessions = new SessionPool(benchmark, count);
        leadIn = benchmark.roundLength.dividedBy(4);
    }

    /**
     * Recreates the sessions. Each lifecycle lengthens its session's history, so reused sessions would grow larger than
     * those of real calls.
     */
    BearerLifecycleDriver withFreshSessions() {
        sessions.recreate();
        return this;
    }

    void warmUp() {
        benchmark.warmUp("bearer lives", () -> {
            latencyAtRate(withFreshSessions().peakRate() / 2);
            medianSerialLatency();
        });
    }

    /** Returns the lifecycles completed per second at full load. */
    double peakRate() {
        return withConnectedGgsn(ggsn -> {
            LoadGenerator.saturate(benchmark.loop, LoadGenerator.WINDOW, leadIn, () -> runLifecycle(ggsn));
            return LoadGenerator.saturate(
                    benchmark.loop, LoadGenerator.WINDOW, benchmark.roundLength, () -> runLifecycle(ggsn));
        });
    }

    /** Returns the times from REQ to DEC, in nanoseconds, when lifecycles start at a fixed rate. */
    Histogram latencyAtRate(double perSecond) {
        return withConnectedGgsn(ggsn -> {
            LoadGenerator.runAtRate(benchmark.loop, perSecond, leadIn, () -> runLifecycle(ggsn));
            return LoadGenerator.runAtRate(benchmark.loop, perSecond, benchmark.roundLength, () -> runLifecycle(ggsn));
        });
    }

    /** Returns the median time from REQ to DEC, in microseconds, with one request outstanding at a time. */
    double medianSerialLatency() {
        try (BlockingGoClient ggsn = new BlockingGoClient(benchmark.deployment)) {
            return LoadGenerator.medianSerialLatency(
                    SERIAL_REQUESTS_PER_SECOND,
                    benchmark.roundLength,
                    () -> ggsn.timeLifecycle(sessions.nextBindings()));
        }
    }

    @Override
    public void close() {
        sessions.discard();
    }

    private <T> T withConnectedGgsn(Function<Ggsn, T> round) {
        try (Ggsn ggsn = benchmark.connect(benchmark.ggsnBuilder())) {
            return round.apply(ggsn);
        }
    }

    /** Runs one lifecycle. The result completes when the DEC has arrived and the RPT and DRQ have been sent. */
    private CompletableFuture<?> runLifecycle(Ggsn ggsn) {
        return ggsn.activate(sessions.nextBindings())
                .thenAccept(context -> VolteCallFixture.requireAuthorized(context, VolteCallFixture.GATE_COUNT)
                        .deactivate());
    }
}
