package io.sluice.session;

import java.time.Duration;
import java.time.Instant;
import java.util.stream.IntStream;

/**
 * The duty to tell a bearer's PDF that its session has changed. It is stored with the change, and repeated until that
 * PDF clears it, so a lost wake-up only delays a decision.
 */
public record PendingNotification(Instant changedAt, Instant repeatAt, int repeats) {
    private static final int LONGEST_GAP_SECONDS = 8;

    static PendingNotification first(Instant now) {
        return new PendingNotification(now, now.plusSeconds(gapSeconds(0)), 0);
    }

    public PendingNotification repeated(Instant now) {
        return new PendingNotification(changedAt, now.plusSeconds(gapSeconds(repeats + 1)), repeats + 1);
    }

    /** How long it has gone unanswered, counted in repeats so that time without Redis does not count. */
    public Duration timeUnanswered() {
        return Duration.ofSeconds(IntStream.rangeClosed(0, repeats)
                .mapToLong(PendingNotification::gapSeconds)
                .sum());
    }

    private static long gapSeconds(int repeats) {
        return Math.min(repeats + 1, LONGEST_GAP_SECONDS);
    }
}
