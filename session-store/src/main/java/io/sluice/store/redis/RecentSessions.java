package io.sluice.store.redis;

import io.sluice.store.format.StoredSession;
import io.sluice.store.session.SessionKey;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The sessions this process last saw, as a guess at what Redis holds. A wrong guess costs a round trip and nothing else,
 * since no answer is given on one until Redis has confirmed it.
 */
final class RecentSessions {
    private static final int SLOTS = 4096;
    private static final int LARGEST_VALUE = 4096;

    private final AtomicReferenceArray<@Nullable StoredSession> slots = new AtomicReferenceArray<>(SLOTS);

    @Nullable
    StoredSession get(SessionKey key) {
        StoredSession stored = slots.get(slot(key));
        return stored != null && stored.session().key().equals(key) ? stored : null;
    }

    void put(SessionKey key, @Nullable StoredSession stored, byte @Nullable [] value) {
        slots.set(slot(key), value != null && value.length <= LARGEST_VALUE ? stored : null);
    }

    private static int slot(SessionKey key) {
        return Math.floorMod(key.high(), SLOTS);
    }
}
