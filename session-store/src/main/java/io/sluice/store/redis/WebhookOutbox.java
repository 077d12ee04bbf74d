package io.sluice.store.redis;

import static io.sluice.store.redis.LuaScript.argument;

import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import io.sluice.session.WebhookProgress;
import io.sluice.store.format.StoredSession;
import java.time.Duration;
import java.time.Instant;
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
    public CompletableFuture<IndexClaim<SessionKey>> claim(
            Partition partition, Instant now, Duration lease, int limit) {
        return IndexClaim.ofSessions(redis, partition.outbox, now, lease, limit);
    }

    /** Takes one session as {@link #claim} does, and reads it. Empty if another replica was first. */
    public CompletableFuture<Optional<Session>> claimAndRead(SessionKey key, Instant now, Duration lease) {
        Partition partition = Partition.of(key);
        byte[][] keys = {partition.outbox, partition.session(key)};
        return redis.run(LuaScript.CLAIM_ONE, keys, argument(now), argument(now.plus(lease)), key.toByteArray())
                .thenApply(value -> Optional.ofNullable(value == null ? null : store.decode(key, value))
                        .map(StoredSession::session));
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
