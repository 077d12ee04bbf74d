package io.sluice.pdf.timers;

import io.sluice.pdf.PdfServices;
import io.sluice.pdf.decision.BearerRemoval;
import io.sluice.pdf.decision.SessionTimeouts;
import io.sluice.session.Bearer;
import io.sluice.session.BearerLoss;
import io.sluice.session.ConnectionId;
import io.sluice.session.PendingNotification;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import io.sluice.store.redis.DeadlineIndex;
import io.sluice.store.redis.DueEntry;
import io.sluice.store.redis.Partition;
import io.sluice.store.redis.PartitionPoller;
import io.sluice.store.redis.PartitionPoller.Found;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;

/** Polls the store for what has come due: sessions' timers, and connections whose grace has run out. */
public final class DeadlinePoller implements SmartLifecycle {
    /** As slow as it can be with every timer still firing within a second: an idle PDF makes 150 commands a second. */
    private static final Duration PERIOD = Duration.ofMillis(850);

    /** Four markers are read each second. */
    private static final Duration MARKER_PERIOD = Duration.ofSeconds(32);

    /**
     * Small, so that a mass of timers fires no faster than the PDFs act on its notifications. Otherwise those would
     * have to be repeated.
     */
    private static final int BATCH = 4;

    /**
     * After a fault of the store, no connection is ended for this long, so that the live ones can renew their leases
     * first.
     */
    private static final Duration RENEWAL_DELAY = Duration.ofSeconds(5);

    /** While Redis refuses subscriptions, this many sessions of a partition are read in each round. */
    private static final int POLLED_FOR_CHANGES = 64;

    private static final Logger LOG = LoggerFactory.getLogger(DeadlinePoller.class);

    private final PdfServices services;
    private final DeadlineIndex deadlines;
    private final StoreFaultDetector faults;
    private final Set<ConnectionId> beingRemoved = ConcurrentHashMap.newKeySet();
    private List<PartitionPoller> pollers = List.of();

    public DeadlinePoller(PdfServices services, DeadlineIndex deadlines, Runnable recheckAll) {
        this.services = services;
        this.deadlines = deadlines;
        faults = new StoreFaultDetector(services.redis(), deadlines, recheckAll);
    }

    @Override
    public void start() {
        faults.readAllMarkers();
        services.subscriber().subscribeToUnreadable(key -> faults.checkMarker(Partition.of(key)));
        PartitionPoller connections = new PartitionPoller("sluice-connections", PERIOD, this::endConnections);
        services.connections().onEndWritten(connections::watch);
        pollers = List.of(
                connections,
                new PartitionPoller("sluice-timers", PERIOD, this::expireSessions),
                new PartitionPoller(
                        "sluice-markers",
                        MARKER_PERIOD,
                        partition -> faults.checkMarker(partition).thenApply(done -> Found.WAITING)));
    }

    @Override
    public void stop() {
        pollers.forEach(PartitionPoller::close);
        pollers = List.of();
    }

    @Override
    public boolean isRunning() {
        return !pollers.isEmpty();
    }

    /** An empty partition stays watched, because nothing tells a PDF when an adapter writes a deadline. */
    private CompletableFuture<Found> expireSessions(Partition partition) {
        faults.update();
        if (services.subscriber().refusedSubscriptions() > 0) {
            // A change that a PDF has yet to act on gives its session a deadline soon: that of the notification's
            // repeat.
            deadlines
                    .dueBy(
                            partition,
                            services.clock().instant().plus(PendingNotification.LONGEST_GAP),
                            POLLED_FOR_CHANGES)
                    .thenAccept(sessions -> sessions.forEach(services.subscriber()::deliverPending));
        }
        return deadlines
                .claim(partition, services.clock().instant(), BATCH)
                .thenCompose(due -> CompletableFuture.allOf(
                                due.entries().stream().map(this::expire).toArray(CompletableFuture[]::new))
                        .thenApply(done -> due.left() == Found.MORE ? Found.MORE : Found.WAITING));
    }

    private CompletableFuture<Found> endConnections(Partition partition) {
        if (faults.update().compareTo(RENEWAL_DELAY) <= 0) {
            return CompletableFuture.completedFuture(Found.WAITING);
        }
        return services.connections()
                .claimEnded(partition, services.clock().instant(), BATCH)
                .thenApply(ended -> {
                    ended.entries().forEach(due -> removeBearers(due.member()));
                    return ended.left() == Found.EMPTY ? Found.EMPTY : Found.WAITING;
                });
    }

    private CompletableFuture<?> expire(DueEntry<SessionKey> due) {
        Instant now = services.clock().instant();
        services.metrics().timerTaken(Duration.between(due.time(), now));
        return deadlines
                .updateClaimed(
                        due.member(),
                        session -> session == null ? null : SessionTimeouts.apply(session, services.timers(), now))
                .thenCompose(stored -> stored.filter(session -> BearerLoss.isDue(session, now))
                        .map(session -> endAfterLoss(session, now))
                        .orElseGet(() -> CompletableFuture.completedFuture(null)));
    }

    private CompletableFuture<Void> endAfterLoss(Session due, Instant now) {
        CompletableFuture<Boolean> connected = CompletableFuture.completedFuture(true);
        for (Bearer bearer : due.bearers()) {
            connected = connected.thenCombine(
                    services.connections().isConnected(bearer.connection(), now), Boolean::logicalAnd);
        }
        AtomicBoolean acted = new AtomicBoolean();
        return connected
                .thenCompose(all -> services.sessions().updateIfPresent(due.key(), session -> {
                    acted.set(all && BearerLoss.isDue(session, now));
                    return BearerLoss.expire(session, all, now);
                }))
                .thenRun(() -> {
                    if (acted.get()) {
                        boolean enforced = due.tagged().get(Session.UNENFORCED) == null;
                        services.metrics()
                                .callLost(
                                        Objects.requireNonNullElse(due.tagged().get(Session.NETWORK), ""), enforced);
                        LOG.info(
                                "Session {} {} ended, because its bearers are lost or gone",
                                due.id(),
                                enforced ? "is" : "would be");
                    }
                });
    }

    /** Removes the bearers of an ended connection. If that fails, the connection comes due again. */
    private void removeBearers(ConnectionId connection) {
        if (beingRemoved.add(connection)) {
            Instant now = services.clock().instant();
            services.connections()
                    .removeBearers(
                            connection,
                            key -> services.sessions()
                                    .updateIfPresent(key, session -> BearerRemoval.removeAll(session, connection, now)))
                    .whenComplete((done, failure) -> beingRemoved.remove(connection));
        }
    }
}
