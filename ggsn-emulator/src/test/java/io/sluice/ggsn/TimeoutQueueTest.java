package io.sluice.ggsn;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

class TimeoutQueueTest implements TimeoutQueue.Scheduler {
    private final TreeMap<Long, Runnable> scheduled = new TreeMap<>();
    private final List<String> expired = new ArrayList<>();
    private final TimeoutQueue<String> timeouts = new TimeoutQueue<>(this, Duration.ofNanos(10), expired::add);
    private long now;

    @Test
    void itemsExpireOnTimeWithOneTaskBetweenThem() {
        timeouts.start("first");
        advanceTo(4);
        timeouts.start("stopped");
        timeouts.start("second");
        timeouts.start("first"); // Its time runs on.
        timeouts.stop("stopped");
        assertThat(scheduled).hasSize(1);

        advanceTo(9);
        assertThat(expired).isEmpty();
        advanceTo(13);
        assertThat(expired).containsExactly("first");
        advanceTo(14);
        assertThat(expired).containsExactly("first", "second");
        assertThat(scheduled).isEmpty();
    }

    private void advanceTo(long time) {
        now = time;
        while (!scheduled.isEmpty() && scheduled.firstKey() <= now) {
            scheduled.pollFirstEntry().getValue().run();
        }
    }

    @Override
    public long nanoTime() {
        return now;
    }

    @Override
    public Future<?> after(long nanos, Runnable task) {
        scheduled.put(now + nanos, task);
        return new CompletableFuture<>();
    }
}
