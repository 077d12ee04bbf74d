package io.sluice.system.faults;

import static io.sluice.testing.Polling.awaiting;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.session.Labels;
import io.sluice.standalone.client.PcscfClient;
import io.sluice.standalone.serve.RunningServices;
import io.sluice.testing.RedisBinary;
import io.sluice.testing.RedisCluster;
import io.sluice.testing.RedisGroup;
import io.sluice.testing.RedisProcess;
import io.sluice.testing.RedisSentinels;
import io.sluice.testing.RedisSetup;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Offers stream in while an operator moves the primary. Sluice does not wait for replicas, as is its default. */
class PlannedFailoverIT {
    @ParameterizedTest
    @EnumSource(RedisBinary.class)
    void aBareSentinelFailoverLosesNothingAcknowledgedHalfASecondAfterTheSwitch(RedisBinary binary) {
        try (RedisSentinels group = RedisSentinels.start(RedisSetup.of(binary));
                OfferStream offers = new OfferStream(group)) {
            RedisProcess old = group.primaries().get(0);
            group.startFailover();
            awaiting().until(() -> group.hasSwitchedFrom(old));
            long switched = System.nanoTime();

            awaiting()
                    .until(() -> offers.acknowledged.lastKey() - switched
                            > Duration.ofSeconds(1).toNanos());
            offers.stop();

            old.kill(); // What only it has is lost, and must not be found by asking it.
            List<Long> lost = offers.lost().stream()
                    .map(time -> Duration.ofNanos(time - switched).toMillis())
                    .toList();
            System.out.printf(
                    "SENTINEL FAILOVER, %s Redis: %d of %d offers lost, the last %s ms after the switch%n",
                    Labels.of(binary),
                    lost.size(),
                    offers.acknowledged.size(),
                    lost.isEmpty() ? "-" : Collections.max(lost));
            assertThat(lost)
                    .as("milliseconds from the switch to each lost offer")
                    .allMatch(millis -> millis <= 500);
        }
    }

    @ParameterizedTest
    @EnumSource(RedisBinary.class)
    void theRunbooksSentinelFailoverLosesNothing(RedisBinary binary) {
        assertLosesNothing(RedisSentinels.start(RedisSetup.of(binary)));
    }

    @ParameterizedTest
    @EnumSource(RedisBinary.class)
    void theRunbooksClusterFailoverLosesNothing(RedisBinary binary) {
        assertLosesNothing(RedisCluster.start(RedisSetup.of(binary).withReplicas(1)));
    }

    private static void assertLosesNothing(RedisGroup group) {
        try (group;
                OfferStream offers = new OfferStream(group)) {
            RedisProcess old = group.primaries().get(0);

            group.failOverAsPlanned(old);

            awaiting().until(() -> !old.isPrimary());
            offers.awaitMore();
            offers.stop();
            assertThat(offers.lost()).isEmpty();
        }
    }

    /** New sessions, one after another, through an adapter of its own. */
    private static final class OfferStream implements AutoCloseable {
        /** The sessions' ids by the time of their acknowledgment. */
        final ConcurrentSkipListMap<Long, String> acknowledged = new ConcurrentSkipListMap<>();

        private final RunningServices services;
        private final RetryingPcscf pcscf;
        private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor();

        OfferStream(RedisGroup group) {
            services = InProcessServices.adapterAndPdf(group.arguments());
            pcscf = new RetryingPcscf(services.rest());
            thread.scheduleWithFixedDelay(this::offer, 0, 5, TimeUnit.MILLISECONDS);
            awaitMore();
        }

        void awaitMore() {
            int goal = acknowledged.size() + 30;
            awaiting().until(() -> acknowledged.size() >= goal);
        }

        void stop() {
            thread.shutdown();
            awaiting().until(thread::isTerminated);
        }

        /** When each session that Redis no longer has was acknowledged. */
        List<Long> lost() {
            PcscfClient reader = new PcscfClient(services.rest(), null);
            return acknowledged.entrySet().stream()
                    .filter(offer -> awaiting()
                                    .until(
                                            () -> reader.get("/v1/sessions/" + offer.getValue())
                                                    .status(),
                                            status -> status != 503)
                            != 200)
                    .map(Map.Entry::getKey)
                    .toList();
        }

        @Override
        public void close() {
            thread.shutdownNow();
            services.close();
        }

        private void offer() {
            String id = UUID.randomUUID().toString();
            pcscf.post(id, "offer", VoiceCall.OFFER);
            acknowledged.put(System.nanoTime(), id);
        }
    }
}
