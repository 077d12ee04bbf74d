package io.sluice.store.redis;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.springframework.context.SmartLifecycle;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;

/** Keeps the records within their age and number, and has them give way to calls when Redis fills. One adapter at a time does it. */
public final class RecordTrimmer implements SmartLifecycle {

    private static final Duration PERIOD = Duration.ofSeconds(5);

    /** Of {@code maxmemory}. It is below the share at which an alert fires. */
    private static final double MOST_MEMORY = 0.7;

    private static final int GIVEN_WAY = 1000;

    private final StoreConnection redis;
    private final RecordStore records;
    private final long maxCount;
    private final Duration maxAge;
    private final Clock clock;
    private final Lease lease;
    private final boolean hasNetworks;
    private volatile @Nullable ThreadPoolTaskScheduler thread;

    /** Without networks no records are written. It then stops once those from before have gone. */
    public RecordTrimmer(
            StoreConnection redis,
            RecordStore records,
            long maxCount,
            Duration maxAge,
            boolean hasNetworks,
            Clock clock) {
        this.redis = redis;
        this.records = records;
        this.maxCount = maxCount;
        this.maxAge = maxAge;
        this.hasNetworks = hasNetworks;
        this.clock = clock;
        lease = new Lease(redis, "records-lease", PERIOD.multipliedBy(3));
    }

    @Override
    public void start() {
        AtomicBoolean needed = new AtomicBoolean(true);
        thread = redis.repeat("sluice-records", PERIOD, () -> {
            if (needed.get() && !hasNetworks) {
                needed.set(records.count() > 0);
            }
            if (needed.get() && lease.take()) {
                trim();
            }
        });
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
