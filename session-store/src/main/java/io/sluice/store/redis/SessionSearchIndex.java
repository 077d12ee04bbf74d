package io.sluice.store.redis;

import io.lettuce.core.Limit;
import io.lettuce.core.Range;
import io.sluice.go.Octets;
import io.sluice.session.SearchTerms;
import io.sluice.session.Session;
import io.sluice.session.SessionIdentity;
import io.sluice.session.SessionKey;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds sessions for operators. Each query asks every partition, so none belongs on the path of a call. */
public final class SessionSearchIndex {
    private static final byte BY_AGE = 't';
    private static final byte BY_CALL_ID = 'c';
    private static final byte BY_ICID = 'i';
    private static final byte BY_TERM = 'w';
    /** An entry is its kind, eight bytes to sort or look up by, and the session's key. */
    private static final int PREFIX_LENGTH = 1 + Long.BYTES;

    private final StoreConnection redis;
    private final SessionStore store;

    /** Some sessions, newest first, and where the next page starts, if there is one. */
    public record Page(List<Session> sessions, @Nullable Octets next) {}

    public SessionSearchIndex(StoreConnection redis, SessionStore store) {
        this.redis = redis;
        this.store = store;
    }

    /** A page of all sessions; {@code after} is null for the first, then the last page's {@code next}. */
    public CompletableFuture<Page> newest(@Nullable Octets after, int limit) {
        byte[] upper = after == null ? new byte[] {BY_AGE + 1} : after.toByteArray();
        return entries(new byte[] {BY_AGE}, upper, limit + 1).thenCompose(entries -> {
            List<byte[]> page = entries.subList(0, Math.min(limit, entries.size()));
            Octets next = entries.size() > limit ? Octets.of(page.get(limit - 1)) : null;
            return sessions(page).thenApply(sessions -> new Page(sessions, next));
        });
    }

    public CompletableFuture<List<Session>> byCallId(String callId, int limit) {
        return find(
                BY_CALL_ID,
                callId,
                limit,
                session -> callId.equals(session.identity().callId()));
    }

    public CompletableFuture<List<Session>> byIcid(String icid, int limit) {
        return find(
                BY_ICID, icid, limit, session -> icid.equals(session.identity().icid()));
    }

    /** By one of its {@link SearchTerms}. */
    public CompletableFuture<List<Session>> byTerm(String term, int limit) {
        return find(BY_TERM, term, limit, session -> SearchTerms.of(session).contains(term));
    }

    static List<byte[]> entries(Session session) {
        if (session.tagged().get(Session.REFUSED) != null) {
            return List.of();
        }
        List<byte[]> entries = entries(session.identity());
        SearchTerms.of(session).forEach(term -> entries.add(entry(BY_TERM, digest(term), session.key())));
        return entries;
    }

    static List<byte[]> entries(SessionIdentity identity) {
        SessionKey key = identity.token().key();
        List<byte[]> entries = new ArrayList<>(3);
        entries.add(entry(BY_AGE, identity.created().toEpochMilli(), key));
        if (identity.callId() != null) {
            entries.add(entry(BY_CALL_ID, digest(identity.callId()), key));
        }
        if (identity.icid() != null) {
            entries.add(entry(BY_ICID, digest(identity.icid()), key));
        }
        return entries;
    }

    private CompletableFuture<List<Session>> find(byte kind, String text, int limit, Predicate<Session> matches) {
        byte[] lowest = entry(kind, digest(text), new SessionKey(0, 0));
        byte[] highest = entry(kind, digest(text), new SessionKey(-1, -1));
        return entries(lowest, highest, limit)
                .thenCompose(this::sessions)
                .thenApply(found -> found.stream().filter(matches).toList());
    }

    private CompletableFuture<List<byte[]>> entries(byte[] lower, byte[] upper, int limit) {
        Range<byte[]> range = Range.from(Range.Boundary.including(lower), Range.Boundary.excluding(upper));
        return Futures.ofEachPartition(partition -> redis.call(
                        commands -> commands.zrevrangebylex(partition.searchIndex, range, Limit.from(limit))))
                .thenApply(lists -> lists.stream()
                        .flatMap(List::stream)
                        .sorted((a, b) -> Arrays.compareUnsigned(b, a))
                        .limit(limit)
                        .toList());
    }

    private CompletableFuture<List<Session>> sessions(List<byte[]> entries) {
        return store.readAll(entries.stream().map(SessionSearchIndex::sessionOf).toList());
    }

    static SessionKey sessionOf(byte[] entry) {
        return SessionKey.read(ByteBuffer.wrap(entry, PREFIX_LENGTH, SessionKey.LENGTH));
    }

    private static long digest(String text) {
        return SessionKey.of(text).high();
    }

    private static byte[] entry(byte kind, long order, SessionKey key) {
        return ByteBuffer.allocate(PREFIX_LENGTH + SessionKey.LENGTH)
                .put(kind)
                .putLong(order)
                .put(key.toByteArray())
                .array();
    }
}
