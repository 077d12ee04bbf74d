package io.sluice.session;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How near a bearer is to its end. Timers are stored by their start; the PDF's settings give their length.
 *
 * @param released when the session was released
 * @param removed when a component on the bearer was removed
 * @param ending set once the end is decided
 */
public record Countdown(
        @Nullable Instant released,
        @Nullable Instant removed,
        @Nullable Ending ending) {
    public static final Countdown NONE = new Countdown(null, null, null);

    /** When the first running timer runs out. */
    public @Nullable Instant deadline(Timers timers) {
        if (ending != null) {
            return null;
        }
        Instant release = released == null ? null : released.plus(timers.sessionRelease());
        Instant removal = removed == null ? null : removed.plus(timers.mediaRemoval());
        return release == null || (removal != null && removal.isBefore(release)) ? removal : release;
    }

    /** The ending that the timer of {@link #deadline} stands for. */
    public Ending expiry(Timers timers) {
        return released != null && released.plus(timers.sessionRelease()).equals(deadline(timers))
                ? Ending.SESSION_RELEASE
                : Ending.MEDIA_REMOVAL;
    }

    /** The first ending stands. */
    public Countdown ended(Ending why) {
        return ending == null ? new Countdown(released, removed, why) : this;
    }
}
