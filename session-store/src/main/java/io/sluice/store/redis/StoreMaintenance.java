package io.sluice.store.redis;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.context.SmartLifecycle;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;

/** The work on the whole store that one process at a time does, under a lease: counting it, and sweeping it. */
public final class StoreMaintenance implements SmartLifecycle {
    private static final Duration PERIOD = Duration.ofSeconds(2);

    private final StoreConnection redis;
    private final StoreMetrics metrics;
    private final IndexSweeper sweeper;
    private final Lease lease;
    private volatile @Nullable ThreadPoolTaskScheduler thread;

    public StoreMaintenance(StoreConnection redis, SessionStore store, Clock clock, MeterRegistry meters) {
        this.redis = redis;
        lease = new Lease(redis, "census-lease", PERIOD.multipliedBy(3));
        metrics = new StoreMetrics(redis, meters);
        sweeper = new IndexSweeper(redis, store, clock, meters);
    }

    @Override
    public void start() {
        thread = redis.repeat("sluice-maintenance", PERIOD, this::run);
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

    private void run() {
        boolean counted = false;
        try {
            if (lease.take()) {
                metrics.count();
                counted = true;
                sweeper.step();
            }
        } finally {
            if (!counted) {
                metrics.clear();
            }
        }
    }
}
