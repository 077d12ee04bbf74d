package io.sluice.pdf.handles;

import io.sluice.pdf.decision.Input;
import java.time.Instant;

/** An input with its arrival, by the clock and by {@link System#nanoTime}. */
record Job(Input input, Instant time, long arrived) {
    boolean isRequest() {
        return input instanceof Input.Request || input instanceof Input.Unreadable;
    }

    boolean deletes() {
        return (input instanceof Input.Both both ? both.second() : input) instanceof Input.Deleted;
    }

    /** Whether it is a request that came during resynchronization. */
    boolean isRepeatable() {
        return input instanceof Input.Request request && request.synchronizing();
    }
}
