package io.sluice.standalone.bench;

import io.sluice.ggsn.Ggsn;
import io.sluice.ggsn.GoListener;
import io.sluice.go.Decision;
import io.sluice.go.GoMessage;
import io.sluice.pdf.cops.GoServer;
import io.sluice.session.TimerDurations;
import io.sluice.standalone.bench.BenchmarkReport.Goal;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;

/** Installs many bearers at once, and measures their memory and the time to resynchronize and to revoke them all. */
final class InstalledBearersBenchmark implements GoListener {
    /** The time allowed per session for releasing it and closing its gates, before the release timers expire. */
    private static final Duration RELEASE_ALLOWANCE = Duration.ofNanos(150_000);

    private static final Duration RECONNECT_DELAY = Duration.ofMillis(100);

    private final BenchmarkContext benchmark;
    private final BenchmarkReport report;
    private final AtomicInteger outstanding = new AtomicInteger();
    private final AtomicInteger connections = new AtomicInteger();
    private volatile Predicate<GoMessage.DecisionMessage> expectedDecision = message -> false;
    private volatile CompletableFuture<Void> allDecisionsReceived = new CompletableFuture<>();
    private volatile long slowestKeepAlive;
    private volatile long acceptedAt;
    private long keepAliveSentAt;

    private record Figures(double redisBytes, double heapBytes, double resynchronization, double revocation) {}

    InstalledBearersBenchmark(BenchmarkContext benchmark, BenchmarkReport report) {
        this.benchmark = benchmark;
        this.report = report;
    }

    void run(int count) {
        measure(count / 10); // A warm-up.
        Figures few = measure(count / 10);
        slowestKeepAlive = 0;
        Figures many = measure(count);
        String beside = String.format("%,d", count / 10);
        report.add("Redis memory for a session with bearer and events", many.redisBytes(), "B", Goal.atMost(3072));
        report.add("PDF heap for an installed bearer", many.heapBytes(), "B", Goal.atMost(2048));
        report.addComparison(
                String.format("Resynchronizing %,d bearers", count),
                new Measurement(many.resynchronization(), few.resynchronization()),
                "s",
                beside,
                Goal.atMost(12));
        report.addComparison(
                String.format("%,d release timers due at once", count),
                new Measurement(many.revocation(), few.revocation()),
                "s",
                beside,
                Goal.atMost(12));
        report.add("Slowest keep-alive echo meanwhile", slowestKeepAlive / 1e6, "ms");
    }

    @Override
    public void sent(String pdf, GoMessage message) {
        if (message instanceof GoMessage.KeepAlive) {
            keepAliveSentAt = System.nanoTime();
        }
    }

    @Override
    public void received(String pdf, GoMessage message) {
        if (message instanceof GoMessage.KeepAlive && !allDecisionsReceived.isDone()) {
            slowestKeepAlive = Math.max(slowestKeepAlive, System.nanoTime() - keepAliveSentAt);
        } else if (message instanceof GoMessage.Accept accept && accept.clientType() == GoMessage.CLIENT_TYPE) {
            acceptedAt = System.nanoTime();
            connections.incrementAndGet();
        } else if (message instanceof GoMessage.DecisionMessage decided
                && expectedDecision.test(decided)
                && outstanding.decrementAndGet() == 0) {
            allDecisionsReceived.complete(null);
        }
    }

    private Figures measure(int count) {
        RedisProbe redis = new RedisProbe(benchmark);
        GoServer server = benchmark.bean(GoServer.class);
        SessionPool sessions = new SessionPool(benchmark, count);
        long emptyRedis = redis.usedMemory();
        sessions.recreate();
        connections.set(0);
        allDecisionsReceived.complete(null);
        try (Ggsn ggsn =
                benchmark.connect(benchmark.ggsnBuilder().listener(this).backOff(RECONNECT_DELAY, RECONNECT_DELAY))) {
            benchmark.progress.show(String.format("installing %,d bearers", count));
            LoadGenerator.repeat(
                    benchmark.loop,
                    LoadGenerator.WINDOW,
                    count,
                    i -> ggsn.activate(sessions.nextBindings())
                            .thenApply(context ->
                                    VolteCallFixture.requireAuthorized(context, VolteCallFixture.GATE_COUNT)));
            // Stopping the server drops the PDF's handles but not the GGSN's contexts, so the fall in heap is the PDF's
            // share.
            long withHandles = BenchmarkContext.liveHeapBytes();
            double redisBytes = (double) (redis.usedMemory() - emptyRedis) / count;
            server.stop();
            double heapBytes = (double) (withHandles - BenchmarkContext.liveHeapBytes()) / count;

            benchmark.progress.show(String.format("resynchronizing %,d bearers", count));
            expectDecisions(count, decided -> decided.decision() instanceof Decision.Authorize);
            server.start();
            double resynchronization = (awaitExpectedDecisions() - acceptedAt) / 1e9;

            double revocation = revokeAll(sessions, count);
            VolteCallFixture.check(connections.get() == 2, "the connection was lost");
            return new Figures(redisBytes, heapBytes, resynchronization, revocation);
        } finally {
            sessions.discard();
        }
    }

    private double revokeAll(SessionPool sessions, int count) {
        benchmark.progress.show(String.format("releasing %,d sessions", count));
        Duration lead = RELEASE_ALLOWANCE.multipliedBy(count).plusSeconds(1);
        Duration timer = benchmark.bean(TimerDurations.class).sessionRelease();
        long due = System.nanoTime() + lead.plus(timer).toNanos();
        expectDecisions(count, decided -> decided.decision() instanceof Decision.Revoke);
        sessions.release(benchmark.bean(Clock.class).instant().plus(lead));
        benchmark.progress.show(String.format("waiting for %,d timers", count));
        return (awaitExpectedDecisions() - due) / 1e9;
    }

    private void expectDecisions(int count, Predicate<GoMessage.DecisionMessage> kind) {
        outstanding.set(count);
        allDecisionsReceived = new CompletableFuture<>();
        expectedDecision = kind;
    }

    /** Waits for the last expected decision, and returns the {@link System#nanoTime} at which the wait ended. */
    private long awaitExpectedDecisions() {
        allDecisionsReceived.orTimeout(2, TimeUnit.MINUTES).join();
        return System.nanoTime();
    }
}
