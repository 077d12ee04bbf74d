package io.sluice.ggsn;

import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * The answer to one SSQ (RFC 2748 3.5). Only a window of repeats is outstanding, so that keep-alives and new requests
 * never queue behind all of them.
 */
final class SynchronizeResponder {
    static final int WINDOW = 256;

    private final Iterator<RequestState> remaining;
    private final Runnable onComplete;
    private int outstanding;
    private boolean over;

    SynchronizeResponder(Collection<RequestState> states, Runnable onComplete) {
        this.remaining = List.copyOf(states).iterator();
        this.onComplete = onComplete;
    }

    void proceed() {
        while (!over && outstanding < WINDOW && remaining.hasNext()) {
            CompletableFuture<?> answer = remaining.next().repeat();
            if (!answer.isDone()) {
                outstanding++;
                answer.whenComplete((context, failure) -> {
                    outstanding--;
                    proceed();
                });
            }
        }
        if (!over && outstanding == 0) {
            over = true;
            onComplete.run();
        }
    }

    void cancel() {
        over = true;
    }
}
