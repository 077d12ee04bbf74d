package io.sluice.store.redis;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.sluice.session.Bytes;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;

/** The sessions whose timers have run out. Any replica may take them; the compare-and-set makes each count once. */
public final class Deadlines {
    /** How long a deadline waits if the replica that took it dies. */
    private static final Duration LEASE = Duration.ofSeconds(3);

    private final Redis redis;
    private final SessionStore store;

    public Deadlines(Redis redis, SessionStore store) {
        this.redis = redis;
        this.store = store;
    }

    public CompletableFuture<List<Due<SessionKey>>> claim(Partition partition, Instant now, int limit) {
        return Due.claimSessions(redis, partition.deadlines, now, LEASE, limit);
    }

    /** Updates a claimed session and sets its next deadline. */
    public CompletableFuture<Optional<Session>> settle(SessionKey key, SessionStore.Update update) {
        return store.settle(key, update, Commit::deadline);
    }

    /**
     * A random mark that lasts as long as the partition's data. When it differs from last time, the partition has come
     * back empty.
     */
    public CompletableFuture<Bytes> incarnation(Partition partition) {
        byte[] key = partition.key("incarnation");
        return redis.call(commands -> commands.get(key))
                .thenCompose(mark -> mark != null
                        ? completedFuture(Bytes.of(mark))
                        : redis.call(commands -> commands.setnx(
                                        key,
                                        Script.word(ThreadLocalRandom.current().nextLong())))
                                .thenCompose(set -> incarnation(partition)));
    }
}
