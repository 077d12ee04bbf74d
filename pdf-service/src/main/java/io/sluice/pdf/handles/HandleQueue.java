package io.sluice.pdf.handles;

import io.sluice.go.Handle;
import io.sluice.pdf.decision.HandleInput;
import io.sluice.pdf.decision.HandleState;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One handle on a connection: its state, and the inputs that wait for it. There is one for every bearer, so it is small.
 *
 * <pre>
 * IDLE --start--&gt; RUNNING --stop--&gt; IDLE
 * RUNNING or RETRYING --storeFailed--&gt; STALLED --start--&gt; RETRYING --removeFirst--&gt; RUNNING
 * </pre>
 */
final class HandleQueue {

    enum Status {
        /** It has no inputs. */
        IDLE,
        /** The first input is being decided. */
        RUNNING,
        /** The store failed on an input, which waits for the store to answer again. */
        STALLED,
        /** The first input is being decided again after a stall. */
        RETRYING
    }

    final Handle handle;
    HandleState state = HandleState.Unused.INSTANCE;

    /** Oldest first. */
    private final Deque<QueuedInput> inputs = new ArrayDeque<>(1);

    private final ConnectionLoad load;
    private Status status = Status.IDLE;
    private int counted;

    HandleQueue(Handle handle, ConnectionLoad load) {
        this.handle = handle;
        this.load = load;
    }

    Status status() {
        return status;
    }

    /** True from a failure of the store until the next success. */
    boolean awaitsStore() {
        return status == Status.STALLED || status == Status.RETRYING;
    }

    int size() {
        return inputs.size();
    }

    @Nullable
    QueuedInput first() {
        return inputs.peek();
    }

    List<QueuedInput> requests() {
        return inputs.stream().filter(QueuedInput::isRequest).toList();
    }

    boolean isDue(Instant now) {
        Instant deadline = state.deadline();
        return deadline != null && !deadline.isAfter(now);
    }

    void add(QueuedInput input) {
        inputs.add(input);
        enter(status);
    }

    void start() {
        enter(awaitsStore() ? Status.RETRYING : Status.RUNNING);
    }

    /** The first input has been decided. */
    void removeFirst() {
        inputs.remove();
        enter(Status.RUNNING);
    }

    /** Every input has been decided. */
    void stop() {
        enter(Status.IDLE);
    }

    /** Drops the {@link #requests}, which the caller has answered. Any other input waits for the store. */
    void storeFailed() {
        inputs.removeIf(QueuedInput::isRequest);
        enter(inputs.isEmpty() ? Status.IDLE : Status.STALLED);
    }

    /** Replaces the first input, a report, and a delete right behind it with one batch. */
    void joinReportAndDelete() {
        QueuedInput first = inputs.remove();
        QueuedInput next = inputs.peek();
        if (next != null && next.input().deletes()) {
            inputs.remove();
            first = new QueuedInput(new HandleInput.Batch(first.input(), next.input()), next.time(), first.arrived());
        }
        inputs.addFirst(first);
        enter(status);
    }

    /** Inputs that await the store are no load, so that the connection goes on reading keep-alives during an outage. */
    private void enter(Status next) {
        status = next;
        int before = counted;
        counted = awaitsStore() ? 0 : inputs.size();
        load.add(counted - before);
    }
}
