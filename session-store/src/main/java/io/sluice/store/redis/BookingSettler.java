package io.sluice.store.redis;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.sluice.session.Booking;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import io.sluice.session.Share;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Lowers a session's entries in the {@link NetworkBooks} to the booking that is stored with the session. */
final class BookingSettler {
    private final StoreConnection redis;

    BookingSettler(StoreConnection redis) {
        this.redis = redis;
    }

    /** It never fails: the session is stored, and the {@link BookingAuditor} finds what is not settled now. */
    CompletableFuture<?> settle(SessionKey key, @Nullable Booking stored, Set<String> networks) {
        return stored == null
                ? completedFuture(null)
                : Futures.all(networks.stream()
                        .map(network -> new NetworkBooks(redis, network)
                                .settle(
                                        key,
                                        network.equals(stored.network())
                                                ? stored
                                                : new Booking(network, stored.ue(), stored.revision(), Share.NONE))
                                .handle((done, failure) -> network))
                        .toList());
    }

    /** Whichever process lowers a booking, as by a release or an expiry, gives the difference back at once. */
    CompletableFuture<?> giveBack(SessionKey key, @Nullable Session read, @Nullable Session written) {
        if (read == null || (written != null && read.tagged().equals(written.tagged()))) {
            return completedFuture(null);
        }
        Booking before = Booking.of(read);
        Booking after = Booking.of(written);
        return before != null && before.share().exceeds(before.heldBy(after))
                ? settle(key, after == null ? before.givenBack() : after, Set.of(before.network()))
                : completedFuture(null);
    }
}
