package io.sluice.standalone.bench;

import io.sluice.ggsn.Ggsn;
import io.sluice.ggsn.GoListener;
import io.sluice.go.Decision;
import io.sluice.go.GoMessage;
import io.sluice.pdf.cops.GoServer;
import io.sluice.session.TimerDurations;
import io.sluice.standalone.bench.Report.Goal;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;

/** Many bearers installed at once: what they cost in memory, and how long it takes to resynchronize and revoke them all. */
final class MassMeasures implements GoListener {
    /** The time allowed for releasing one session and closing its gates, before all the timers run out. */
    private static final Duration RELEASE_ALLOWANCE = Duration.ofNanos(150_000);

    private static final Duration REDIAL = Duration.ofMillis(100);

    private final Rig rig;
    private final Report report;
    private final AtomicInteger outstanding = new AtomicInteger();
    private final AtomicInteger connections = new AtomicInteger();
    private volatile Predicate<GoMessage.DecisionMessage> counted = message -> false;
    private volatile CompletableFuture<Void> allSeen = new CompletableFuture<>();
    private volatile long slowestKeepAlive;
    private volatile long accepted;
    private long keepAliveSent;

    private record Figures(double redisBytes, double heapBytes, double resynchronization, double revocation) {}

    MassMeasures(Rig rig, Report report) {
        this.rig = rig;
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
        report.compare(
                String.format("Resynchronizing %,d bearers", count),
                new Pair(many.resynchronization(), few.resynchronization()),
                "s",
                beside,
                Goal.atMost(12));
        report.compare(
                String.format("%,d release timers due at once", count),
                new Pair(many.revocation(), few.revocation()),
                "s",
                beside,
                Goal.atMost(12));
        report.add("Slowest keep-alive echo meanwhile", slowestKeepAlive / 1e6, "ms");
    }

    @Override
    public void sent(String pdf, GoMessage message) {
        if (message instanceof GoMessage.KeepAlive) {
            keepAliveSent = System.nanoTime();
        }
    }

    @Override
    public void received(String pdf, GoMessage message) {
        if (message instanceof GoMessage.KeepAlive && !allSeen.isDone()) {
            slowestKeepAlive = Math.max(slowestKeepAlive, System.nanoTime() - keepAliveSent);
        } else if (message instanceof GoMessage.Accept accept && accept.clientType() == GoMessage.CLIENT_TYPE) {
            accepted = System.nanoTime();
            connections.incrementAndGet();
        } else if (message instanceof GoMessage.DecisionMessage decided
                && counted.test(decided)
                && outstanding.decrementAndGet() == 0) {
            allSeen.complete(null);
        }
    }

    private Figures measure(int count) {
        BareRedis redis = new BareRedis(rig);
        GoServer server = rig.bean(GoServer.class);
        LiveSessions sessions = new LiveSessions(rig, count);
        long emptyRedis = redis.usedMemory();
        sessions.renew();
        connections.set(0);
        allSeen.complete(null);
        try (Ggsn ggsn = rig.connect(rig.ggsn().listener(this).backOff(REDIAL, REDIAL))) {
            rig.progress.show(String.format("installing %,d bearers", count));
            Load.repeat(
                    rig.loop,
                    Load.WINDOW,
                    count,
                    i -> ggsn.activate(sessions.nextBindings())
                            .thenApply(context -> Handset.checked(context, Handset.GATES)));
            // The PDF forgets its handles when it stops listening, while the GGSN keeps its contexts.
            long withHandles = Rig.liveHeap();
            double redisBytes = (double) (redis.usedMemory() - emptyRedis) / count;
            server.stop();
            double heapBytes = (double) (withHandles - Rig.liveHeap()) / count;

            rig.progress.show(String.format("resynchronizing %,d bearers", count));
            expect(count, decided -> decided.decision() instanceof Decision.Authorize);
            server.start();
            double resynchronization = (awaitAllSeen() - accepted) / 1e9;

            double revocation = revokeAll(sessions, count);
            Handset.check(connections.get() == 2, "the connection was lost");
            return new Figures(redisBytes, heapBytes, resynchronization, revocation);
        } finally {
            sessions.discard();
        }
    }

    private double revokeAll(LiveSessions sessions, int count) {
        rig.progress.show(String.format("releasing %,d sessions", count));
        Duration lead = RELEASE_ALLOWANCE.multipliedBy(count).plusSeconds(1);
        Duration timer = rig.bean(TimerDurations.class).sessionRelease();
        long due = System.nanoTime() + lead.plus(timer).toNanos();
        expect(count, decided -> decided.decision() instanceof Decision.Revoke);
        sessions.release(rig.bean(Clock.class).instant().plus(lead));
        rig.progress.show(String.format("waiting for %,d timers", count));
        return (awaitAllSeen() - due) / 1e9;
    }

    private void expect(int count, Predicate<GoMessage.DecisionMessage> kind) {
        outstanding.set(count);
        allSeen = new CompletableFuture<>();
        counted = kind;
    }

    /** Returns when that was, by {@link System#nanoTime}. */
    private long awaitAllSeen() {
        allSeen.orTimeout(2, TimeUnit.MINUTES).join();
        return System.nanoTime();
    }
}
