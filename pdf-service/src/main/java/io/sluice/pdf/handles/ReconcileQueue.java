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
 * The handles that must be reconciled although their GGSN sent nothing: a session changed, a deadline passed, or the
 * store came back. A handle waits here at most once, which bounds the queue. Only a few run at a time, so that a mass
 * of them leaves room for the GGSN's requests.
 */
final class ReconcileQueue {
    private static final int MOST_AT_ONCE = 256;
    private static final HandleInput.SessionChange RECHECK = new HandleInput.SessionChange(null);

    private final Map<HandleQueue, HandleInput.SessionChange> waiting = new LinkedHashMap<>();
    private final Set<HandleQueue> running = new HashSet<>();
    /** The handles that wait for a deadline, or for the store to come back. */
    private final Set<HandleQueue> awaitingDeadlineOrStore = new LinkedHashSet<>();

    /** The report clock at the last tick. */
    private Instant reportTime = Instant.MIN;

    record Task(HandleQueue queue, HandleInput input) {}

    void sessionChanged(HandleQueue queue, SessionKey session) {
        waiting.put(queue, new HandleInput.SessionChange(session));
    }

    void recheck(HandleQueue queue) {
        waiting.putIfAbsent(queue, RECHECK);
    }

    void recheckDue(Instant now, boolean storeAnswers) {
        reportTime = now;
        for (HandleQueue queue : awaitingDeadlineOrStore) {
            if (queue.isDue(now) || (queue.awaitsStore() && storeAnswers)) {
                recheck(queue);
            }
        }
    }

    boolean hasNext() {
        return !waiting.isEmpty() && running.size() < MOST_AT_ONCE;
    }

    /** Takes the oldest waiting handle, which counts as running until {@link #finished} is called for it. */
    Task next() {
        HandleQueue queue = waiting.keySet().iterator().next();
        HandleInput changed = requireNonNull(waiting.remove(queue));
        running.add(queue);
        return new Task(queue, queue.isDue(reportTime) ? new HandleInput.Timeout(reportTime) : changed);
    }

    /** Notes that the handle has no input running. Returns whether it is not waiting here either. */
    boolean finished(HandleQueue queue) {
        running.remove(queue);
        if (queue.awaitsStore() || queue.state.deadline() != null) {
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
