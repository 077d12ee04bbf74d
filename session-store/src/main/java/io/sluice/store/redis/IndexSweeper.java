package io.sluice.store.redis;

import static io.lettuce.core.protocol.CommandType.SADD;
import static io.lettuce.core.protocol.CommandType.ZADD;
import static io.sluice.store.redis.LuaScript.argument;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.lettuce.core.KeyScanCursor;
import io.lettuce.core.ScanArgs;
import io.lettuce.core.ScanCursor;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.sluice.session.Bearer;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import io.sluice.store.format.StoredSession;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Goes slowly through all sessions, and restores the index entries that one lacks. A session without its deadline would
 * never be revoked or deleted. Release 0.1.0 could store a session without its entries while its slot was moving.
 * The sweep also finds the sessions that cannot be read and that nobody has asked for.
 */
final class IndexSweeper {
    private static final Logger LOG = LoggerFactory.getLogger(IndexSweeper.class);

    /** A session costs about six commands, so this keeps the sweep near 50 a second. */
    private static final int KEYS_A_STEP = 16;

    private static final Duration REST_BETWEEN_PASSES = Duration.ofMinutes(10);

    private final StoreConnection redis;
    private final SessionStore store;
    private final Clock clock;
    private final Counter repairs;
    private ScanCursor cursor = ScanCursor.INITIAL;
    private Instant nextPass = Instant.MIN;

    IndexSweeper(StoreConnection redis, SessionStore store, Clock clock, MeterRegistry meters) {
        this.store = store;
        this.redis = redis;
        this.clock = clock;
        repairs = Counter.builder("sluice.index.repairs")
                .description("Sessions whose index entries were missing, and have been restored")
                .register(meters);
    }

    /** Checks the next few sessions, and returns whether the pass has more. It blocks, and is for one thread. */
    boolean step() {
        if (clock.instant().isBefore(nextPass)) {
            return false;
        }
        ScanCursor from = cursor;
        cursor = ScanCursor.INITIAL; // If SCAN fails, its server may be gone, and the cursor means nothing to another.
        KeyScanCursor<byte[]> found = redis.scan(
                from, ScanArgs.Builder.matches(Partition.SESSION_PATTERN).limit(KEYS_A_STEP));
        if (found.isFinished()) {
            nextPass = clock.instant().plus(REST_BETWEEN_PASSES);
        } else {
            cursor = found;
        }
        Futures.all(found.getKeys().stream().map(this::check).toList()).join();
        return !found.isFinished();
    }

    private CompletableFuture<Long> check(byte[] name) {
        SessionKey key = Partition.parseSession(name);
        return redis.call(commands -> commands.get(name)).thenCompose(value -> {
            StoredSession stored = value == null ? null : store.decode(key, value);
            return stored == null ? completedFuture(0L) : repair(stored);
        });
    }

    private CompletableFuture<Long> repair(StoredSession stored) {
        CommandList entries = entries(stored);
        return redis.run(LuaScript.REPAIR, entries.keys(), entries.arguments()).thenApply(restored -> {
            if (restored > 0) {
                repairs.increment();
                LOG.warn(
                        "Restored {} index entries of the session at {}",
                        restored,
                        new String(entries.keys()[0], UTF_8));
            }
            return restored;
        });
    }

    /** Commands that each reply with the number of entries that they had to change. */
    private CommandList entries(StoredSession stored) {
        Session session = stored.session();
        Partition partition = Partition.of(session.key());
        byte[] member = session.key().toByteArray();
        CommandList commands = new CommandList(partition.session(session.key()), stored.header());

        // An overdue session may just have been claimed, and the claim's lease is not a wrong deadline.
        Instant latest =
                Collections.max(List.of(stored.due(), clock.instant().plus(DeadlineIndex.LEASE.multipliedBy(2))));
        commands.add(ZADD, partition.deadlines, argument("LT"), argument("CH"), argument(latest), member);
        for (Duty duty : Duty.owedTo(session)) {
            commands.add(ZADD, partition.outbox(duty), argument("NX"), argument(0), member);
        }
        commands.addMembers(partition.searchIndex, SessionSearchIndex.entries(session));
        session.bearers().stream()
                .map(Bearer::connection)
                .distinct()
                .forEach(connection -> commands.add(SADD, partition.sessionsOf(connection), member));
        return commands;
    }
}
