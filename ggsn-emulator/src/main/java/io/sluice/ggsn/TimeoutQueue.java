package io.sluice.ggsn;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One timer for any number of items. They all wait equally long, so they fall due in the order they were started, and
 * only the oldest needs a scheduled task. It belongs to one thread.
 */
final class TimeoutQueue<T> {
    /** The clock and the task scheduler that the queue runs on. */
    interface Scheduler {
        long nanoTime();

        Future<?> after(long nanos, Runnable task);
    }

    private final Map<T, Long> deadlines = new LinkedHashMap<>();
    private final Scheduler scheduler;
    private final long nanos;
    private final Consumer<T> onExpiry;
    private @Nullable Future<?> timer;

    TimeoutQueue(Scheduler scheduler, Duration duration, Consumer<T> onExpiry) {
        this.scheduler = scheduler;
        this.nanos = duration.toNanos();
        this.onExpiry = onExpiry;
    }

    /** Starts an item's timeout, unless it is already running. */
    void start(T item) {
        deadlines.putIfAbsent(item, scheduler.nanoTime() + nanos);
        if (timer == null) {
            timer = scheduler.after(nanos, this::expireDue);
        }
    }

    void stop(T item) {
        deadlines.remove(item);
    }

    /** The items whose timeout is running, oldest first. */
    List<T> running() {
        return List.copyOf(deadlines.keySet());
    }

    void stopAll() {
        deadlines.clear();
        if (timer != null) {
            timer.cancel(false);
            timer = null;
        }
    }

    private void expireDue() {
        while (!deadlines.isEmpty()) {
            Map.Entry<T, Long> oldest = deadlines.entrySet().iterator().next();
            long left = oldest.getValue() - scheduler.nanoTime();
            if (left > 0) {
                timer = scheduler.after(left, this::expireDue);
                return;
            }
            T item = oldest.getKey();
            deadlines.remove(item);
            onExpiry.accept(item);
        }
        timer = null;
    }
}
