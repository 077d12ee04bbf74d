package io.sluice.pdf.timers;

import io.sluice.go.Octets;
import io.sluice.store.redis.DeadlineIndex;
import io.sluice.store.redis.Partition;
import io.sluice.store.redis.StoreConnection;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Notices when the store may have lost writes: a command failed, or a partition's data marker changed. Once the store has
 * been free of faults for a moment, it has every installed bearer checked against it.
 */
final class StoreFaultDetector {
    private static final long RECHECK_DELAY_NANOS = Duration.ofSeconds(1).toNanos();

    private final StoreConnection redis;
    private final DeadlineIndex deadlines;
    private final Runnable recheckAll;
    private final Map<Partition, Octets> dataMarkers = new ConcurrentHashMap<>();
    private long failuresSeen;
    private long lastFault = System.nanoTime() - Duration.ofDays(1).toNanos();
    private boolean recheckPending;

    StoreFaultDetector(StoreConnection redis, DeadlineIndex deadlines, Runnable recheckAll) {
        this.redis = redis;
        this.deadlines = deadlines;
        this.recheckAll = recheckAll;
    }

    void readAllMarkers() {
        Partition.ALL.forEach(this::hasLostData);
    }

    /** A server holds many partitions, so if one has lost its data all are read again, and the loss counts once. */
    CompletableFuture<?> checkMarker(Partition partition) {
        return hasLostData(partition).thenAccept(lost -> {
            if (lost) {
                readAllMarkers();
            }
        });
    }

    /** The time since the last fault. It also starts the check of the bearers, so it must be called often. */
    synchronized Duration update() {
        long failures = redis.failures();
        if (failures != failuresSeen || !redis.isReachable()) {
            failuresSeen = failures;
            noteFault();
        }
        long quiet = System.nanoTime() - lastFault;
        if (recheckPending && quiet > RECHECK_DELAY_NANOS) {
            recheckPending = false;
            recheckAll.run();
        }
        return Duration.ofNanos(quiet);
    }

    private CompletableFuture<Boolean> hasLostData(Partition partition) {
        return deadlines.dataMarker(partition).thenApply(marker -> {
            Octets last = dataMarkers.put(partition, marker);
            boolean lost = last != null && !last.equals(marker);
            if (lost) {
                noteFault();
            }
            return lost;
        });
    }

    private synchronized void noteFault() {
        lastFault = System.nanoTime();
        recheckPending = true;
    }
}
