package io.sluice.store.redis;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.lettuce.core.Limit;
import io.lettuce.core.Range;
import io.sluice.go.Octets;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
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

    /** The sessions with the earliest deadlines up to {@code until}. They are not claimed. */
    public CompletableFuture<List<Session>> dueBy(Partition partition, Instant until, int limit) {
        return redis.call(commands -> commands.zrangebyscore(
                        partition.deadlines, Range.create(0, until.toEpochMilli()), Limit.from(limit)))
                .thenCompose(members -> store.readAll(members.stream()
                        .map(member -> SessionKey.read(ByteBuffer.wrap(member)))
                        .toList()));
    }

    /** Updates a claimed session and sets its next deadline. */
    public CompletableFuture<Optional<Session>> updateClaimed(SessionKey key, SessionStore.Update update) {
        return store.updateAndReindex(key, update, CommitCommand::resetDeadline);
    }

    /**
     * A random value that lasts as long as the partition's data. If it differs from last time, Redis has lost the
     * partition, or a session in it cannot be read.
     */
    public CompletableFuture<Octets> dataMarker(Partition partition) {
        byte[] key = partition.dataMarker;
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
