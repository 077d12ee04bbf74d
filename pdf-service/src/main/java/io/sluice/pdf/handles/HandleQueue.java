package io.sluice.pdf.handles;

import io.sluice.go.Handle;
import io.sluice.pdf.decision.HandleInput;
import io.sluice.pdf.decision.HandleState;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;

/** One handle on a connection: its state, and the inputs that wait for it. There is one for every bearer, so it is small. */
final class HandleQueue {
    final Handle handle;
    /** Oldest first. The first is being worked on, unless the handle is stalled. */
    final Deque<QueuedInput> inputs = new ArrayDeque<>(1);

    HandleState state = HandleState.Unused.INSTANCE;
    boolean running;
    /**
     * True from a failure of the store until the next success. Meanwhile the inputs do not count toward the
     * connection's load.
     */
    boolean stalled;

    HandleQueue(Handle handle) {
        this.handle = handle;
    }

    boolean isDue(Instant now) {
        Instant deadline = state.deadline();
        return deadline != null && !deadline.isAfter(now);
    }

    /**
     * Replaces the first input, a report, and a delete right behind it with one batch. Returns false if no delete
     * follows.
     */
    boolean joinReportAndDelete() {
        QueuedInput report = inputs.remove();
        QueuedInput next = inputs.peek();
        if (next == null || !next.deletes()) {
            inputs.addFirst(report);
            return false;
        }
        inputs.remove();
        inputs.addFirst(
                new QueuedInput(new HandleInput.Batch(report.input(), next.input()), next.time(), report.arrived()));
        return true;
    }
}
