package io.sluice.pdf.handles;

import io.sluice.pdf.decision.HandleInput;
import java.time.Instant;

/**
 * An input that waits for its handle.
 *
 * @param time when it arrived, by the clock
 * @param arrived when it arrived, by {@link System#nanoTime}
 */
record QueuedInput(HandleInput input, Instant time, long arrived) {
    boolean isRequest() {
        return input instanceof HandleInput.AuthorizationRequest || input instanceof HandleInput.MalformedRequest;
    }

    /** Whether it is a request that came during resynchronization. */
    boolean isSynchronizing() {
        return input instanceof HandleInput.AuthorizationRequest request && request.synchronizing();
    }
}
