package io.sluice.store.redis;

import io.sluice.session.SessionKey;
import io.sluice.store.format.StoredSession;
import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The sessions that this process saw last. A stale or missing entry costs one more round trip and nothing else, since
 * no answer rests on an entry until Redis has confirmed it.
 */
final class SessionCache {
    private static final int SLOTS = 4096;

    /** Each garbage collection drops the whole table. Copying it would be most of the collection's pause. */
    private volatile WeakReference<AtomicReferenceArray<@Nullable StoredSession>> table = new WeakReference<>(null);

    @Nullable
    StoredSession get(SessionKey key) {
        StoredSession stored = slots().get(slot(key));
        return stored != null && stored.session().key().equals(key) ? stored : null;
    }

    void put(SessionKey key, @Nullable StoredSession stored) {
        slots().setRelease(slot(key), stored);
    }

    private AtomicReferenceArray<@Nullable StoredSession> slots() {
        AtomicReferenceArray<@Nullable StoredSession> slots = table.get();
        if (slots == null) {
            slots = new AtomicReferenceArray<>(SLOTS);
            table = new WeakReference<>(slots);
        }
        return slots;
    }

    private static int slot(SessionKey key) {
        return Math.floorMod(key.high(), SLOTS);
    }
}
