package io.sluice.store.redis;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.context.SmartLifecycle;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;

/** Work on the store that is repeated on a thread of its own while the service runs. */
abstract class PeriodicWork implements SmartLifecycle {
    final StoreConnection redis;
    private final String threadName;
    private final Duration period;
    private volatile @Nullable ThreadPoolTaskScheduler thread;

    PeriodicWork(StoreConnection redis, String threadName, Duration period) {
        this.redis = redis;
        this.threadName = threadName;
        this.period = period;
    }

    abstract void step();

    @Override
    public void start() {
        thread = redis.repeat(threadName, period, this::step);
    }

    @Override
    public void stop() {
        requireNonNull(thread).shutdown();
        thread = null;
    }

    @Override
    public boolean isRunning() {
        return thread != null;
    }
}
