package io.sluice.store.redis;

import static io.sluice.store.redis.Script.word;

import io.sluice.session.Bearer;
import io.sluice.session.Link;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import io.sluice.session.Wake;
import io.sluice.store.format.StoredSession;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The arguments of the commit script for one change of a session: the value itself, and every index entry and wake-up
 * that follows from it. Deriving these from the two values is what keeps a change and its duties together.
 */
final class Commit {
    private static final byte[] NOTHING = new byte[0];

    private static final byte[] ZADD = word("ZADD");
    private static final byte[] ZREM = word("ZREM");
    private static final byte[] SADD = word("SADD");
    private static final byte[] SREM = word("SREM");
    private static final byte[] HINCRBY = word("HINCRBY");
    private static final byte[] PUBLISH = word("PUBLISH");
    private static final byte[] NX = word("NX");
    private static final byte[] ZERO = word(0);
    private static final byte[][] WORD_COUNTS =
            IntStream.range(0, 6).mapToObj(Script::word).toArray(byte[][]::new);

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
    Commit(SessionKey key, @Nullable StoredSession read, @Nullable StoredSession written) {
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

    /** Writes the value, and those duties that differ from before. */
    Commit changes() {
        arguments.add(written == null ? NOTHING : written.encode());
        if (read == null || written == null || !read.due().equals(written.due())) {
            deadline();
        }
        if (awaitsDelivery(before) != awaitsDelivery(after)) {
            outbox();
        }
        directory();
        census();
        bearers();
        return this;
    }

    Commit deadline() {
        return written == null
                ? add(ZREM, partition.deadlines, member)
                : add(ZADD, partition.deadlines, word(written.due()), member);
    }

    Commit outbox() {
        return awaitsDelivery(after)
                ? add(ZADD, partition.outbox, NX, ZERO, member)
                : add(ZREM, partition.outbox, member);
    }

    byte[][] arguments() {
        return arguments.toArray(byte[][]::new);
    }

    private void directory() {
        if (before != null && after != null && before.identity().equals(after.identity())) {
            return;
        }
        if (before != null) {
            Directory.entries(before.identity()).forEach(entry -> add(ZREM, partition.directory, entry));
        }
        if (after != null) {
            Directory.entries(after.identity()).forEach(entry -> add(ZADD, partition.directory, ZERO, entry));
        }
    }

    private void census() {
        if (before != null && after != null && before.state() == after.state()) {
            return;
        }
        if (before != null) {
            add(HINCRBY, partition.census, word(before.state().code()), word(-1));
        }
        if (after != null) {
            add(HINCRBY, partition.census, word(after.state().code()), word(1));
        }
    }

    private void bearers() {
        for (Bearer bearer : bearers(before)) {
            if (!uses(after, bearer.link())) {
                add(SREM, partition.held(bearer.link()), member);
            }
        }
        for (Bearer bearer : bearers(after)) {
            if (!uses(before, bearer.link())) {
                add(SADD, partition.held(bearer.link()), member);
            }
            Wake wake = bearer.wake();
            if (wake != null) {
                Bearer old = before == null ? null : before.bearer(bearer.link().pep(), bearer.handle());
                if (old == null || !wake.equals(old.wake())) {
                    add(PUBLISH, Partition.channel(bearer.link()), Wakeups.message(key, bearer.handle()));
                }
            }
        }
    }

    private Commit add(byte[]... words) {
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

    private static boolean uses(@Nullable Session session, Link link) {
        for (Bearer bearer : bearers(session)) {
            if (bearer.link().equals(link)) {
                return true;
            }
        }
        return false;
    }
}
