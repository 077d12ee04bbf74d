package io.sluice.store.redis;

import static io.lettuce.core.protocol.CommandType.ZREM;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.lettuce.core.ScanArgs;
import io.lettuce.core.ScanCursor;
import io.lettuce.core.ScoredValue;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.sluice.session.SessionKey;
import io.sluice.store.format.FormatException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Deals with sessions whose stored value cannot be decoded. Such a value no longer says which bearers it has. So every PDF
 * is told to check all of its bearers, and revokes those whose session it cannot read.
 */
final class UnreadableSessions {

    private static final Logger LOG = LoggerFactory.getLogger(UnreadableSessions.class);

    /** Beyond this many, a session may be reported a second time. */
    private static final int MOST_REMEMBERED = 100_000;

    private static final int ENTRIES_A_SCAN = 1000;

    private final StoreConnection redis;
    private final Counter found;
    private final Set<SessionKey> reported = ConcurrentHashMap.newKeySet();

    UnreadableSessions(StoreConnection redis, MeterRegistry meters) {
        this.redis = redis;
        found = Counter.builder("sluice.sessions.unreadable")
                .description("Stored sessions that this process found it could not read")
                .register(meters);
    }

    /** Logs and counts a session, and tells the PDFs, unless this process has done so already. */
    void report(SessionKey key, FormatException cause) {
        if (reported.size() >= MOST_REMEMBERED) {
            reported.clear();
        }
        if (reported.add(key)) {
            found.increment();
            LOG.error(
                    "The session at {} cannot be read, so its bearers are revoked: {}",
                    new String(Partition.of(key).session(key), UTF_8),
                    cause.getMessage());
            tellPdfs(key);
        }
    }

    /**
     * Deletes a session and its index entries, if its value is still this one. Its state is not known, so it stays in the
     * count of sessions by state.
     */
    CompletableFuture<?> delete(SessionKey key, byte[] value) {
        Partition partition = Partition.of(key);
        byte[] member = key.toByteArray();
        CommandList commands = CommitCommand.deleting(key, value);
        commands.add(ZREM, partition.deadlines, member);
        commands.add(
                ZREM, partition.outbox(Duty.WEBHOOK), member); // Any other outbox drops it when it is next claimed.
        return searchEntries(key, ScanCursor.INITIAL, new ArrayList<>())
                .thenCompose(entries -> {
                    if (!entries.isEmpty()) {
                        commands.add(ZREM, partition.searchIndex, entries.toArray(byte[][]::new));
                    }
                    return redis.commit(commands);
                })
                .thenCompose(done -> {
                    reported.remove(key);
                    return tellPdfs(key);
                });
    }

    /** A PDF that misses the message still finds that the partition's {@linkplain DeadlineIndex#dataMarker marker} has changed. */
    private CompletableFuture<?> tellPdfs(SessionKey key) {
        return redis.call(commands -> commands.del(Partition.of(key).dataMarker))
                .thenCompose(done ->
                        redis.call(commands -> commands.publish(Partition.UNREADABLE_CHANNEL, key.toByteArray())));
    }

    /** The entries follow from the session's Call-ID and ICID, which are not known. So they have to be searched for. */
    private CompletableFuture<List<byte[]>> searchEntries(SessionKey key, ScanCursor cursor, List<byte[]> entries) {
        return redis.call(commands ->
                        commands.zscan(Partition.of(key).searchIndex, cursor, ScanArgs.Builder.limit(ENTRIES_A_SCAN)))
                .thenCompose(page -> {
                    page.getValues().stream()
                            .map(ScoredValue::getValue)
                            .filter(entry -> SessionSearchIndex.sessionOf(entry).equals(key))
                            .forEach(entries::add);
                    return page.isFinished() ? completedFuture(entries) : searchEntries(key, page, entries);
                });
    }
}
