package io.sluice.pdf.timers;

import static java.util.Objects.requireNonNull;

import io.sluice.go.Octets;
import io.sluice.pdf.PdfServices;
import io.sluice.pdf.decision.BearerRemoval;
import io.sluice.pdf.decision.SessionTimeouts;
import io.sluice.session.ConnectionId;
import io.sluice.session.SessionKey;
import io.sluice.store.redis.DeadlineIndex;
import io.sluice.store.redis.DueEntry;
import io.sluice.store.redis.Partition;
import io.sluice.store.redis.PartitionPoller;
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
public final class DeadlinePoller implements SmartLifecycle {
    /**
     * Small, so that a mass of timers fires no faster than the PDFs act on its notifications. Otherwise those would
     * have to be repeated.
     */
    private static final int BATCH = 4;

    private static final int VISITS_BETWEEN_MARKER_CHECKS = 4;
    /** After a fault of the store, bearers are checked once it has been free of faults for this long. */
    private static final long RECHECK_DELAY_NANOS = Duration.ofSeconds(1).toNanos();
    /**
     * After a fault of the store, no connection is ended for this long, so that the live ones can renew their leases
     * first.
     */
    private static final long RENEWAL_DELAY_NANOS = Duration.ofSeconds(5).toNanos();

    private final PdfServices services;
    private final DeadlineIndex deadlines;
    private final Runnable recheckAll;
    private final Map<Partition, Octets> dataMarkers = new ConcurrentHashMap<>();
    private final Set<ConnectionId> beingRemoved = ConcurrentHashMap.newKeySet();
    private final int[] visits = new int[Partition.COUNT];
    private @Nullable PartitionPoller poller;
    private long failuresSeen;
    private long lastStoreFault = System.nanoTime() - RENEWAL_DELAY_NANOS;
    private boolean recheckPending;

    public DeadlinePoller(PdfServices services, DeadlineIndex deadlines, Runnable recheckAll) {
        this.services = services;
        this.deadlines = deadlines;
        this.recheckAll = recheckAll;
    }

    @Override
    public void start() {
        poller = new PartitionPoller("sluice-timers", this::visit);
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
        Instant now = services.clock().instant();
        if (visits[partition.number()]++ % VISITS_BETWEEN_MARKER_CHECKS == 0) {
            deadlines.dataMarker(partition).thenAccept(mark -> {
                Octets last = dataMarkers.put(partition, mark);
                if (last != null && !last.equals(mark)) {
                    noteStoreFault();
                }
            });
        }
        if (nanosSinceStoreFault() > RENEWAL_DELAY_NANOS) {
            services.connections()
                    .claimEnded(partition, now, BATCH)
                    .thenAccept(ended -> ended.forEach(due -> removeBearers(due.member())));
        }
        return deadlines
                .claim(partition, now, BATCH)
                .thenCompose(due -> CompletableFuture.allOf(
                                due.stream().map(this::expire).toArray(CompletableFuture[]::new))
                        .thenApply(done -> due.size() == BATCH));
    }

    private CompletableFuture<?> expire(DueEntry<SessionKey> due) {
        Instant now = services.clock().instant();
        services.metrics().timerTaken(Duration.between(due.time(), now));
        return deadlines.updateClaimed(
                due.member(),
                session -> session == null ? null : SessionTimeouts.apply(session, services.timers(), now));
    }

    /** Removes the bearers of an ended connection. If that fails, the connection comes due again. */
    private void removeBearers(ConnectionId connection) {
        if (beingRemoved.add(connection)) {
            Instant now = services.clock().instant();
            services.connections()
                    .removeBearers(
                            connection,
                            key -> services.sessions()
                                    .update(
                                            key,
                                            session -> session == null
                                                    ? null
                                                    : BearerRemoval.removeAll(session, connection, now)))
                    .whenComplete((done, failure) -> beingRemoved.remove(connection));
        }
    }

    private synchronized void noteStoreFault() {
        lastStoreFault = System.nanoTime();
        recheckPending = true;
    }

    private synchronized long nanosSinceStoreFault() {
        long failures = services.redis().failures();
        if (failures != failuresSeen || !services.redis().isReachable()) {
            failuresSeen = failures;
            noteStoreFault();
        }
        long quiet = System.nanoTime() - lastStoreFault;
        if (recheckPending && quiet > RECHECK_DELAY_NANOS) {
            recheckPending = false;
            recheckAll.run();
        }
        return quiet;
    }
}
