package io.sluice.adapter.webhook;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.sluice.session.Session;
import io.sluice.session.SessionHistory;
import io.sluice.session.SessionKey;
import io.sluice.session.WebhookProgress;
import io.sluice.store.redis.Partition;
import io.sluice.store.redis.PartitionPoller.Found;
import io.sluice.store.redis.SessionStore;
import io.sluice.store.redis.StoreException;
import io.sluice.store.redis.WebhookOutbox;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.util.backoff.BackOff;
import org.springframework.util.backoff.BackOffExecution;
import org.springframework.util.backoff.ExponentialBackOff;

/**
 * Takes sessions from the outbox and posts their events. A session is leased to one replica, which sends one event at a
 * time and records each success before the next, so order holds and a crash repeats one event at most.
 */
final class WebhookDispatcher implements AutoCloseable {
    static final int MOST_IN_FLIGHT = 256;

    private static final Logger LOG = LoggerFactory.getLogger(WebhookDispatcher.class);
    private static final int MOST_A_CLAIM = 16;
    private static final BackOff RETRIES = retries();
    private static final int FAILURES_TO_LONGEST_DELAY = 9;

    /** What a lease has beyond the timeout of one POST, for the calls to Redis around it. */
    private static final Duration LEASE_MARGIN = Duration.ofSeconds(5);

    /**
     * Every replica hears of every new event. One that loses the race for a session leaves that partition's next events to the winner for this long, so that more replicas do not mean more claims for each event.
     */
    private static final Duration PAUSE_AFTER_LOST_CLAIM = Duration.ofSeconds(1);

    private final WebhookOutbox outbox;
    private final SessionStore store;
    private final WebhookClient webhook;
    private final BiFunction<Session, SessionHistory.NumberedEvent, byte[]> body;
    private final DeliveryMetrics metrics;
    private final Clock clock;
    private final Duration lease;
    private final Semaphore slots = new Semaphore(MOST_IN_FLIGHT);
    private final Map<Partition, Instant> leftToOthersUntil = new ConcurrentHashMap<>();
    private volatile boolean closing;

    WebhookDispatcher(
            WebhookOutbox outbox,
            SessionStore store,
            WebhookClient webhook,
            BiFunction<Session, SessionHistory.NumberedEvent, byte[]> body,
            DeliveryMetrics metrics,
            Clock clock) {
        this.outbox = outbox;
        this.store = store;
        this.webhook = webhook;
        this.body = body;
        this.metrics = metrics;
        this.clock = clock;
        lease = webhook.timeout().plus(LEASE_MARGIN);
    }

    /** Starts on as many due sessions as there is room for, and waits for none. */
    CompletableFuture<Found> visit(Partition partition) {
        int room = Math.min(slots.availablePermits(), MOST_A_CLAIM);
        if (closing || room == 0 || !slots.tryAcquire(room)) {
            return completedFuture(Found.WAITING);
        }
        return outbox.claim(partition, clock.instant(), lease, room)
                .whenComplete((claimed, failure) ->
                        slots.release(failure == null ? room - claimed.entries().size() : room))
                .thenApply(claimed -> {
                    claimed.entries().forEach(due -> deliverClaimed(due.member()));
                    return claimed.left();
                });
    }

    /** Starts on a session that has just entered the outbox. If no replica does, a later {@link #visit} finds it. */
    void onEntered(SessionKey key) {
        Partition partition = Partition.of(key);
        Instant now = clock.instant();
        if (closing || now.isBefore(leftToOthersUntil.getOrDefault(partition, now)) || !slots.tryAcquire()) {
            return;
        }
        outbox.claimAndRead(key, now, lease)
                .thenCompose(won -> {
                    if (won.isPresent()) {
                        return deliverOrRemove(key, won);
                    }
                    leftToOthersUntil.put(partition, now.plus(PAUSE_AFTER_LOST_CLAIM));
                    return completedFuture(null);
                })
                .whenComplete((done, failure) -> finish(failure));
    }

    /** Lets the POSTs in flight finish, so that an orderly stop repeats no event. */
    @Override
    public void close() {
        closing = true;
        try {
            if (slots.tryAcquire(MOST_IN_FLIGHT, lease.toMillis(), TimeUnit.MILLISECONDS)) {
                slots.release(MOST_IN_FLIGHT);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void deliverClaimed(SessionKey key) {
        store.readAll(List.of(key))
                .thenCompose(found -> deliverOrRemove(key, found.stream().findAny()))
                .whenComplete((done, failure) -> finish(failure));
    }

    private CompletableFuture<Void> deliverOrRemove(SessionKey key, Optional<Session> found) {
        return found.filter(WebhookDispatcher::hasUndeliveredEvents)
                .map(this::deliver)
                .orElseGet(() -> removeEmptyEntry(key));
    }

    /** After any failure the lease runs out, and the session is claimed again. */
    private void finish(@Nullable Throwable failure) {
        slots.release();
        if (failure != null && !(StoreException.unwrap(failure) instanceof StoreException)) {
            LOG.error("Delivering events failed", failure);
        }
    }

    /** Clears an entry of the outbox that has nothing behind it. */
    private CompletableFuture<Void> removeEmptyEntry(SessionKey key) {
        return outbox.recordProgress(key, UnaryOperator.identity(), clock.instant())
                .thenAccept(settled -> {});
    }

    private CompletableFuture<Void> deliver(Session session) {
        SessionHistory.NumberedEvent event = session.history().undelivered().get(0);
        WebhookProgress before = session.history().delivery();
        return webhook.post(body.apply(session, event)).thenCompose(attempt -> {
            metrics.attempted(session, attempt, clock.instant());
            if (!attempt.succeeded()) {
                return retryLater(session.key(), before);
            }
            metrics.dropped(event.sequence() - before.delivered() - 1);
            // The same write renews the lease for the session's next event, or gives it up to another replica.
            boolean goesOn = !closing;
            WebhookProgress delivered = new WebhookProgress(true, event.sequence(), 0);
            return recordProgress(session.key(), before, delivered, goesOn ? lease : Duration.ZERO)
                    .thenCompose(after -> after.filter(stored -> goesOn && hasUndeliveredEvents(stored))
                            .map(this::deliver)
                            .orElseGet(() -> completedFuture(null)));
        });
    }

    /** About a quarter of a second after the first failure, and doubling up to 30 s. */
    static Duration retryDelay(int failures) {
        BackOffExecution delays = RETRIES.start();
        for (int i = 1; i < Math.min(failures, FAILURES_TO_LONGEST_DELAY); i++) {
            delays.nextBackOff();
        }
        return Duration.ofMillis(delays.nextBackOff());
    }

    private static BackOff retries() {
        ExponentialBackOff backOff = new ExponentialBackOff(219, 2);
        backOff.setJitter(31); // So that sessions which failed together are not all tried again together.
        backOff.setMaxInterval(30_000);
        return backOff;
    }

    private CompletableFuture<Void> retryLater(SessionKey key, WebhookProgress before) {
        WebhookProgress failed = new WebhookProgress(true, before.delivered(), before.failures() + 1);
        return recordProgress(key, before, failed, retryDelay(failed.failures()))
                .thenAccept(after -> {});
    }

    /** A replica that stalled past its lease must not turn back what its successor has recorded. */
    private CompletableFuture<Optional<Session>> recordProgress(
            SessionKey key, WebhookProgress before, WebhookProgress after, Duration untilNextClaim) {
        return outbox.recordProgress(
                key,
                stored -> stored.wanted() && stored.delivered() == before.delivered() ? after : stored,
                clock.instant().plus(untilNextClaim));
    }

    private static boolean hasUndeliveredEvents(Session session) {
        return session.history().awaitsDelivery();
    }
}
