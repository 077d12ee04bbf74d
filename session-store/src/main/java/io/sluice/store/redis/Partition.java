package io.sluice.store.redis;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lettuce.core.cluster.SlotHash;
import io.sluice.session.ConnectionId;
import io.sluice.session.SessionKey;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One of the fixed groups into which all keys fall. A session and the indexes that mention it are in one partition, and
 * so in one hash slot, where one script can write them together. Each partition has its own indexes, so no key is hot.
 */
public final class Partition {
    public static final int COUNT = 128;
    public static final List<Partition> ALL =
            IntStream.range(0, COUNT).mapToObj(Partition::new).toList();

    /** Matches the names of sessions' values, for SCAN: a key of 128 bits is 22 characters of Base64. */
    static final String SESSION_PATTERN = "sluice:{*}:s:" + "[A-Za-z0-9_\\-]".repeat(22);

    private static final String CHANNEL_PREFIX = "sluice:wake:";

    /** On this channel a session's key says that the session cannot be read. */
    static final byte[] UNREADABLE_CHANNEL = channel("unreadable");

    private final int number;
    private final String prefix;
    private final byte[] sessionPrefix;
    /** Sessions by their next deadline. */
    final byte[] deadlines;
    /** Sessions by age, Call-ID and ICID. */
    final byte[] searchIndex;
    /** See {@link RecordStore}. */
    final byte[] records;

    /** How many sessions are in each state. */
    final byte[] stateCounts;

    /** See {@link DeadlineIndex#dataMarker}. */
    final byte[] dataMarker;

    private Partition(int number) {
        this.number = number;
        prefix = "sluice:{" + tag(number) + "}:";
        sessionPrefix = key("s:");
        deadlines = key("deadlines");

        searchIndex = key("directory");
        records = key("records");
        stateCounts = key("census");
        dataMarker = key("incarnation");
    }

    public static Partition of(SessionKey key) {
        return ALL.get(Math.floorMod(key.low(), COUNT));
    }

    static Partition ofPep(String pep) {
        return of(SessionKey.of(pep));
    }

    public int number() {
        return number;
    }

    byte[] session(SessionKey key) {
        byte[] name = Base64.getUrlEncoder().withoutPadding().encode(key.toByteArray());
        return ByteBuffer.allocate(sessionPrefix.length + name.length)
                .put(sessionPrefix)
                .put(name)
                .array();
    }

    /** The session whose value has this name, which must match {@link #SESSION_PATTERN}. */
    static SessionKey parseSession(byte[] name) {
        String text = new String(name, UTF_8);
        return SessionKey.read(
                ByteBuffer.wrap(Base64.getUrlDecoder().decode(text.substring(text.lastIndexOf(':') + 1))));
    }

    /** The sessions that are owed the duty, by the time of the next attempt. */
    byte[] outbox(Duty duty) {
        return key(duty.name());
    }

    /** The sessions in which a connection has bearers. */
    byte[] sessionsOf(ConnectionId connection) {
        return key("held:" + name(connection));
    }

    byte[] key(String name) {
        return (prefix + name).getBytes(UTF_8);
    }

    static byte[] channel(ConnectionId connection) {
        return channel(name(connection));
    }

    static byte[] channel(String linkName) {
        return (CHANNEL_PREFIX + linkName).getBytes(UTF_8);
    }

    static String name(ConnectionId connection) {
        return connection.epoch() + ":" + connection.pep();
    }

    static ConnectionId parseConnectionId(String name) {
        int colon = name.indexOf(':');
        return new ConnectionId(name.substring(colon + 1), Long.parseLong(name.substring(0, colon)));
    }

    /** The first number whose hash slot is in this partition's share of the slots, so that shards get even shares. */
    private static int tag(int number) {
        int tag = 0;
        while (SlotHash.getSlot(Integer.toString(tag)) * COUNT / SlotHash.SLOT_COUNT != number) {
            tag++;
        }
        return tag;
    }
}
