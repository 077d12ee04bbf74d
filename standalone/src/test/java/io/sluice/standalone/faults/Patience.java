package io.sluice.standalone.faults;

import static org.awaitility.Awaitility.await;

import java.time.Duration;
import org.awaitility.core.ConditionFactory;
import org.awaitility.core.ThrowingRunnable;

/** Waits on conditions, for long enough that a busy machine fails no test. */
final class Patience {
    private Patience() {}

    static ConditionFactory patiently() {
        return await().pollInSameThread()
                .dontCatchUncaughtExceptions()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(20))
                .atMost(Duration.ofSeconds(90));
    }

    static void eventually(ThrowingRunnable assertion) {
        patiently().untilAsserted(assertion);
    }

    /** The time since a reading of {@link System#nanoTime}, for printing. */
    static double secondsSince(long start) {
        return (System.nanoTime() - start) / 1e9;
    }
}
