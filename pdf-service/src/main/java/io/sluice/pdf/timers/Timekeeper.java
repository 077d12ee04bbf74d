package io.sluice.pdf.timers;

import static java.util.Objects.requireNonNull;

import io.sluice.pdf.Backend;
import io.sluice.pdf.decision.Departures;
import io.sluice.pdf.decision.Expiry;
import io.sluice.session.Bytes;
import io.sluice.session.Link;
import io.sluice.session.SessionKey;
import io.sluice.store.redis.Deadlines;
import io.sluice.store.redis.Due;
import io.sluice.store.redis.Partition;
import io.sluice.store.redis.Poller;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.context.SmartLifecycle;

/**
 * Polls the store for what has come due: sessions' timers, and connections whose grace has run out. It also notices when
 * the store may have lost writes, and then has every installed bearer checked against it.
 */
public final class Timekeeper implements SmartLifecycle {
    /** Small, so that a mass of timers is taken up no faster than its wake-ups are answered, and none has to be repeated. */
    private static final int BATCH = 4;

    private static final int VISITS_BETWEEN_INCARNATION_CHECKS = 4;
    /** The quiet after trouble before bearers are checked, so that they are checked once. */
    private static final long SETTLED_NANOS = Duration.ofSeconds(1).toNanos();
    /** The quiet after trouble before connections are ended, so that live ones have been renewed. */
    private static final long RENEWED_NANOS = Duration.ofSeconds(5).toNanos();

    private final Backend backend;
    private final Deadlines deadlines;
    private final Runnable recheckAll;
    private final Map<Partition, Bytes> incarnations = new ConcurrentHashMap<>();
    private final Set<Link> sweeping = ConcurrentHashMap.newKeySet();
    private final int[] visits = new int[Partition.COUNT];
    private @Nullable Poller poller;
    private long failuresSeen;
    private long lastTrouble = System.nanoTime() - RENEWED_NANOS;
    private boolean recheckOwed;

    public Timekeeper(Backend backend, Deadlines deadlines, Runnable recheckAll) {
        this.backend = backend;
        this.deadlines = deadlines;
        this.recheckAll = recheckAll;
    }

    @Override
    public void start() {
        poller = new Poller("sluice-timers", this::visit);
    }

    @Override
    public void stop() {
        requireNonNull(poller).close();
        poller = null;
    }

    @Override
    public boolean isRunning() {
        return poller != null;
    }

    private CompletableFuture<Boolean> visit(Partition partition) {
        Instant now = backend.clock().instant();
        if (visits[partition.number()]++ % VISITS_BETWEEN_INCARNATION_CHECKS == 0) {
            deadlines.incarnation(partition).thenAccept(mark -> {
                Bytes last = incarnations.put(partition, mark);
                if (last != null && !last.equals(mark)) {
                    troubled();
                }
            });
        }
        if (quietFor() > RENEWED_NANOS) {
            backend.links()
                    .claimEnded(partition, now, BATCH)
                    .thenAccept(ended -> ended.forEach(due -> sweep(due.member())));
        }
        return deadlines
                .claim(partition, now, BATCH)
                .thenCompose(due -> CompletableFuture.allOf(
                                due.stream().map(this::expire).toArray(CompletableFuture[]::new))
                        .thenApply(done -> due.size() == BATCH));
    }

    private CompletableFuture<?> expire(Due<SessionKey> due) {
        Instant now = backend.clock().instant();
        backend.metrics().timerTaken(Duration.between(due.time(), now));
        return deadlines.settle(
                due.member(), session -> session == null ? null : Expiry.apply(session, backend.timers(), now));
    }

    /** A sweep that fails is claimed again. */
    private void sweep(Link link) {
        if (sweeping.add(link)) {
            Instant now = backend.clock().instant();
            backend.links()
                    .sweep(
                            link,
                            key -> backend.sessions()
                                    .update(
                                            key,
                                            session ->
                                                    session == null ? null : Departures.removeAll(session, link, now)))
                    .whenComplete((done, failure) -> sweeping.remove(link));
        }
    }

    private synchronized void troubled() {
        lastTrouble = System.nanoTime();
        recheckOwed = true;
    }

    private synchronized long quietFor() {
        long failures = backend.redis().failures();
        if (failures != failuresSeen || !backend.redis().isReachable()) {
            failuresSeen = failures;
            troubled();
        }
        long quiet = System.nanoTime() - lastTrouble;
        if (recheckOwed && quiet > SETTLED_NANOS) {
            recheckOwed = false;
            recheckAll.run();
        }
        return quiet;
    }
}
