package io.sluice.adapter.network;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.adapter.rest.TestAdapter;
import io.sluice.testing.RedisCluster;
import io.sluice.testing.TestRedis;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Two adapters offer calls at the same moment to a network that has one place. */
class AdmissionRaceIT {

    private static final String[] NETWORK = {
        "--sluice.networks.lan.addresses=10.0.0.0/8",
        "--sluice.networks.lan.uplink=150000",
        "--spring.data.redis.timeout=30s"
    };
    private static final int ROUNDS = 100;
    private static final int CALLERS = 8;

    @Test
    void exactlyOneCallGetsTheLastPlace() throws Exception {
        try (TestRedis redis = TestRedis.start()) {
            race(redis.arguments());
        }
    }

    @Test
    void exactlyOneCallGetsTheLastPlaceOnACluster() throws Exception {
        try (RedisCluster redis = RedisCluster.start()) {
            race(redis.arguments());
        }
    }

    private static void race(List<String> redis) throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(CALLERS);
        CyclicBarrier together = new CyclicBarrier(CALLERS);
        try (TestAdapter one = new TestAdapter(redis, NETWORK);
                TestAdapter other = new TestAdapter(redis, NETWORK)) {
            for (int round = 0; round < ROUNDS; round++) {
                String prefix = "r" + round + "-";
                List<Integer> statuses = new ArrayList<>();
                for (Future<Integer> status : threads.invokeAll(IntStream.range(0, CALLERS)
                        .<Callable<Integer>>mapToObj(i -> () -> {
                            String ue = "10.0.0." + (i + 1);
                            together.await();
                            return (i % 2 == 0 ? one : other)
                                    .post(
                                            prefix + i + "/offer",
                                            "from",
                                            "ue",
                                            "ue",
                                            ue,
                                            "sdp",
                                            AdmissionControlTest.sdp(ue, "m=audio 4000 RTP/AVP 0"))
                                    .status();
                        })
                        .toList())) {
                    statuses.add(status.get());
                }

                assertThat(statuses).containsOnly(201, 403).containsOnlyOnce(201);
                (round % 2 == 0 ? one : other).post(prefix + statuses.indexOf(201) + "/release");
            }
        } finally {
            threads.shutdown();
        }
    }
}
