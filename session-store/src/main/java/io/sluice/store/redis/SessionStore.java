package io.sluice.store.redis;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.micrometer.core.instrument.MeterRegistry;
import io.sluice.session.Booking;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import io.sluice.session.TimerDurations;
import io.sluice.store.format.FormatException;
import io.sluice.store.format.StoredSession;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Reads sessions, and changes them by compare-and-set.
 *
 * <p>A change is a pure function. It is first tried on the cached value, then again on whatever Redis turns out to
 * hold, so it may run several times, on any thread. Only what it returns or throws for the true value counts. Futures
 * fail with a {@link StoreException}, or with what the function threw.
 *
 * <p>A value that cannot be decoded is never overwritten. A method fails on it with a {@link FormatException}, unless it
 * says otherwise.
 */
public final class SessionStore {
    private static final int MOST_ATTEMPTS = 500;

    private final StoreConnection redis;
    private final TimerDurations timers;
    private final UnreadableSessions unreadable;
    private final BookingSettler settler;
    private final SessionCache cache = new SessionCache();
    private final SessionWriteQueue writeQueue = new SessionWriteQueue();

    public SessionStore(StoreConnection redis, TimerDurations timers, MeterRegistry meters) {
        unreadable = new UnreadableSessions(redis, meters);
        settler = new BookingSettler(redis);
        this.redis = redis;
        this.timers = timers;
    }

    public CompletableFuture<Optional<Session>> read(SessionKey key) {
        return fetch(key)
                .thenApply(snapshot ->
                        Optional.ofNullable(snapshot.requireReadable().session()));
    }

    /** Those of the sessions that exist and can be read. */
    public CompletableFuture<List<Session>> readAll(List<SessionKey> keys) {
        return Futures.all(keys.stream().map(this::fetch).toList())
                .thenApply(snapshots -> snapshots.stream()
                        .map(Snapshot::session)
                        .filter(Objects::nonNull)
                        .toList());
    }

    /** Changes one session; null stands for none. Completes with what was stored. */
    public CompletableFuture<Optional<Session>> update(SessionKey key, Update update) {
        return updateAsync(key, update.asAsync());
    }

    /** As {@link #update}, for a change that must first ask something of Redis, such as room in a network's books. */
    public CompletableFuture<Optional<Session>> updateAsync(SessionKey key, AsyncUpdate update) {
        return writeQueue.submit(key, () -> {
            Transaction<Optional<Session>> transaction = new Transaction<>(update.asChange(key), null);
            // A session not seen lately is guessed to be absent, which makes creating one a single round trip.
            // One with an answer has usually been written by a PDF since it was cached.
            StoredSession last = cache.get(key);
            return last != null && last.session().media().answered()
                    ? transaction.startFromRedis(List.of(key))
                    : transaction.startFromCache(key, last);
        });
    }

    /** Changes one session, if it exists and can be read. */
    public CompletableFuture<?> updateIfPresent(SessionKey key, UnaryOperator<Session> change) {
        return transact(List.of(key), sessions -> {
            sessions.replaceAll((same, session) -> change.apply(session));
            return new TransactionResult<>(key, sessions);
        });
    }

    /** Deletes a session if its value cannot be decoded, and has its bearers revoked. */
    public CompletableFuture<?> deleteIfUnreadable(SessionKey key) {
        return redis.call(commands -> commands.get(Partition.of(key).session(key)))
                .thenCompose(value -> decodeAndCache(key, value).fault() == null
                        ? completedFuture(null)
                        : unreadable.delete(key, value));
    }

    /**
     * Changes several sessions. Each is written atomically, but not all together: after a conflict on one, the function
     * runs again on all, and may find its own earlier work in the others. A session that cannot be read counts as absent.
     */
    public <T> CompletableFuture<T> transact(
            List<SessionKey> keys, Function<Map<SessionKey, Session>, TransactionResult<T>> change) {
        Transaction<T> transaction =
                new Transaction<>(snapshots -> completedFuture(change.apply(sessions(snapshots))), null);
        if (keys.size() > 1) {
            // The cache is not used here: what follows from a stale value of one session could be written into another.
            return transaction.startFromRedis(keys);
        }
        SessionKey key = keys.get(0);
        return writeQueue.submit(key, () -> {
            StoredSession last = cache.get(key);
            return last == null ? transaction.startFromRedis(keys) : transaction.startFromCache(key, last);
        });
    }

    /**
     * Updates a session that was claimed from an index. Claiming moved its entry there into the future, so {@code
     * reindex} rewrites that entry even if the session does not change. One that cannot be read is deleted, since it
     * would otherwise be claimed for ever.
     */
    CompletableFuture<Optional<Session>> updateAndReindex(
            SessionKey key, Update update, UnaryOperator<CommitCommand> reindex) {
        return writeQueue
                .submit(
                        key,
                        () -> new Transaction<>(update.asAsync().asChange(key), reindex).startFromRedis(List.of(key)))
                .exceptionallyCompose(failure -> StoreException.unwrap(failure) instanceof FormatException
                        ? deleteIfUnreadable(key).thenApply(deleted -> Optional.empty())
                        : CompletableFuture.failedFuture(failure));
    }

    /** Decodes a value that has just been read, and remembers it for the write that follows. Null if it cannot be read. */
    @Nullable
    StoredSession decode(SessionKey key, byte[] value) {
        return decodeAndCache(key, value).stored();
    }

    /** A pure change of one session; null stands for none. */
    @FunctionalInterface
    public interface Update {
        @Nullable
        Session apply(@Nullable Session session);

        private AsyncUpdate asAsync() {
            return session -> completedFuture(Optional.ofNullable(apply(session)));
        }
    }

    /** A change of one session, which may run several times. */
    @FunctionalInterface
    public interface AsyncUpdate {
        CompletableFuture<Optional<Session>> apply(@Nullable Session session);

        private Function<List<Snapshot>, CompletableFuture<TransactionResult<Optional<Session>>>> asChange(
                SessionKey key) {
            return snapshots -> apply(snapshots.get(0).requireReadable().session())
                    .thenApply(
                            next -> new TransactionResult<>(next, next.isEmpty() ? Map.of() : Map.of(key, next.get())));
        }
    }

    /** Lowers a session's entries in these networks' books to what it now holds, after a reservation that was not used. */
    public CompletableFuture<?> settleBooks(SessionKey key, Set<String> networks) {
        return fetch(key).thenCompose(snapshot -> settler.settle(key, Booking.of(snapshot.session()), networks));
    }

    private CompletableFuture<Snapshot> fetch(SessionKey key) {
        return redis.call(commands -> commands.get(Partition.of(key).session(key)))
                .thenApply(value -> decodeAndCache(key, value));
    }

    private Snapshot decodeAndCache(SessionKey key, byte @Nullable [] value) {
        try {
            StoredSession stored = value == null || value.length == 0 ? null : StoredSession.decode(key, value);
            cache.put(key, stored);
            return new Snapshot(key, stored, Source.REDIS, null);
        } catch (FormatException fault) {
            cache.put(key, null);
            unreadable.report(key, fault);
            return new Snapshot(key, null, Source.REDIS, fault);
        }
    }

    private static Map<SessionKey, Session> sessions(List<Snapshot> snapshots) {
        Map<SessionKey, Session> sessions = new HashMap<>(2 * snapshots.size());
        for (Snapshot snapshot : snapshots) {
            Session session = snapshot.session();
            if (session != null) {
                sessions.put(snapshot.key(), session);
            }
        }
        return sessions;
    }

    private enum Source {
        CACHE,
        REDIS,
        /** What the function asked for in this attempt, now known to be in Redis. */
        COMMITTED
    }

    /** What is known of one key; {@code fault} says why its value cannot be decoded. */
    private record Snapshot(
            SessionKey key,
            @Nullable StoredSession stored,
            Source source,
            @Nullable FormatException fault) {

        Snapshot requireReadable() {
            if (fault != null) {
                throw fault;
            }
            return this;
        }

        @Nullable
        Session session() {
            return stored == null ? null : stored.session();
        }
    }

    private final class Transaction<T> {
        private final Function<List<Snapshot>, CompletableFuture<TransactionResult<T>>> function;
        private final @Nullable UnaryOperator<CommitCommand> reindex;
        private final CompletableFuture<T> result = new CompletableFuture<>();
        private int attempts;

        Transaction(
                Function<List<Snapshot>, CompletableFuture<TransactionResult<T>>> function,
                @Nullable UnaryOperator<CommitCommand> reindex) {
            this.function = function;
            this.reindex = reindex;
        }

        CompletableFuture<T> startFromCache(SessionKey key, @Nullable StoredSession stored) {
            attempt(List.of(new Snapshot(key, stored, Source.CACHE, null)));
            return result;
        }

        CompletableFuture<T> startFromRedis(List<SessionKey> keys) {
            List<CompletableFuture<Snapshot>> reads = new ArrayList<>(keys.size());
            keys.forEach(key -> reads.add(fetch(key)));
            whenAll(reads, this::attempt);
            return result;
        }

        private void attempt(List<Snapshot> snapshots) {
            if (++attempts > MOST_ATTEMPTS) {
                result.completeExceptionally(new StoreException("too many writers are changing this session", null));
                return;
            }
            completedFuture(snapshots)
                    .thenCompose(function)
                    .thenAccept(change -> {
                        List<CompletableFuture<Snapshot>> commits = new ArrayList<>(snapshots.size());
                        for (Snapshot snapshot : snapshots) {
                            commits.add(commit(snapshot, change.sessions().get(snapshot.key())));
                        }
                        whenAll(commits, outcomes -> completeOrRetry(change.result(), outcomes));
                    })
                    .exceptionally(thrown -> {
                        Throwable failure = StoreException.unwrap(thrown);
                        if (snapshots.size() == 1
                                && snapshots.get(0).source() == Source.CACHE
                                && !(failure instanceof StoreException)) {
                            startFromRedis(List.of(snapshots.get(0).key()));
                        } else {
                            result.completeExceptionally(failure);
                        }
                        return null;
                    });
        }

        private void completeOrRetry(T value, List<Snapshot> outcomes) {
            for (Snapshot outcome : outcomes) {
                if (outcome.source() != Source.COMMITTED) {
                    attempt(outcomes);
                    return;
                }
            }
            result.complete(value);
        }

        /** Completes with a committed snapshot, or with what Redis holds instead. */
        private CompletableFuture<Snapshot> commit(Snapshot snapshot, @Nullable Session next) {
            SessionKey key = snapshot.key();
            if (Objects.equals(next, snapshot.session())) {
                if (snapshot.source() == Source.CACHE) {
                    return fetch(key);
                }
                // A write that seems to be there already may be one that the replicas never acknowledged.
                if (reindex == null && (next == null || !redis.waitsForReplicas())) {
                    return completedFuture(new Snapshot(key, snapshot.stored(), Source.COMMITTED, snapshot.fault()));
                }
            }
            StoredSession stored = next == null
                    ? null
                    : new StoredSession(ThreadLocalRandom.current().nextLong(), next.deadline(timers), next);

            CommitCommand commit =
                    new CommitCommand(key, snapshot.requireReadable().stored(), stored);
            return redis.commit((reindex == null ? commit : reindex.apply(commit)).build())
                    .thenCompose(current -> {
                        if (current != null) {
                            return completedFuture(decodeAndCache(key, current));
                        }
                        cache.put(key, stored);
                        return settler.giveBack(key, snapshot.session(), next)
                                .thenApply(given -> new Snapshot(key, stored, Source.COMMITTED, null));
                    });
        }

        private void whenAll(List<CompletableFuture<Snapshot>> steps, Consumer<List<Snapshot>> next) {
            Futures.all(steps).whenComplete((snapshots, failure) -> {
                if (failure == null) {
                    next.accept(snapshots);
                } else {
                    result.completeExceptionally(StoreException.unwrap(failure));
                }
            });
        }
    }
}
