package io.sluice.session;

import java.time.Duration;
import java.time.Instant;
import java.util.stream.IntStream;

/**
 * The duty to tell a bearer's PDF that its session has changed. It is stored with the change, and repeated until that
 * PDF clears it, so a lost wake-up only delays a decision.
 */
public record Wake(Instant since, Instant next, int repeats) {
    private static final int LONGEST_GAP_SECONDS = 8;

    static Wake first(Instant now) {
        return new Wake(now, now.plusSeconds(gap(0)), 0);
    }

    public Wake repeated(Instant now) {
        return new Wake(since, now.plusSeconds(gap(repeats + 1)), repeats + 1);
    }

    /** How long it has gone unanswered, counted in repeats so that time without Redis does not count. */
    public Duration unanswered() {
        return Duration.ofSeconds(
                IntStream.rangeClosed(0, repeats).mapToLong(Wake::gap).sum());
    }

    private static long gap(int repeats) {
        return Math.min(repeats + 1, LONGEST_GAP_SECONDS);
    }
}
