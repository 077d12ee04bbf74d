package io.sluice.service.metrics;

import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.stream.IntStream;

/** Timers with the buckets that all of Sluice's latency histograms share, so that replicas' histograms add up. */
public final class LatencyTimers {
    private static final Duration[] BUCKETS = IntStream.of(
                    100,
                    250,
                    500,
                    1000,
                    2500,
                    5000,
                    10_000,
                    25_000,
                    50_000,
                    100_000,
                    250_000,
                    500_000,
                    1_000_000,
                    2_500_000,
                    10_000_000)
            .mapToObj(micros -> Duration.ofNanos(micros * 1000L))
            .toArray(Duration[]::new);

    private LatencyTimers() {}

    public static Timer.Builder timer(String name, String description) {
        return Timer.builder(name).description(description).serviceLevelObjectives(BUCKETS);
    }
}
