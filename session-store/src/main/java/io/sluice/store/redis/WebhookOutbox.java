package io.sluice.store.redis;

import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import io.sluice.session.WebhookProgress;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;

/** The sessions with events that the webhook has yet to take. A session is in it exactly while it has some. */
public final class WebhookOutbox {
    private final StoreConnection redis;
    private final SessionStore store;

    public WebhookOutbox(StoreConnection redis, SessionStore store) {
        this.redis = redis;
        this.store = store;
    }

    /** Takes sessions for delivery. No other replica gets them until the lease ends or {@link #recordProgress} says so. */
    public CompletableFuture<List<DueEntry<SessionKey>>> claim(
            Partition partition, Instant now, Duration lease, int limit) {
        return DueEntry.claimSessions(redis, partition.outbox, now, lease, limit);
    }

    /**
     * Records how delivery went. The session leaves the outbox if nothing is left to deliver, and can otherwise be
     * claimed again at {@code nextClaim}.
     */
    public CompletableFuture<Optional<Session>> recordProgress(
            SessionKey key, UnaryOperator<WebhookProgress> progress, Instant nextClaim) {
        return store.updateAndReindex(
                key,
                session -> session == null
                        ? null
                        : session.with(session.history()
                                .with(progress.apply(session.history().delivery()))),
                commit -> commit.resetOutbox(nextClaim));
    }
}
