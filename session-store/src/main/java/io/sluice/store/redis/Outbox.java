package io.sluice.store.redis;

import static io.sluice.store.redis.LuaScript.argument;

import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import io.sluice.store.format.StoredSession;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;

/** The sessions that are owed one {@link Duty}, by the time of the next attempt. */
public final class Outbox {

    private final StoreConnection redis;
    private final SessionStore store;
    private final Duty duty;

    public Outbox(StoreConnection redis, SessionStore store, Duty duty) {
        this.redis = redis;
        this.store = store;
        this.duty = duty;
    }

    public Duty duty() {
        return duty;
    }

    public boolean isOwedTo(Session session) {
        return Duty.owedTo(session).contains(duty);
    }

    /** Takes sessions that are due. No other replica gets them until the lease ends or {@link #settle} says so. */
    public CompletableFuture<IndexClaim<SessionKey>> claim(
            Partition partition, Instant now, Duration lease, int limit) {
        return IndexClaim.ofSessions(redis, partition.outbox(duty), now, lease, limit);
    }

    /** Takes one session as {@link #claim} does, and reads it. Empty if another replica was first. */
    public CompletableFuture<Optional<Session>> claimAndRead(SessionKey key, Instant now, Duration lease) {
        Partition partition = Partition.of(key);
        byte[][] keys = {partition.outbox(duty), partition.session(key)};
        return redis.run(LuaScript.CLAIM_ONE, keys, argument(now), argument(now.plus(lease)), key.toByteArray())
                .thenApply(value -> Optional.ofNullable(value == null ? null : store.decode(key, value))
                        .map(StoredSession::session));
    }

    /** Empty if the session is gone, or cannot be read. */
    public CompletableFuture<Optional<Session>> read(SessionKey key) {
        return store.readAll(List.of(key)).thenApply(found -> found.stream().findAny());
    }

    /**
     * Records how an attempt went. The session leaves the outbox if it is owed nothing more, and can otherwise be claimed
     * again at {@code nextClaim}.
     */
    public CompletableFuture<Optional<Session>> settle(
            SessionKey key, UnaryOperator<Session> change, Instant nextClaim) {
        return store.updateAndReindex(
                key,
                session -> session == null ? null : change.apply(session),
                commit -> commit.resetOutbox(duty, nextClaim));
    }

    /** Up to this many of the sessions, without claiming them. It asks every partition, and drops entries that are owed nothing. */
    public CompletableFuture<List<Session>> peek(int limit) {
        return Futures.ofEachPartition(this::members)
                .thenCompose(all -> Futures.all(all.stream()
                        .flatMap(List::stream)
                        .limit(limit)
                        .map(key -> read(key)
                                .thenCompose(
                                        found -> found.filter(this::isOwedTo).isPresent()
                                                ? CompletableFuture.completedFuture(found)
                                                : settle(key, UnaryOperator.identity(), Instant.EPOCH)))
                        .toList()))
                .thenApply(found -> found.stream()
                        .flatMap(Optional::stream)
                        .filter(this::isOwedTo)
                        .toList());
    }

    CompletableFuture<List<SessionKey>> members(Partition partition) {
        return redis.call(commands -> commands.zrange(partition.outbox(duty), 0, -1))
                .thenApply(members -> members.stream()
                        .map(member -> SessionKey.read(ByteBuffer.wrap(member)))
                        .toList());
    }

    /** It asks every partition. */
    public CompletableFuture<Long> size() {
        return size(redis, duty);
    }

    static CompletableFuture<Long> size(StoreConnection redis, Duty duty) {
        return Futures.ofEachPartition(each -> redis.call(commands -> commands.zcard(each.outbox(duty))))
                .thenApply(sizes -> sizes.stream().mapToLong(Long::longValue).sum());
    }
}
