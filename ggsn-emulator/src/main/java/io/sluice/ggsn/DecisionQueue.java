package io.sluice.ggsn;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Holds back a handle's decisions while its {@link Enforcer} is busy with an earlier one, so that its reports keep their
 * order (RFC 2748 3.3). Other handles do not wait. When too many decisions are held, the connection stops reading.
 */
final class DecisionQueue {
    static final int LIMIT = 4096;

    private final Map<RequestState, Deque<Runnable>> busy = new HashMap<>();
    private final Consumer<Boolean> setReading;
    private int held;
    private boolean reading = true;

    DecisionQueue(Consumer<Boolean> setReading) {
        this.setReading = setReading;
    }

    /** Acts on a decision now, or once the handle's earlier ones are finished. */
    void submit(RequestState state, Runnable decision) {
        Deque<Runnable> waiting = busy.get(state);
        if (waiting == null) {
            decision.run();
        } else {
            waiting.add(decision);
            count(1);
        }
    }

    boolean isBusy(RequestState state) {
        return busy.containsKey(state);
    }

    /** The handle's enforcer has begun on a decision. */
    void suspend(RequestState state) {
        busy.put(state, new ArrayDeque<>(1));
    }

    /** The handle's enforcer has finished. Runs {@code report}, and then the decisions that waited. */
    void resume(RequestState state, Runnable report) {
        Deque<Runnable> waiting = busy.remove(state);
        report.run();
        while (waiting != null && !waiting.isEmpty()) {
            if (isBusy(state)) {
                busy.put(state, waiting);
                return;
            }
            count(-1);
            waiting.remove().run();
        }
    }

    /** Drops the decisions of a connection that has ended. The PDF has no report on them, and resynchronizes. */
    void connectionLost() {
        busy.values().forEach(Deque::clear);
        count(-held);
    }

    private void count(int change) {
        held = Math.max(0, held + change);
        if (reading ? held >= LIMIT : held <= LIMIT / 2) {
            reading = !reading;
            setReading.accept(reading);
        }
    }
}
