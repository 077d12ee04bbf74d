package io.sluice.store.redis;

import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;

/** The work on the whole store that one process at a time does, under a lease: counting it, and sweeping it. */
public final class StoreMaintenance extends PeriodicWork {
    private static final Duration PERIOD = Duration.ofSeconds(2);

    private final StoreMetrics metrics;
    private final IndexSweeper sweeper;
    private final Lease lease;

    public StoreMaintenance(StoreConnection redis, SessionStore store, Clock clock, MeterRegistry meters) {
        super(redis, "sluice-maintenance", PERIOD);
        lease = new Lease(redis, "census-lease", PERIOD.multipliedBy(3));
        metrics = new StoreMetrics(redis, meters);
        sweeper = new IndexSweeper(redis, store, clock, meters);
    }

    @Override
    void step() {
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
