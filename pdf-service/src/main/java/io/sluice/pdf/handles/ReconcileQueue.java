package io.sluice.pdf.handles;

import static java.util.Objects.requireNonNull;

import io.sluice.pdf.decision.HandleInput;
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
final class ReconcileQueue {
    private static final int MOST_AT_ONCE = 256;
    private static final HandleInput.SessionChange RECHECK = new HandleInput.SessionChange(null);

    private final Map<HandleQueue, HandleInput.SessionChange> waiting = new LinkedHashMap<>();
    private final Set<HandleQueue> running = new HashSet<>();
    /** Slots that wait for a deadline, or for the store to come back. */
    private final Set<HandleQueue> awaitingDeadlineOrStore = new LinkedHashSet<>();

    record Task(HandleQueue slot, HandleInput input) {}

    void sessionChanged(HandleQueue queue, SessionKey session) {
        waiting.put(queue, new HandleInput.SessionChange(session));
    }

    void recheck(HandleQueue queue) {
        waiting.putIfAbsent(queue, RECHECK);
    }

    void recheckDue(Instant now, boolean storeAnswers) {
        for (HandleQueue queue : awaitingDeadlineOrStore) {
            if (queue.isDue(now) || (queue.stalled && storeAnswers)) {
                recheck(queue);
            }
        }
    }

    boolean hasNext() {
        return !waiting.isEmpty() && running.size() < MOST_AT_ONCE;
    }

    /** The chore counts as running until its slot has {@link #finished}. */
    Task next(Instant now) {
        HandleQueue queue = waiting.keySet().iterator().next();
        HandleInput changed = requireNonNull(waiting.remove(queue));
        running.add(queue);
        return new Task(queue, queue.isDue(now) ? new HandleInput.Timeout() : changed);
    }

    /** The slot has nothing running. Returns whether it has no chore waiting either. */
    boolean finished(HandleQueue queue) {
        running.remove(queue);
        if (queue.stalled || queue.state.deadline() != null) {
            awaitingDeadlineOrStore.add(queue);
        } else {
            awaitingDeadlineOrStore.remove(queue);
        }
        return !waiting.containsKey(queue);
    }

    void clear() {
        waiting.clear();
        awaitingDeadlineOrStore.clear();
    }
}
