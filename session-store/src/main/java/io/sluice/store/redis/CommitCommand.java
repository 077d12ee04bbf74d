package io.sluice.store.redis;

import static io.lettuce.core.protocol.CommandType.HINCRBY;
import static io.lettuce.core.protocol.CommandType.SADD;
import static io.lettuce.core.protocol.CommandType.SREM;
import static io.lettuce.core.protocol.CommandType.ZADD;
import static io.lettuce.core.protocol.CommandType.ZREM;
import static io.sluice.store.redis.LuaScript.argument;

import io.sluice.session.Bearer;
import io.sluice.session.ConnectionId;
import io.sluice.session.PendingNotification;
import io.sluice.session.SearchTerms;
import io.sluice.session.Session;
import io.sluice.session.SessionEvent;
import io.sluice.session.SessionKey;
import io.sluice.store.format.StoredSession;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The call of the commit script for one change of a session: the new value, and every index entry and notification that
 * follows from it. They are derived from the old and the new value, so no caller can forget one.
 *
 * <p>A removal from a key is the last command on that key; {@code prelude.lua} says why.
 */
final class CommitCommand {
    private static final byte[] NOTHING = new byte[0];
    private static final byte[] NEW_CALL = argument("new");

    private final SessionKey key;
    private final Partition partition;
    private final byte[] member;
    private final @Nullable StoredSession written;
    private final @Nullable Session before;
    private final @Nullable Session after;
    private final CommandList commands;
    private boolean writesDeadline;
    private @Nullable Duty settled;
    private Instant nextAttempt = Instant.EPOCH;

    /** Null stands for no session. */
    CommitCommand(SessionKey key, @Nullable StoredSession read, @Nullable StoredSession written) {
        this.key = key;
        this.written = written;
        partition = Partition.of(key);
        member = key.toByteArray();
        before = read == null ? null : read.session();
        after = written == null ? null : written.session();
        commands = new CommandList(
                partition.session(key),
                read == null ? NOTHING : read.header(),
                written == null ? NOTHING : written.encode(),
                isLive(after) && !isLive(before) ? NEW_CALL : NOTHING);
        writesDeadline = read == null || written == null || !read.due().equals(written.due());
    }

    /** The call that deletes a value which cannot be decoded. The caller adds the commands for its index entries. */
    static CommandList deleting(SessionKey key, byte[] value) {
        byte[] header = Arrays.copyOf(value, Math.min(value.length, StoredSession.HEADER_LENGTH));
        return new CommandList(Partition.of(key).session(key), header, NOTHING, NOTHING);
    }

    /** Writes the session's entry among the deadlines even if its deadline has not changed. */
    CommitCommand resetDeadline() {
        writesDeadline = true;
        return this;
    }

    /** Writes the session's entry in a duty's outbox, with this time for the next attempt, or removes it. */
    CommitCommand resetOutbox(Duty duty, Instant next) {
        settled = duty;
        nextAttempt = next;
        return this;
    }

    /** The value, and the index entries and notifications that differ from those of the old value. Call it once. */
    CommandList build() {
        if (writesDeadline) {
            schedule(partition.deadlines, written == null ? null : written.due());
        }
        indexDuties();
        indexForSearch();
        addRecords();
        countState();
        indexConnections();
        notifyBearers();
        return commands;
    }

    private void schedule(byte[] index, @Nullable Instant time) {
        if (time == null) {
            commands.add(ZREM, index, member);
        } else {
            commands.add(ZADD, index, argument(time), member);
        }
    }

    private void indexDuties() {
        List<Duty> old = Duty.owedTo(before);
        List<Duty> current = Duty.owedTo(after);
        if (settled != null) {
            schedule(partition.outbox(settled), current.contains(settled) ? nextAttempt : null);
        }
        for (Duty duty : old) {
            if (!current.contains(duty) && !duty.equals(settled)) {
                schedule(partition.outbox(duty), null);
            }
        }
        for (Duty duty : current) {
            if (!old.contains(duty) && !duty.equals(settled)) {
                schedule(partition.outbox(duty), Instant.EPOCH);
                // The adapter that takes an offer or answer asks for its bearers itself, so that its reply can wait for
                // them.
                if (duty.equals(Duty.WEBHOOK) || (!duty.equals(Duty.AUDIT) && !negotiates())) {
                    commands.publish(Partition.channel(duty.name()), member);
                }
            }
        }
    }

    private boolean negotiates() {
        return before != null && after != null && !before.negotiation().equals(after.negotiation());
    }

    private void indexForSearch() {
        if (before != null
                && after != null
                && before.identity().equals(after.identity())
                && (before.tagged().equals(after.tagged())
                        || SearchTerms.of(before).equals(SearchTerms.of(after)))) {
            return;
        }
        List<byte[]> current = after == null ? List.of() : SessionSearchIndex.entries(after);
        commands.addMembers(partition.searchIndex, current);
        if (before != null) {
            byte[][] outdated = SessionSearchIndex.entries(before).stream()
                    .filter(old -> current.stream().noneMatch(entry -> Arrays.equals(entry, old)))
                    .toArray(byte[][]::new);
            if (outdated.length > 0) {
                commands.add(ZREM, partition.searchIndex, outdated);
            }
        }
    }

    /** A record is stored by the one write that adds its event, so it is stored once. */
    private void addRecords() {
        long known = before == null ? 0 : before.history().sequence();
        if (after != null && after.history().sequence() > known) {
            after.history().numberedEvents().stream()
                    .filter(event -> event.sequence() > known && event.event().type() == SessionEvent.Type.CALL_RECORD)
                    .forEach(event -> commands.addMembers(partition.records, RecordStore.members(key, event.event())));
        }
    }

    private void countState() {
        if (before != null && after != null && before.state() == after.state()) {
            return;
        }
        if (before != null) {
            commands.add(HINCRBY, partition.stateCounts, argument(before.state().code()), argument(-1));
        }
        if (after != null) {
            commands.add(HINCRBY, partition.stateCounts, argument(after.state().code()), argument(1));
        }
    }

    private void indexConnections() {
        Set<ConnectionId> old = connections(before);
        for (ConnectionId connection : connections(after)) {
            if (!old.remove(connection)) {
                commands.add(SADD, partition.sessionsOf(connection), member);
            }
        }
        old.forEach(connection -> commands.add(SREM, partition.sessionsOf(connection), member));
    }

    private void notifyBearers() {
        for (Bearer bearer : bearers(after)) {
            PendingNotification notification = bearer.notification();
            if (notification != null) {
                Bearer old = before == null
                        ? null
                        : before.bearer(bearer.connection().pep(), bearer.handle());
                if (old == null || !notification.equals(old.notification())) {
                    commands.publish(
                            Partition.channel(bearer.connection()), ChangeSubscriber.message(key, bearer.handle()));
                }
            }
        }
    }

    private static boolean isLive(@Nullable Session session) {
        return session != null && !session.isReleased();
    }

    private static List<Bearer> bearers(@Nullable Session session) {
        return session == null ? List.of() : session.bearers();
    }

    private static Set<ConnectionId> connections(@Nullable Session session) {
        Set<ConnectionId> connections = new HashSet<>();
        bearers(session).forEach(bearer -> connections.add(bearer.connection()));
        return connections;
    }
}
