package io.sluice.testing;

import static org.awaitility.Awaitility.await;

import java.time.Duration;
import org.awaitility.core.ConditionFactory;
import org.awaitility.core.ThrowingRunnable;

/** Waits on conditions, for long enough that a busy machine fails no test. */
public final class Patience {
    private Patience() {}

    public static ConditionFactory patiently() {
        return await().pollInSameThread()
                .dontCatchUncaughtExceptions()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(10))
                .atMost(Duration.ofSeconds(90));
    }

    public static void eventually(ThrowingRunnable assertion) {
        patiently().untilAsserted(assertion);
    }

    /** The time since a reading of {@link System#nanoTime}, for printing. */
    public static double secondsSince(long start) {
        return (System.nanoTime() - start) / 1e9;
    }
}
