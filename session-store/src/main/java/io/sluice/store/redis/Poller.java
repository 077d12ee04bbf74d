package io.sluice.store.redis;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;

/** Visits every partition in turn, a few at a time, so that polling never comes as a burst. */
public final class Poller implements AutoCloseable {
    private static final Duration GAP = Duration.ofMillis(25);
    /** Each partition is visited about every 400 ms. */
    private static final int PARTITIONS_A_TURN = 8;

    private final ScheduledExecutorService thread;
    private final Function<Partition, CompletableFuture<Boolean>> visit;
    private final Set<Partition> busy = ConcurrentHashMap.newKeySet();
    private int next = ThreadLocalRandom.current().nextInt(Partition.COUNT);

    /**
     * Starts polling.
     *
     * @param visit completes with true if there is more to do at once. A partition has one visit at a time.
     */
    public Poller(String name, Function<Partition, CompletableFuture<Boolean>> visit) {
        this.visit = visit;
        thread = Background.thread(name);
        Background.repeat(thread, GAP, this::turn);
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }

    private void turn() {
        for (int i = 0; i < PARTITIONS_A_TURN; i++) {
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
                                Background.report(failure);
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
