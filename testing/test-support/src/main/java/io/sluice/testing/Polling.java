package io.sluice.testing;

import static org.awaitility.Awaitility.await;

import java.time.Duration;
import org.awaitility.core.ConditionFactory;
import org.awaitility.core.ThrowingRunnable;

/** Waits on conditions, for long enough that a busy machine fails no test. */
public final class Polling {
    private Polling() {}

    public static ConditionFactory awaiting() {
        return await().pollInSameThread()
                .dontCatchUncaughtExceptions()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(10))
                .atMost(Duration.ofSeconds(90));
    }

    public static void eventually(ThrowingRunnable assertion) {
        awaiting().untilAsserted(assertion);
    }

    /** The time since a reading of {@link System#nanoTime}, for printing. */
    public static double secondsSince(long start) {
        return (System.nanoTime() - start) / 1e9;
    }
}
