package io.sluice.store.redis;

import static io.sluice.store.redis.LuaScript.argument;
import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.MeterRegistry;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.context.SmartLifecycle;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;

/** The work on the whole store that one process at a time does, under a lease: counting it, and sweeping it. */
public final class StoreMaintenance implements SmartLifecycle {
    private static final Duration PERIOD = Duration.ofSeconds(2);
    private static final Duration LEASE = PERIOD.multipliedBy(3);

    private final StoreConnection redis;
    private final StoreMetrics metrics;
    private final IndexSweeper sweeper;
    private final byte[] self = argument(new SecureRandom().nextLong());
    private volatile @Nullable ThreadPoolTaskScheduler thread;

    public StoreMaintenance(StoreConnection redis, SessionStore store, Clock clock, MeterRegistry meters) {
        this.redis = redis;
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
            byte[][] lease = {Partition.ALL.get(0).key("census-lease")};
            if (redis.run(LuaScript.LEASE, lease, self, argument(LEASE.toMillis()))
                    .join()) {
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
