package io.sluice.store.redis;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.session.Booking;
import io.sluice.session.Load;
import io.sluice.session.Session;
import io.sluice.session.SessionIdentity;
import io.sluice.session.SessionKey;
import io.sluice.session.Share;
import io.sluice.session.TaggedFields;
import io.sluice.session.TokenId;
import io.sluice.store.format.StoredSession;
import io.sluice.testing.RedisProcess;
import io.sluice.testing.TestClock;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What a failover or a replica of an earlier release leaves in the books. */
class BookingAuditorTest {

    private static final Load VOICE = new Load(1, 80_000, 80_000);
    private static final Booking BOOKING = new Booking("lan", "10.0.0.1", 1, new Share(VOICE, VOICE));

    private final RedisProcess server = RedisProcess.start();
    private final StoreFixture store = new StoreFixture(server, 0);
    private final NetworkBooks books = new NetworkBooks(store.redis, "lan");
    private final TestClock clock = new TestClock();
    private final Session session = Session.open(
                    null,
                    new SessionIdentity(
                            "call", TokenId.issue(SessionKey.of("call"), new Random(1)), null, null, clock.instant()),
                    clock.instant())
            .with(TaggedFields.NONE.with(Session.NETWORK, "lan").with(Session.BOOKING, BOOKING));

    @AfterEach
    void stop() {
        store.close();
        server.close();
    }

    @Test
    void aReservationThatAFailoverLostIsRestoredAndAnyProcessThatEndsTheCallGivesItBack() {
        store.create(session);

        assertThat(bookedAfterAudit()).isEqualTo(VOICE);
        store.sessions
                .updateIfPresent(session.key(), stored -> stored.release(clock.instant()))
                .join();
        assertThat(books.booked().join()).isEqualTo(Load.NONE);
    }

    @Test
    void aReservationWithNoSessionIsLeftWhileItsWriteMayStillCome() {
        books.reserve(session.key(), BOOKING, BOOKING.share(), false, clock.instant())
                .join();

        assertThat(bookedAfterAudit()).isEqualTo(VOICE);
        clock.advance(BookingAuditor.LONGEST_WRITE.plusMillis(1));
        assertThat(bookedAfterAudit()).isEqualTo(Load.NONE);
    }

    @Test
    void aCallWhoseBookingAnEarlierReleaseDroppedStaysBookedUntilItEnds() {
        store.create(session);
        bookedAfterAudit();

        overwrite(session.with(TaggedFields.NONE));
        assertThat(bookedAfterAudit()).isEqualTo(VOICE);
        overwrite(session.with(TaggedFields.NONE).release(clock.instant()));
        assertThat(bookedAfterAudit()).isEqualTo(Load.NONE);
        assertThat(server.command("KEYS *:book*")).isBlank();
    }

    private void overwrite(Session next) {
        store.redis
                .call(commands -> commands.set(
                        Partition.of(next.key()).session(next.key()),
                        new StoredSession(next.hashCode(), next.expires(), next).encode()))
                .join();
    }

    private Load bookedAfterAudit() {
        new BookingAuditor(store.redis, store.sessions, List.of(books), clock, store.meters)
                .audit(Partition.of(session.key()));
        return books.booked().join();
    }
}
