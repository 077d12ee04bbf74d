package io.sluice.store.redis;

import static java.util.Objects.requireNonNull;

import io.sluice.store.format.StoredSession;
import io.sluice.store.session.SessionKey;
import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The sessions this process last saw, as a guess at what Redis holds. A wrong guess costs a round trip and nothing else,
 * since no answer is given on one until Redis has confirmed it.
 */
final class RecentSessions {
    private static final int SLOTS = 4096;
    private static final int LARGEST_VALUE = 4096;

    /** The decoded form is held weakly: copying thousands of them would be most of each garbage collection's pause. */
    @SuppressWarnings("ArrayRecordComponent") // Private, and never compared.
    private record Entry(SessionKey key, byte[] value, WeakReference<StoredSession> decoded) {}

    private final AtomicReferenceArray<@Nullable Entry> slots = new AtomicReferenceArray<>(SLOTS);

    @Nullable
    StoredSession get(SessionKey key) {
        Entry entry = slots.get(slot(key));
        if (entry == null || !entry.key().equals(key)) {
            return null;
        }
        StoredSession decoded = entry.decoded().get();
        return decoded != null ? decoded : StoredSession.decode(key, entry.value());
    }

    void put(SessionKey key, @Nullable StoredSession stored, byte @Nullable [] value) {
        boolean kept = stored != null && value != null && value.length <= LARGEST_VALUE;
        slots.setRelease(slot(key), kept ? new Entry(key, requireNonNull(value), new WeakReference<>(stored)) : null);
    }

    private static int slot(SessionKey key) {
        return Math.floorMod(key.high(), SLOTS);
    }
}
