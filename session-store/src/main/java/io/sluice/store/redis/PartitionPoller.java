package io.sluice.store.redis;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;

/** Visits every partition in turn, a few at a time, so that polling never comes as a burst. */
public final class PartitionPoller implements AutoCloseable {
    private static final Duration GAP = Duration.ofMillis(25);
    /** Each partition is visited about every 400 ms. */
    private static final int PARTITIONS_PER_RUN = 8;

    private final ThreadPoolTaskScheduler thread;
    private final Function<Partition, CompletableFuture<Boolean>> visit;
    private final Set<Partition> busy = ConcurrentHashMap.newKeySet();
    private int next = ThreadLocalRandom.current().nextInt(Partition.COUNT);

    /**
     * Starts polling.
     *
     * @param visit completes with true if there is more to do at once. A partition has one visit at a time.
     */
    public PartitionPoller(String name, Function<Partition, CompletableFuture<Boolean>> visit) {
        this.visit = visit;
        thread = Schedulers.repeat(name, GAP, this::visitNextPartitions);
    }

    @Override
    public void close() {
        thread.shutdown();
    }

    private void visitNextPartitions() {
        for (int i = 0; i < PARTITIONS_PER_RUN; i++) {
            Partition partition = Partition.ALL.get(next);
            next = (next + 1) % Partition.COUNT;
            if (busy.add(partition)) {
                visit(partition);
            }
        }
    }

    private void visit(Partition partition) {
        completedFuture(partition)
                .thenCompose(visit)
                .whenCompleteAsync(
                        (more, failure) -> {
                            if (failure != null) {
                                Schedulers.report(failure);
                            }
                            if (failure == null && more) {
                                visit(partition);
                            } else {
                                busy.remove(partition);
                            }
                        },
                        thread);
    }
}
