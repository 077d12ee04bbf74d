package io.sluice.store.redis;

import static io.sluice.testing.Polling.eventually;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.store.redis.PartitionPoller.Found;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.Supplier;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Counts visits in rounds, which a partition that is always waiting marks off. */
class PartitionPollerTest {
    private static final Duration PERIOD = Duration.ofMillis(32);
    private static final Partition WAITING = Partition.ALL.get(0);
    private static final Partition OTHER = Partition.ALL.get(1);

    private final AtomicIntegerArray visits = new AtomicIntegerArray(Partition.COUNT);

    @AutoClose
    private PartitionPoller poller;

    @Test
    void anEmptyPartitionIsLeftAloneUntilItIsWatched() {
        poll(() -> completedFuture(Found.EMPTY));
        awaitRounds(10);
        assertThat(visitsOf(OTHER)).isEqualTo(1);

        poller.watch(OTHER);

        awaitRounds(10);
        assertThat(visitsOf(OTHER)).isEqualTo(2);
    }

    @Test
    void aPartitionWhoseVisitFailedIsVisitedInEachRound() {
        poll(() -> failedFuture(new StoreException("timed out", null)));

        awaitRounds(10);

        assertThat(visitsOf(OTHER)).isGreaterThanOrEqualTo(9);
    }

    @Test
    void aPartitionWithMoreDueIsDrainedEvenIfItEndsEmpty() {
        poll(() -> completedFuture(visitsOf(OTHER) < 1000 ? Found.MORE : Found.EMPTY));

        eventually(() -> assertThat(visitsOf(OTHER)).isEqualTo(1000));

        assertThat(visitsOf(WAITING)).isLessThan(1000);
    }

    @Test
    void aPartitionHasOneVisitAtATime() {
        poll(CompletableFuture::new);

        awaitRounds(10);

        assertThat(visitsOf(OTHER)).isEqualTo(1);
    }

    private void poll(Supplier<CompletableFuture<Found>> foundInOther) {
        poller = new PartitionPoller("test", PERIOD, partition -> {
            visits.incrementAndGet(partition.number());
            return partition.equals(OTHER) ? foundInOther.get() : completedFuture(Found.WAITING);
        });
    }

    private void awaitRounds(int rounds) {
        int end = visitsOf(WAITING) + rounds;
        eventually(() -> assertThat(visitsOf(WAITING)).isGreaterThanOrEqualTo(end));
    }

    private int visitsOf(Partition partition) {
        return visits.get(partition.number());
    }
}
