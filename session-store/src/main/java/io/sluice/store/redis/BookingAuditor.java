package io.sluice.store.redis;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.sluice.session.Booking;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Compares the networks' books with the sessions, and corrects the books. It finds what a crash, a failover or a replica of an
 * earlier release has left. One adapter at a time does it, and goes through all partitions every 26 s.
 */
public final class BookingAuditor extends PeriodicWork {

    /** A reservation is followed by its session's write well within this time, or never. Until then it is left alone. */
    static final Duration LONGEST_WRITE = Duration.ofSeconds(15);

    private static final Logger LOG = LoggerFactory.getLogger(BookingAuditor.class);
    private static final Duration STEP = Duration.ofMillis(800);
    private static final int PARTITIONS_A_STEP = 4;

    private final SessionStore store;
    private final Outbox booked;
    private final List<NetworkBooks> networks;
    private final Clock clock;
    private final Counter corrections;
    private final Lease lease;
    private long lastStep;

    public BookingAuditor(
            StoreConnection redis, SessionStore store, List<NetworkBooks> networks, Clock clock, MeterRegistry meters) {
        super(redis, "sluice-audit", STEP);
        this.store = store;
        this.networks = networks;
        this.clock = clock;
        booked = new Outbox(redis, store, Duty.AUDIT);
        lease = new Lease(redis, "audit-lease", STEP.multipliedBy(5));
        corrections = Counter.builder("sluice.network.booking.corrections")
                .description("Entries of the networks' books that differed from their sessions, and were corrected")
                .register(meters);
    }

    @Override
    public boolean isAutoStartup() {
        return !networks.isEmpty();
    }

    /** Audits the sessions of one partition. It reads the books first, so an entry that changes meanwhile is not corrected. */
    public void audit(Partition partition) {
        Map<NetworkBooks, Map<SessionKey, NetworkBooks.Entry>> entries = new LinkedHashMap<>();
        Instant settledBefore = clock.instant().minus(LONGEST_WRITE);
        networks.forEach(books -> entries.put(books, books.entries(partition).join()));
        List<SessionKey> listed = booked.members(partition).join();
        Set<SessionKey> keys = new HashSet<>(listed);
        entries.values().forEach(each -> keys.addAll(each.keySet()));
        Map<SessionKey, Session> sessions = new HashMap<>();
        store.readAll(List.copyOf(keys)).join().forEach(session -> sessions.put(session.key(), session));
        for (SessionKey key : keys) {
            entries.forEach((books, each) -> compare(books, key, each.get(key), sessions.get(key), settledBefore));
        }
        listed.stream()
                .filter(key -> !sessions.containsKey(key) || !booked.isOwedTo(sessions.get(key)))
                .forEach(key -> booked.settle(key, UnaryOperator.identity(), Instant.EPOCH)
                        .join());
    }

    /** The clock says which partitions are next, so an adapter that takes the lease over goes on where the last one was. */
    @Override
    void step() {
        long due = clock.millis() / STEP.toMillis();
        if (lease.take()) {
            for (long step = Math.max(lastStep + 1, due - 10); step <= due; lastStep = step++) {
                for (int i = 0; i < PARTITIONS_A_STEP; i++) {
                    auditOrSkip(Partition.ALL.get((int) ((step * PARTITIONS_A_STEP + i) % Partition.COUNT)));
                }
            }
        }
    }

    /** One shard that is away must not keep the others from their audit. */
    private void auditOrSkip(Partition partition) {
        try {
            audit(partition);
        } catch (CompletionException failure) {
            Schedulers.report(failure);
        }
    }

    private void compare(
            NetworkBooks books,
            SessionKey key,
            NetworkBooks.@Nullable Entry entry,
            @Nullable Session session,
            Instant settledBefore) {
        Booking stored = Booking.of(session);
        if (stored == null && session != null && !session.isReleased()) {
            return; // An earlier release has dropped the booking of a call that goes on, so its entry stands.
        }
        Booking wanted =
                stored != null && stored.network().equals(books.network()) && !stored.isGivenBack() ? stored : null;
        if (entry == null) {
            if (wanted != null) {
                restore(books, key, wanted);
            }
        } else if (!entry.booking().equals(wanted) && entry.time().isBefore(settledBefore)) {
            correct(books, key, entry, wanted == null ? entry.booking().givenBack() : wanted);
        }
    }

    /** The call may have ended since it was read, and its release would then have found no entry to settle. */
    private void restore(NetworkBooks books, SessionKey key, Booking booking) {
        if (correct(books, key, null, booking)) {
            store.settleBooks(key, Set.of(books.network())).join();
        }
    }

    private boolean correct(NetworkBooks books, SessionKey key, NetworkBooks.@Nullable Entry entry, Booking booking) {
        boolean done = books.correct(key, entry, booking).join();
        if (done) {
            corrections.increment();
            LOG.info(
                    "Corrected the books of {} for the session at {}",
                    books.network(),
                    new String(Partition.of(key).session(key), UTF_8));
        }
        return done;
    }
}
