package io.sluice.ggsn;

import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Answers one SSQ by repeating requests (RFC 2748 3.5). Only a window of repeats is outstanding at a time, so that
 * keep-alives and new requests never queue behind all of them.
 */
final class SynchronizeResponder {
    static final int WINDOW = 256;

    private final Iterator<RequestState> remaining;
    private final Runnable onComplete;
    private int outstanding;
    private boolean finished;

    SynchronizeResponder(Collection<RequestState> states, Runnable onComplete) {
        this.remaining = List.copyOf(states).iterator();
        this.onComplete = onComplete;
    }

    void proceed() {
        while (!finished && outstanding < WINDOW && remaining.hasNext()) {
            CompletableFuture<?> answer = remaining.next().repeat();
            if (!answer.isDone()) {
                outstanding++;
                answer.whenComplete((context, failure) -> {
                    outstanding--;
                    proceed();
                });
            }
        }
        if (!finished && outstanding == 0) {
            finished = true;
            onComplete.run();
        }
    }

    /** Sends every request and then SSC, without waiting for any answer. RFC 2748 allows this, and it tests a PDF. */
    void burst() {
        remaining.forEachRemaining(RequestState::repeat);
        proceed();
    }

    void cancel() {
        finished = true;
    }
}
