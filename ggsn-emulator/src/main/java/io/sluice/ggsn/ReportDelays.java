package io.sluice.ggsn;

import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Sends reports, and makes those late that a test has asked to be. A handle's later reports wait behind a late one. */
final class ReportDelays {
    private final GgsnEventLoop loop;
    private final Consumer<GoMessage> connection;
    private final Map<Handle, Duration> nextDelays = new HashMap<>();
    private final Map<Handle, List<GoMessage>> held = new HashMap<>();

    ReportDelays(GgsnEventLoop loop, Consumer<GoMessage> connection) {
        this.loop = loop;
        this.connection = connection;
    }

    void delayNext(Handle handle, Duration delay) {
        nextDelays.put(handle, delay);
    }

    void send(Handle handle, GoMessage report) {
        List<GoMessage> waiting = held.get(handle);
        if (waiting != null) {
            waiting.add(report);
            return;
        }
        Duration delay = nextDelays.remove(handle);
        if (delay == null) {
            connection.accept(report);
            return;
        }
        List<GoMessage> late = new ArrayList<>(List.of(report));
        held.put(handle, late);
        loop.after(delay.toNanos(), () -> {
            if (!late.isEmpty()) {
                flush(handle);
            }
        });
    }

    /** Sends a handle's reports at once, because its DRQ is next. */
    void deleted(Handle handle) {
        nextDelays.remove(handle);
        flush(handle);
    }

    /** A report belongs to the connection that brought its decision. */
    void connectionLost() {
        held.values().forEach(List::clear);
        held.clear();
    }

    private void flush(Handle handle) {
        List<GoMessage> waiting = held.remove(handle);
        if (waiting != null) {
            List<GoMessage> reports = List.copyOf(waiting);
            waiting.clear();
            reports.forEach(connection);
        }
    }
}
