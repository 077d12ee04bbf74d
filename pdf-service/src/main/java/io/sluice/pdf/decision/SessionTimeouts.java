package io.sluice.pdf.decision;

import io.sluice.session.Bearer;
import io.sluice.session.PendingNotification;
import io.sluice.session.RecordDemand;
import io.sluice.session.Session;
import io.sluice.session.SessionEvent;
import io.sluice.session.TimerDurations;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Applies a session's timers. A timer that runs out only marks the bearer and notifies the PDF that holds it; that
 * PDF's {@link Reconciler} decides what to send.
 */
public final class SessionTimeouts {
    /** How long a released session is kept for a webhook that does not take its events, or for its record to be written. */
    private static final Duration WEBHOOK_WAIT = Duration.ofHours(1);
    /**
     * A bearer is removed when no PDF has acted on its notification for this long plus twice {@code pep-grace}: one
     * grace for the GGSN to reconnect, and one for it to resynchronize.
     */
    private static final Duration NOTIFICATION_MARGIN = Duration.ofSeconds(30);

    private SessionTimeouts() {}

    /** The session after every timer due by now has taken effect; null if it is to be deleted. */
    public static @Nullable Session apply(Session stored, TimerDurations timers, Instant now) {
        Session session = stored;
        if (!session.isReleased() && isDue(session.expires(), now)) {
            session = session.release("expiry", now)
                    .with(new SessionEvent(SessionEvent.Type.SESSION_EXPIRED, now, null, null, null, null));
        }
        for (Bearer bearer : session.bearers()) {
            session = apply(session, bearer, timers, now);
        }
        if (!isDue(session.expires(), now)) {
            return session;
        }
        if (session.bearers().isEmpty() && !awaitsWebhook(session, now) && !awaitsRecord(session, now)) {
            return null;
        }
        // The session is overdue, but something keeps it. A bearer is removed if no PDF answers this notification.
        return session.withExpiry(now.plus(Session.RETENTION_AFTER_RELEASE))
                .withBearers(bearer -> bearer.notification() == null ? bearer.needingReconciliation(now) : bearer);
    }

    private static Session apply(Session session, Bearer bearer, TimerDurations timers, Instant now) {
        if (isDue(bearer.timers().deadline(timers), now)) {
            return session.with(bearer.withRevocation(bearer.timers().reasonAtDeadline(timers), now));
        }
        PendingNotification notification = bearer.notification();
        if (notification == null || !isDue(notification.repeatAt(), now)) {
            return session;
        }
        return notification
                                .timeUnanswered()
                                .compareTo(timers.pepGrace().multipliedBy(2).plus(NOTIFICATION_MARGIN))
                        > 0
                ? BearerRemoval.remove(session, bearer, BearerRemoval.GGSN_GONE, now)
                : session.with(bearer.withNotification(notification.repeated(now)));
    }

    private static boolean awaitsWebhook(Session session, Instant now) {
        return session.history().undelivered().stream()
                .anyMatch(waiting -> !isDue(waiting.event().time().plus(WEBHOOK_WAIT), now));
    }

    private static boolean awaitsRecord(Session session, Instant now) {
        Instant released = session.tagged().get(Session.RELEASED_AT);
        return RecordDemand.isOwed(session) && released != null && !isDue(released.plus(WEBHOOK_WAIT), now);
    }

    private static boolean isDue(@Nullable Instant deadline, Instant now) {
        return deadline != null && !deadline.isAfter(now);
    }
}
