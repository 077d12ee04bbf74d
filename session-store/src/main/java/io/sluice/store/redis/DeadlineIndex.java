package io.sluice.store.redis;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.sluice.go.Octets;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The sessions by their next deadline. Any replica may claim those that are due; compare-and-set makes each timer take
 * effect once.
 */
public final class DeadlineIndex {
    /** A claimed session comes due again after this long, in case the replica that claimed it has died. */
    static final Duration LEASE = Duration.ofSeconds(3);

    private final StoreConnection redis;
    private final SessionStore store;

    public DeadlineIndex(StoreConnection redis, SessionStore store) {
        this.redis = redis;
        this.store = store;
    }

    public CompletableFuture<IndexClaim<SessionKey>> claim(Partition partition, Instant now, int limit) {
        return IndexClaim.ofSessions(redis, partition.deadlines, now, LEASE, limit);
    }

    /** Updates a claimed session and sets its next deadline. */
    public CompletableFuture<Optional<Session>> updateClaimed(SessionKey key, SessionStore.Update update) {
        return store.updateAndReindex(key, update, CommitCommand::resetDeadline);
    }

    /**
     * A random value that lasts as long as the partition's data. If it differs from last time, Redis has lost the
     * partition.
     */
    public CompletableFuture<Octets> dataMarker(Partition partition) {
        byte[] key = partition.key("incarnation");
        return redis.call(commands -> commands.get(key))
                .thenCompose(mark -> mark != null
                        ? completedFuture(Octets.of(mark))
                        : redis.run(
                                        LuaScript.MARK,
                                        new byte[][] {key},
                                        LuaScript.argument(
                                                ThreadLocalRandom.current().nextLong()))
                                .thenApply(Octets::of));
    }
}
