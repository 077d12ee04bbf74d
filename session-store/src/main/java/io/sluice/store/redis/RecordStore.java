package io.sluice.store.redis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.lettuce.core.Limit;
import io.lettuce.core.Range;
import io.sluice.go.Octets;
import io.sluice.session.SessionEvent;
import io.sluice.session.SessionKey;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The records of ended calls. Each is in one sorted set of its session's partition, as a member that holds it and one for each way to
 * find it. Members are in the order of their bytes, so a query is a range in each partition, and never a scan.
 *
 * <pre>
 * id     = the time of writing (8 bytes), the session's key
 * record = 'd', id, the number of its terms, their digests, JSON
 * lookup = 'l', the digest of a term or 0 for all records, id
 * </pre>
 */
public final class RecordStore {

    private static final byte RECORD = 'd';
    private static final byte LOOKUP = 'l';
    private static final long ALL = 0;
    private static final int ID_LENGTH = Long.BYTES + SessionKey.LENGTH;
    private static final int LOOKUP_PREFIX = 1 + Long.BYTES;

    /** The most that one partition gives up at a time. */
    private static final int LARGEST_BATCH = 200;

    private final StoreConnection redis;

    /** A record's id, and its JSON. */
    public record StoredRecord(Octets id, String json) {}

    public RecordStore(StoreConnection redis) {
        this.redis = redis;
    }

    /** Sorts by time. */
    public static Octets id(SessionKey session, Instant written) {
        return Octets.of(ByteBuffer.allocate(ID_LENGTH)
                .putLong(written.toEpochMilli())
                .put(session.toByteArray())
                .array());
    }

    /**
     * Up to {@code limit} records, newest first.
     *
     * @param term one of the {@link SearchTerms}, or null for all records
     * @param before only records older than the one with this id
     */
    public CompletableFuture<List<StoredRecord>> find(
            @Nullable String term, Instant notBefore, @Nullable Octets before, int limit) {
        long digest = term == null ? ALL : digest(term);
        byte[] upper = before == null ? new byte[] {Byte.MAX_VALUE} : before.toByteArray();
        Range<byte[]> range =
                between(lookup(digest, id(new SessionKey(0, 0), notBefore).toByteArray()), lookup(digest, upper));
        return Futures.ofEachPartition(partition ->
                        redis.call(commands -> commands.zrevrangebylex(partition.records, range, Limit.from(limit))))
                .thenCompose(lists -> Futures.all(lists.stream()
                        .flatMap(List::stream)
                        .sorted((a, b) -> Arrays.compareUnsigned(b, a))
                        .limit(limit)
                        .map(member -> read(idOf(member)))
                        .toList()))
                .thenApply(found -> found.stream().flatMap(Optional::stream).toList());
    }

    public CompletableFuture<Optional<StoredRecord>> read(Octets id) {

        return member(id)
                .thenApply(found -> found.map(member -> {
                    int start = 2 + ID_LENGTH + Long.BYTES * member[1 + ID_LENGTH];
                    return new StoredRecord(id, new String(member, start, member.length - start, UTF_8));
                }));
    }

    /** It blocks, as does {@link #deleteOldest}. */
    public long count() {
        return Futures.ofEachPartition(
                        partition -> redis.call(commands -> commands.zlexcount(partition.records, all())))
                .join()
                .stream()
                .mapToLong(Long::longValue)
                .sum();
    }

    /** Deletes the oldest {@code wanted} records and any from before {@code notBefore}, or a batch of them. Returns how many. */
    public int deleteOldest(long wanted, Instant notBefore) {
        long each = Math.min(LARGEST_BATCH, 2 * wanted / Partition.COUNT + 8);
        List<byte[]> oldest = Futures.ofEachPartition(partition ->
                        redis.call(commands -> commands.zrangebylex(partition.records, all(), Limit.from(each))))
                .join()
                .stream()
                .flatMap(List::stream)
                .sorted(Arrays::compareUnsigned)
                .toList();
        List<CompletableFuture<Long>> deletions = new ArrayList<>();
        for (byte[] member : oldest) {
            if (deletions.size() < wanted
                    || ByteBuffer.wrap(member).getLong(LOOKUP_PREFIX) < notBefore.toEpochMilli()) {
                deletions.add(delete(idOf(member)));
            }
        }
        return Futures.all(deletions).join().size();
    }

    static List<byte[]> members(SessionKey session, SessionEvent event) {
        byte[] id = id(session, event.time()).toByteArray();
        List<String> terms = requireNonNull(event.tagged().get(SessionEvent.RECORD_TERMS));
        byte[] json = requireNonNull(event.tagged().get(SessionEvent.RECORD)).getBytes(UTF_8);
        ByteBuffer record = ByteBuffer.allocate(2 + ID_LENGTH + Long.BYTES * terms.size() + json.length)
                .put(RECORD)
                .put(id)
                .put((byte) terms.size());
        terms.forEach(term -> record.putLong(digest(term)));
        return withLookups(record.put(json).array());
    }

    private static List<byte[]> withLookups(byte[] record) {
        byte[] id = Arrays.copyOfRange(record, 1, 1 + ID_LENGTH);
        List<byte[]> members = new ArrayList<>(List.of(record, lookup(ALL, id)));
        ByteBuffer in = ByteBuffer.wrap(record).position(1 + ID_LENGTH);
        for (int terms = in.get(); terms > 0; terms--) {
            members.add(lookup(in.getLong(), id));
        }
        return members;
    }

    private CompletableFuture<Long> delete(Octets id) {
        return member(id)
                .thenCompose(found -> redis.call(commands -> commands.zrem(
                        keyOf(id),
                        found.map(RecordStore::withLookups)
                                .orElseGet(() -> List.of(lookup(ALL, id.toByteArray())))
                                .toArray(byte[][]::new))));
    }

    private CompletableFuture<Optional<byte[]>> member(Octets id) {
        ByteBuffer prefix = ByteBuffer.allocate(2 + ID_LENGTH).put(RECORD).put(id.toByteArray());
        Range<byte[]> range =
                between(prefix.array().clone(), prefix.put(Byte.MAX_VALUE).array());
        return redis.call(commands -> commands.zrangebylex(keyOf(id), range, Limit.from(1)))
                .thenApply(found -> found.stream().findAny());
    }

    private static byte[] keyOf(Octets id) {
        return Partition.of(SessionKey.read(ByteBuffer.wrap(id.toByteArray()).position(Long.BYTES))).records;
    }

    private static Range<byte[]> all() {
        return between(lookup(ALL, new byte[0]), lookup(ALL + 1, new byte[0]));
    }

    private static Range<byte[]> between(byte[] lowest, byte[] below) {
        return Range.from(Range.Boundary.including(lowest), Range.Boundary.excluding(below));
    }

    private static byte[] lookup(long digest, byte[] id) {
        return ByteBuffer.allocate(LOOKUP_PREFIX + id.length)
                .put(LOOKUP)
                .putLong(digest)
                .put(id)
                .array();
    }

    private static Octets idOf(byte[] lookup) {
        return Octets.of(Arrays.copyOfRange(lookup, LOOKUP_PREFIX, lookup.length));
    }

    private static long digest(String term) {
        return SessionKey.of(term).high();
    }
}
