package io.sluice.store.redis;

import static io.sluice.store.redis.LuaScript.argument;

import io.sluice.session.Bearer;
import io.sluice.session.ConnectionId;
import io.sluice.session.PendingNotification;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import io.sluice.store.format.StoredSession;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The arguments of the commit script for one change of a session: the new value, and every index entry and notification
 * that follows from it. They are derived from the old and the new value, so no caller can forget one.
 */
final class CommitCommand {
    private static final byte[] NOTHING = new byte[0];

    private static final byte[] ZADD = argument("ZADD");
    private static final byte[] ZREM = argument("ZREM");
    private static final byte[] SADD = argument("SADD");
    private static final byte[] SREM = argument("SREM");
    private static final byte[] HINCRBY = argument("HINCRBY");
    private static final byte[] PUBLISH = argument("PUBLISH");
    private static final byte[] NX = argument("NX");
    private static final byte[] ZERO = argument(0);
    private static final byte[][] WORD_COUNTS =
            IntStream.range(0, 6).mapToObj(LuaScript::argument).toArray(byte[][]::new);

    private final List<byte[]> arguments = new ArrayList<>();
    private final SessionKey key;
    private final Partition partition;
    private final byte[] member;
    private final @Nullable StoredSession read;
    private final @Nullable StoredSession written;
    private final @Nullable Session before;
    private final @Nullable Session after;
    final byte[] sessionKey;

    /** Null stands for no session. */
    CommitCommand(SessionKey key, @Nullable StoredSession read, @Nullable StoredSession written) {
        this.key = key;
        this.read = read;
        this.written = written;
        partition = Partition.of(key);
        member = key.toByteArray();
        sessionKey = partition.session(key);
        before = read == null ? null : read.session();
        after = written == null ? null : written.session();
        arguments.add(read == null ? NOTHING : read.header());
    }

    /** Writes the value, and the index entries and notifications that differ from those of the old value. */
    CommitCommand writeChanges() {
        arguments.add(written == null ? NOTHING : written.encode());
        if (read == null || written == null || !read.due().equals(written.due())) {
            indexDeadline();
        }
        if (awaitsDelivery(before) != awaitsDelivery(after)) {
            indexOutbox();
        }
        indexForSearch();
        countState();
        bearers();
        return this;
    }

    CommitCommand indexDeadline() {
        return written == null
                ? add(ZREM, partition.deadlines, member)
                : add(ZADD, partition.deadlines, argument(written.due()), member);
    }

    CommitCommand indexOutbox() {
        return awaitsDelivery(after)
                ? add(ZADD, partition.outbox, NX, ZERO, member)
                : add(ZREM, partition.outbox, member);
    }

    byte[][] arguments() {
        return arguments.toArray(byte[][]::new);
    }

    private void indexForSearch() {
        if (before != null && after != null && before.identity().equals(after.identity())) {
            return;
        }
        if (before != null) {
            SessionSearchIndex.entries(before.identity()).forEach(entry -> add(ZREM, partition.searchIndex, entry));
        }
        if (after != null) {
            SessionSearchIndex.entries(after.identity())
                    .forEach(entry -> add(ZADD, partition.searchIndex, ZERO, entry));
        }
    }

    private void countState() {
        if (before != null && after != null && before.state() == after.state()) {
            return;
        }
        if (before != null) {
            add(HINCRBY, partition.stateCounts, argument(before.state().code()), argument(-1));
        }
        if (after != null) {
            add(HINCRBY, partition.stateCounts, argument(after.state().code()), argument(1));
        }
    }

    private void bearers() {
        for (Bearer bearer : bearers(before)) {
            if (!hasBearerOn(after, bearer.connection())) {
                add(SREM, partition.sessionsOf(bearer.connection()), member);
            }
        }
        for (Bearer bearer : bearers(after)) {
            if (!hasBearerOn(before, bearer.connection())) {
                add(SADD, partition.sessionsOf(bearer.connection()), member);
            }
            PendingNotification notification = bearer.notification();
            if (notification != null) {
                Bearer old = before == null
                        ? null
                        : before.bearer(bearer.connection().pep(), bearer.handle());
                if (old == null || !notification.equals(old.notification())) {
                    add(
                            PUBLISH,
                            Partition.channel(bearer.connection()),
                            ChangeSubscriber.message(key, bearer.handle()));
                }
            }
        }
    }

    private CommitCommand add(byte[]... words) {
        arguments.add(WORD_COUNTS[words.length]);
        Collections.addAll(arguments, words);
        return this;
    }

    private static boolean awaitsDelivery(@Nullable Session session) {
        return session != null && session.history().awaitsDelivery();
    }

    private static List<Bearer> bearers(@Nullable Session session) {
        return session == null ? List.of() : session.bearers();
    }

    private static boolean hasBearerOn(@Nullable Session session, ConnectionId connection) {
        for (Bearer bearer : bearers(session)) {
            if (bearer.connection().equals(connection)) {
                return true;
            }
        }
        return false;
    }
}
