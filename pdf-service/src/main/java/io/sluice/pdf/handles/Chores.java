package io.sluice.pdf.handles;

import static java.util.Objects.requireNonNull;

import io.sluice.pdf.decision.Input;
import io.sluice.session.SessionKey;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/**
 * The work on a connection that its GGSN did not ask for: wake-ups, timeouts and retries. A slot waits here at most once,
 * so the queue is bounded by the handles, and only so many run at a time, so that a mass of them leaves room for requests.
 */
final class Chores {
    private static final int MOST_AT_ONCE = 256;
    private static final Input.Changed RECHECK = new Input.Changed(null);

    private final Map<Slot, Input.Changed> waiting = new LinkedHashMap<>();
    private final Set<Slot> running = new HashSet<>();
    /** Slots that wait for a deadline, or for the store to come back. */
    private final Set<Slot> watched = new LinkedHashSet<>();

    record Chore(Slot slot, Input input) {}

    void woken(Slot slot, SessionKey session) {
        waiting.put(slot, new Input.Changed(session));
    }

    void recheck(Slot slot) {
        waiting.putIfAbsent(slot, RECHECK);
    }

    void recheckDue(Instant now, boolean storeAnswers) {
        for (Slot slot : watched) {
            if (slot.isDue(now) || (slot.stalled && storeAnswers)) {
                recheck(slot);
            }
        }
    }

    boolean hasNext() {
        return !waiting.isEmpty() && running.size() < MOST_AT_ONCE;
    }

    /** The chore counts as running until its slot has {@link #rested}. */
    Chore next(Instant now) {
        Slot slot = waiting.keySet().iterator().next();
        Input changed = requireNonNull(waiting.remove(slot));
        running.add(slot);
        return new Chore(slot, slot.isDue(now) ? new Input.TimedOut() : changed);
    }

    /** The slot has nothing running. Returns whether it has no chore waiting either. */
    boolean rested(Slot slot) {
        running.remove(slot);
        if (slot.stalled || slot.state.deadline() != null) {
            watched.add(slot);
        } else {
            watched.remove(slot);
        }
        return !waiting.containsKey(slot);
    }

    void clear() {
        waiting.clear();
        watched.clear();
    }
}
