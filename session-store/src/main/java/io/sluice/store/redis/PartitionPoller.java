package io.sluice.store.redis;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;

/**
 * Visits every partition in turn, a few at a time, so that polling never comes as a burst. A partition that was found
 * empty is visited only now and then, until someone asks for it to be watched.
 */
public final class PartitionPoller implements AutoCloseable {
    private static final int PARTITIONS_PER_RUN = 4;

    /** Neighbors in the order of visits lie far apart, and so on different shards. Any odd number reaches them all. */
    private static final int STRIDE = 49;

    private static final Duration EMPTY_PERIOD = Duration.ofSeconds(16);

    private final ThreadPoolTaskScheduler thread;
    private final Function<Partition, CompletableFuture<Found>> visit;
    private final Set<Partition> busy = ConcurrentHashMap.newKeySet();
    private final Set<Partition> watched = ConcurrentHashMap.newKeySet();
    private final long roundsBetweenEmptyVisits;
    private long turn = ThreadLocalRandom.current().nextInt(Partition.COUNT);

    /** What a visit left in its partition. */
    public enum Found {
        /** More is due, so the partition is visited again at once. */
        MORE,
        /** Something may come due, so the partition is visited in each round. */
        WAITING,
        /** The partition is visited about every 16 s, until {@link #watch} is called for it. */
        EMPTY
    }

    /**
     * Starts polling. A partition has one visit at a time.
     *
     * @param period the time for one round of all partitions
     */
    public PartitionPoller(String name, Duration period, Function<Partition, CompletableFuture<Found>> visit) {
        this.visit = visit;
        roundsBetweenEmptyVisits = Math.max(1, EMPTY_PERIOD.dividedBy(period));
        watched.addAll(Partition.ALL);
        thread = Schedulers.repeat(
                name, period.dividedBy(Partition.COUNT / PARTITIONS_PER_RUN), this::visitNextPartitions);
    }

    /** Has the partition visited in its next turn, because something has been written to it. */
    public void watch(Partition partition) {
        watched.add(partition);
    }

    @Override
    public void close() {
        thread.shutdown();
    }

    private void visitNextPartitions() {
        for (int i = 0; i < PARTITIONS_PER_RUN; i++, turn++) {
            Partition partition = Partition.ALL.get((int) (turn * STRIDE % Partition.COUNT));
            boolean isItsRound = (turn / Partition.COUNT + partition.number()) % roundsBetweenEmptyVisits == 0;
            if ((isItsRound || watched.contains(partition)) && busy.add(partition)) {
                visit(partition);
            }
        }
    }

    private void visit(Partition partition) {
        watched.remove(partition); // Before the visit, so that a call of watch during it is not lost.
        completedFuture(partition).thenCompose(visit).whenComplete((found, failure) -> {
            if (failure != null) {
                Schedulers.report(failure);
            }
            if (found != Found.EMPTY) {
                watched.add(partition);
            }
            if (found == Found.MORE) {
                thread.execute(() -> visit(partition));
            } else {
                busy.remove(partition);
            }
        });
    }
}
