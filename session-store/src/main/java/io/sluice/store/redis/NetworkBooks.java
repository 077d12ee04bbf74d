package io.sluice.store.redis;

import static io.sluice.store.redis.LuaScript.argument;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.session.Booking;
import io.sluice.session.Load;
import io.sluice.session.SessionKey;
import io.sluice.session.Share;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the calls of one network have booked: an entry for each session, and totals for the link and for each UE. They are in
 * one hash slot, so one script checks a limit and books against it, at the same cost however many calls there are.
 *
 * <p>A session is in another slot, so the two are never written together. Instead an entry is never less than its session's
 * {@link Booking}: it is {@linkplain #reserve reserved} before the session is written, and {@linkplain #settle settled}
 * afterwards. What a crash leaves between those steps, the {@link BookingAuditor} {@linkplain #correct corrects}.
 */
public final class NetworkBooks {

    private static final String LINK = "*";

    private final StoreConnection redis;
    private final String network;
    private final Partition home;

    /**
     * What came of a reservation.
     *
     * @param exceeded the place among the {@linkplain Share#figures figures} of the first limit that is passed, or -1
     * @param others if one is, what all other calls have booked, on the link and for this UE
     */
    public record Reservation(int exceeded, Share others) {

        public boolean fits() {
            return exceeded < 0;
        }
    }

    /** One session's entry; {@code time} is that of its last reservation. */
    record Entry(Booking booking, Instant time) {

        String text() {
            return booking.ue() + " " + booking.revision() + " " + time.toEpochMilli() + " "
                    + booking.share().text();
        }
    }

    public NetworkBooks(StoreConnection redis, String network) {
        this.redis = redis;
        this.network = network;
        home = Partition.of(SessionKey.of(network));
    }

    /** Raises a session's entry to the booking if it fits, or {@code always}. It never lowers a figure, so a repeat books once. */
    public CompletableFuture<Reservation> reserve(
            SessionKey key, Booking booking, Share limits, boolean always, Instant now) {
        return run("reserve", key, new Entry(booking, now), limits.text(), always ? "always" : "")
                .thenApply(reply -> {
                    String[] words = new String(reply, UTF_8).split(" ", 2);
                    return new Reservation(Integer.parseInt(words[0]) - 1, Share.parse(words[1]));
                });
    }

    /** Lowers a session's entry to the booking that is now stored, unless a later revision has been reserved meanwhile. */
    CompletableFuture<?> settle(SessionKey key, Booking stored) {
        return run("settle", key, new Entry(stored, Instant.EPOCH));
    }

    /** Sets a session's entry to the booking, if it is still as it was {@code read}. Completes with whether it was. */
    CompletableFuture<Boolean> correct(SessionKey key, @Nullable Entry read, Booking booking) {
        return run("correct", key, new Entry(booking, Instant.EPOCH), read == null ? "" : read.text())
                .thenApply(Objects::nonNull);
    }

    /** What is booked on the link. */
    public CompletableFuture<Load> booked() {
        return redis.call(commands -> commands.hget(key("totals"), argument(LINK)))
                .thenApply(total -> total == null
                        ? Load.NONE
                        : Share.parse("0 0 0 " + new String(total, UTF_8)).link());
    }

    /** Counts a refusal for all adapters together. */
    public CompletableFuture<?> countRefusal(String cause) {
        return redis.call(commands -> commands.hincrby(key("refusals"), argument(cause), 1));
    }

    /** The refusals so far, by cause. */
    public CompletableFuture<Map<String, Long>> refusals() {
        return redis.call(commands -> commands.hgetall(key("refusals"))).thenApply(stored -> {
            Map<String, Long> counts = new TreeMap<>();
            stored.forEach(
                    (cause, count) -> counts.put(new String(cause, UTF_8), Long.valueOf(new String(count, UTF_8))));
            return counts;
        });
    }

    String network() {
        return network;
    }

    CompletableFuture<Map<SessionKey, Entry>> entries(Partition ofSessions) {
        return redis.call(commands -> commands.hgetall(entriesKey(ofSessions))).thenApply(stored -> {
            Map<SessionKey, Entry> entries = new HashMap<>();
            stored.forEach((session, entry) -> entries.put(SessionKey.read(ByteBuffer.wrap(session)), parse(entry)));
            return entries;
        });
    }

    private Entry parse(byte[] entry) {
        String[] words = new String(entry, UTF_8).split(" ", 4);
        return new Entry(
                new Booking(network, words[0], Long.parseLong(words[1]), Share.parse(words[3])),
                Instant.ofEpochMilli(Long.parseLong(words[2])));
    }

    private CompletableFuture<byte[]> run(String operation, SessionKey session, Entry entry, String... more) {
        List<byte[]> arguments =
                new ArrayList<>(List.of(argument(operation), session.toByteArray(), argument(entry.text())));
        Stream.of(more).map(LuaScript::argument).forEach(arguments::add);
        byte[][] keys = {entriesKey(Partition.of(session)), key("totals")};
        return redis.run(LuaScript.BOOK, keys, arguments.toArray(byte[][]::new));
    }

    /** The entries are split as the sessions are, so that an audit reads a part at a time. */
    private byte[] entriesKey(Partition ofSessions) {
        return key(Integer.toString(ofSessions.number()));
    }

    private byte[] key(String name) {
        return home.key("books:" + network + ":" + name);
    }
}
