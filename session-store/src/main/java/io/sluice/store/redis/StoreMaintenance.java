package io.sluice.store.redis;

import static io.sluice.store.redis.LuaScript.argument;

import io.micrometer.core.instrument.MeterRegistry;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;

/** The work on the whole store that one process at a time does, under a lease: counting it, and sweeping it. */
public final class StoreMaintenance {
    private static final Duration PERIOD = Duration.ofSeconds(2);
    private static final Duration LEASE = PERIOD.multipliedBy(3);

    private final StoreConnection redis;
    private final StoreMetrics metrics;
    private final IndexSweeper sweeper;
    private final byte[] self = argument(new SecureRandom().nextLong());

    public StoreMaintenance(StoreConnection redis, Clock clock, MeterRegistry meters) {
        this.redis = redis;
        metrics = new StoreMetrics(redis, meters);
        sweeper = new IndexSweeper(redis, clock, meters);
        redis.repeat("sluice-maintenance", PERIOD, this::run);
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
