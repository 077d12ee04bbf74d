package io.sluice.adapter.webhook;

import java.time.Duration;
import java.util.Random;

/** How long to wait before trying an event again. */
final class Backoff {
    private static final long FIRST_MILLIS = 250;
    private static final long LONGEST_MILLIS = 30_000;
    private static final int MOST_DOUBLINGS = 7;

    private Backoff() {}

    /** Doubles with each failure. Up to a quarter is taken off, so that sessions which failed together drift apart. */
    static Duration after(int failures, Random random) {
        long millis = Math.min(FIRST_MILLIS << Math.min(Math.max(failures - 1, 0), MOST_DOUBLINGS), LONGEST_MILLIS);
        return Duration.ofMillis(millis - random.nextLong(millis / 4));
    }
}
