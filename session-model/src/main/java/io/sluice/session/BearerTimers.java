package io.sluice.session;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The timers that end a bearer. Only their starts are stored; {@link TimerDurations} gives their lengths.
 *
 * @param releasedAt when the session was released
 * @param removedAt when a component on the bearer was removed
 * @param revocation set once it is decided that the bearer must go
 */
public record BearerTimers(
        @Nullable Instant releasedAt,
        @Nullable Instant removedAt,
        @Nullable RevocationReason revocation) {
    public static final BearerTimers NONE = new BearerTimers(null, null, null);

    /** When the first running timer runs out. */
    public @Nullable Instant deadline(TimerDurations timers) {
        if (revocation != null) {
            return null;
        }
        Instant release = releasedAt == null ? null : releasedAt.plus(timers.sessionRelease());
        Instant removal = removedAt == null ? null : removedAt.plus(timers.mediaRemoval());
        return release == null || (removal != null && removal.isBefore(release)) ? removal : release;
    }

    /** Why the bearer is revoked when {@link #deadline} comes. */
    public RevocationReason reasonAtDeadline(TimerDurations timers) {
        return releasedAt != null && releasedAt.plus(timers.sessionRelease()).equals(deadline(timers))
                ? RevocationReason.SESSION_RELEASE
                : RevocationReason.MEDIA_REMOVAL;
    }

    /** Sets the reason for revocation, unless there already is one. */
    public BearerTimers withRevocation(RevocationReason reason) {
        return revocation == null ? new BearerTimers(releasedAt, removedAt, reason) : this;
    }
}
