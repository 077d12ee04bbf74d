package io.sluice.session;

import java.time.Duration;
import java.time.Instant;
import java.util.stream.IntStream;

/**
 * Marks a bearer whose PDF has yet to act on a change of the session. The mark is stored with the change, and the
 * notification is repeated until that PDF clears the mark. A lost notification therefore only delays a decision.
 *
 * @param repeatAt when the PDF is notified again
 */
public record PendingNotification(Instant changedAt, Instant repeatAt, int repeats) {
    /** The longest time from one notification to its repeat. */
    public static final Duration LONGEST_GAP = Duration.ofSeconds(8);

    static PendingNotification first(Instant now) {
        return new PendingNotification(now, now.plusSeconds(gapSeconds(0)), 0);
    }

    public PendingNotification repeated(Instant now) {
        return new PendingNotification(changedAt, now.plusSeconds(gapSeconds(repeats + 1)), repeats + 1);
    }

    /** How long the PDF has not acted. It is counted in repeats, so that an outage of Redis does not count. */
    public Duration timeUnanswered() {
        return Duration.ofSeconds(IntStream.rangeClosed(0, repeats)
                .mapToLong(PendingNotification::gapSeconds)
                .sum());
    }

    private static long gapSeconds(int repeats) {
        return Math.min(repeats + 1L, LONGEST_GAP.toSeconds());
    }
}
