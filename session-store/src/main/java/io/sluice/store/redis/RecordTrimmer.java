package io.sluice.store.redis;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;

/** Keeps the records within their age and number, and has them give way to calls when Redis fills. One adapter at a time does it. */
public final class RecordTrimmer extends PeriodicWork {

    private static final Duration PERIOD = Duration.ofSeconds(5);

    /** Of {@code maxmemory}. It is below the share at which an alert fires. */
    private static final double MOST_MEMORY = 0.7;

    private static final int GIVEN_WAY = 1000;

    private final RecordStore records;
    private final long maxCount;
    private final Duration maxAge;
    private final Clock clock;
    private final Lease lease;
    private final boolean hasNetworks;
    private boolean mayHaveRecords = true;

    /** Without networks no records are written. It then stops once those from before have gone. */
    public RecordTrimmer(
            StoreConnection redis,
            RecordStore records,
            long maxCount,
            Duration maxAge,
            boolean hasNetworks,
            Clock clock) {
        super(redis, "sluice-records", PERIOD);
        this.records = records;
        this.maxCount = maxCount;
        this.maxAge = maxAge;
        this.hasNetworks = hasNetworks;
        this.clock = clock;
        lease = new Lease(redis, "records-lease", PERIOD.multipliedBy(3));
    }

    @Override
    void step() {
        mayHaveRecords = hasNetworks || (mayHaveRecords && records.count() > 0);
        if (mayHaveRecords && lease.take()) {
            trim();
        }
    }

    public void trim() {
        long count = records.count();
        for (int deleted = 1; count > 0 && deleted > 0; count -= deleted) {
            deleted = records.deleteOldest(
                    Math.max(count - maxCount, isRedisFilling() ? Math.min(GIVEN_WAY, count / 4 + 1) : 0),
                    clock.instant().minus(maxAge));
        }
    }

    /** Deletes some of the oldest records at once, for a call that Redis had no room for. False if there were none. */
    public boolean giveWay() {
        return hasNetworks && records.deleteOldest(GIVEN_WAY, Instant.EPOCH) > 0;
    }

    private boolean isRedisFilling() {
        return redis.infoOfPrimaries("memory").stream()
                .anyMatch(info -> info.thenApply(StoreMetrics::shareUsed)
                                .exceptionally(refused -> 0.0)
                                .join()
                        > MOST_MEMORY);
    }
}
