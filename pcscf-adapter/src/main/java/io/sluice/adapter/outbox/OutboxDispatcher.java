package io.sluice.adapter.outbox;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import io.sluice.store.redis.ChangeSubscriber;
import io.sluice.store.redis.DueEntry;
import io.sluice.store.redis.Outbox;
import io.sluice.store.redis.Partition;
import io.sluice.store.redis.PartitionPoller;
import io.sluice.store.redis.PartitionPoller.Found;
import io.sluice.store.redis.StoreException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Claims the sessions of one {@link Outbox}, and has its subclass work on a bounded number of them at a time. */
public abstract class OutboxDispatcher implements AutoCloseable {

    /** Polling finds what a notification does not: retries, and the sessions of a replica that has died. */
    public static final Duration POLL_PERIOD = Duration.ofMillis(400);

    private static final Logger LOG = LoggerFactory.getLogger(OutboxDispatcher.class);
    private static final int MOST_A_CLAIM = 16;

    /**
     * Every replica hears of every session that enters. One that loses the race for a session leaves that partition's next
     * ones to the winner for this long, so that more replicas do not mean more claims for each session.
     */
    private static final Duration PAUSE_AFTER_LOST_CLAIM = Duration.ofSeconds(1);

    protected final Outbox outbox;
    protected final Clock clock;
    protected final Duration lease;

    private final int mostInFlight;
    private final Semaphore slots;
    private final Map<Partition, Instant> leftToOthersUntil = new ConcurrentHashMap<>();
    private volatile @Nullable PartitionPoller poller;
    private volatile boolean closing;

    protected OutboxDispatcher(Outbox outbox, Clock clock, Duration lease, int mostInFlight) {
        this.outbox = outbox;
        this.clock = clock;
        this.lease = lease;
        this.mostInFlight = mostInFlight;
        slots = new Semaphore(mostInFlight);
    }

    /** Works on a claimed session, and settles it. If that fails, the lease runs out and the session is claimed again. */
    protected abstract CompletableFuture<?> carryOut(Session session);

    /** While this is false, nothing is claimed. */
    protected boolean isReady() {
        return !closing;
    }

    /** Starts to poll, and to listen for sessions that enter. */
    protected void start(ChangeSubscriber subscriber) {
        poller = new PartitionPoller("sluice-" + outbox.duty().name(), POLL_PERIOD, this::visit);
        subscriber.subscribeToOutbox(outbox.duty(), this::onEntered).join();
    }

    /** Starts on as many due sessions as there is room for, and waits for none. */
    public CompletableFuture<Found> visit(Partition partition) {
        int room = Math.min(slots.availablePermits(), MOST_A_CLAIM);
        if (!isReady() || room == 0 || !slots.tryAcquire(room)) {
            return completedFuture(Found.WAITING);
        }
        return outbox.claim(partition, clock.instant(), lease, room)
                .whenComplete((claimed, failure) ->
                        slots.release(failure == null ? room - claimed.entries().size() : room))
                .thenApply(claimed -> {
                    for (DueEntry<SessionKey> due : claimed.entries()) {
                        outbox.read(due.member())
                                .thenCompose(found -> carryOutOrRemove(due.member(), found))
                                .whenComplete((done, failure) -> finish(failure));
                    }
                    return claimed.left();
                });
    }

    /** Starts on a session that has just entered the outbox. If no replica does, a later {@link #visit} finds it. */
    public void onEntered(SessionKey key) {
        Partition partition = Partition.of(key);
        Instant now = clock.instant();
        if (now.isBefore(leftToOthersUntil.getOrDefault(partition, now))) {
            watch(partition);
        } else {
            startOn(key, () -> leftToOthersUntil.put(partition, now.plus(PAUSE_AFTER_LOST_CLAIM)));
        }
    }

    /** Completes when the work on the session is done, or at once if this replica cannot take it now. */
    protected CompletableFuture<?> startOn(SessionKey key, Runnable onLostClaim) {
        watch(Partition.of(key));
        if (!isReady() || !slots.tryAcquire()) {
            return completedFuture(null);
        }
        return outbox.claimAndRead(key, clock.instant(), lease)
                .thenCompose(won -> {
                    if (won.isPresent()) {
                        return carryOutOrRemove(key, won);
                    }
                    onLostClaim.run();
                    return completedFuture(null);
                })
                .whenComplete((done, failure) -> finish(failure));
    }

    /** Has the partition visited in the next round. */
    protected void watch(Partition partition) {
        PartitionPoller running = poller;
        if (running != null) {
            running.watch(partition);
        }
    }

    /** Lets the work in flight finish, so that an orderly stop repeats none. */
    @Override
    public void close() {
        closing = true;
        PartitionPoller running = poller;
        if (running != null) {
            running.close();
        }
        try {
            if (slots.tryAcquire(mostInFlight, lease.toMillis(), TimeUnit.MILLISECONDS)) {
                slots.release(mostInFlight);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private CompletableFuture<Void> carryOutOrRemove(SessionKey key, Optional<Session> found) {
        CompletableFuture<?> work = found.filter(outbox::isOwedTo).isPresent()
                ? carryOut(found.orElseThrow())
                : outbox.settle(key, UnaryOperator.identity(), clock.instant());
        return work.thenAccept(done -> {});
    }

    private void finish(@Nullable Throwable failure) {
        slots.release();
        if (failure != null && !(StoreException.unwrap(failure) instanceof StoreException)) {
            LOG.error("The work on a session of {} failed", outbox.duty().name(), failure);
        }
    }
}
