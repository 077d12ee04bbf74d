package io.sluice.pdf.cops;

import io.netty.util.concurrent.EventExecutor;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives every connection a tick four times a second, a tenth of them at a time. A timer for each of a thousand would
 * wake the thread thousands of times a second. Used on the connections' thread only.
 */
final class ConnectionTicker {
    private static final int GROUPS = 10;
    private static final long GAP_NANOS = Duration.ofMillis(250).toNanos() / GROUPS;

    private final EventExecutor thread;
    private final List<Set<Runnable>> groups =
            Stream.<Set<Runnable>>generate(LinkedHashSet::new).limit(GROUPS).toList();
    private @Nullable Future<?> timer;
    private int lastJoinedGroup;
    private int next;

    ConnectionTicker(EventExecutor thread) {
        this.thread = thread;
    }

    /** Returns what stops the ticks. */
    Runnable start(Runnable tick) {
        if (timer == null) {
            timer = thread.scheduleWithFixedDelay(this::tickNextGroup, GAP_NANOS, GAP_NANOS, TimeUnit.NANOSECONDS);
        }
        lastJoinedGroup = (lastJoinedGroup + 1) % GROUPS;
        Set<Runnable> group = groups.get(lastJoinedGroup);
        group.add(tick);
        return () -> stop(group, tick);
    }

    private void stop(Set<Runnable> group, Runnable tick) {
        group.remove(tick);
        if (timer != null && groups.stream().allMatch(Set::isEmpty)) {
            timer.cancel(false);
            timer = null;
        }
    }

    private void tickNextGroup() {
        next = (next + 1) % GROUPS;
        List.copyOf(groups.get(next)).forEach(Runnable::run);
    }
}
