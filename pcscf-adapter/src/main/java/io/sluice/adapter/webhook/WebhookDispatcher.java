package io.sluice.adapter.webhook;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.sluice.adapter.outbox.OutboxDispatcher;
import io.sluice.session.Session;
import io.sluice.session.SessionHistory;
import io.sluice.session.SessionKey;
import io.sluice.session.WebhookProgress;
import io.sluice.store.redis.Outbox;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import org.springframework.util.backoff.BackOff;
import org.springframework.util.backoff.BackOffExecution;
import org.springframework.util.backoff.ExponentialBackOff;

/**
 * Takes sessions from the outbox and posts their events. A session is leased to one replica, which sends one event at a
 * time and records each success before the next, so order holds and a crash repeats one event at most.
 */
final class WebhookDispatcher extends OutboxDispatcher {
    static final int MOST_IN_FLIGHT = 256;

    private static final BackOff RETRIES = retries();
    private static final int FAILURES_TO_LONGEST_DELAY = 9;

    /** What a lease has beyond the timeout of one POST, for the calls to Redis around it. */
    private static final Duration LEASE_MARGIN = Duration.ofSeconds(5);

    private final WebhookClient webhook;
    private final BiFunction<Session, SessionHistory.NumberedEvent, byte[]> body;
    private final DeliveryMetrics metrics;

    WebhookDispatcher(
            Outbox outbox,
            WebhookClient webhook,
            BiFunction<Session, SessionHistory.NumberedEvent, byte[]> body,
            DeliveryMetrics metrics,
            Clock clock) {
        super(outbox, clock, webhook.timeout().plus(LEASE_MARGIN), MOST_IN_FLIGHT);
        this.webhook = webhook;
        this.body = body;
        this.metrics = metrics;
    }

    @Override
    protected CompletableFuture<?> carryOut(Session session) {
        return deliver(session);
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
            boolean goesOn = isReady();
            WebhookProgress delivered = new WebhookProgress(true, event.sequence(), 0);
            return recordProgress(session.key(), before, delivered, goesOn ? lease : Duration.ZERO)
                    .thenCompose(after -> after.filter(stored -> goesOn && outbox.isOwedTo(stored))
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
        return outbox.settle(
                key,
                session -> {
                    WebhookProgress stored = session.history().delivery();
                    return stored.wanted() && stored.delivered() == before.delivered()
                            ? session.with(session.history().with(after))
                            : session;
                },
                clock.instant().plus(untilNextClaim));
    }
}
