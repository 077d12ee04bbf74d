package io.sluice.pdf.decision;

import io.sluice.session.Bearer;
import io.sluice.session.Event;
import io.sluice.session.Session;
import io.sluice.session.Timers;
import io.sluice.session.Wake;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What the passing of time does to a session. A timer only marks a bearer and wakes its PDF; the {@link Reconciler} there
 * decides what to send.
 */
public final class Expiry {
    /** How long a released session is kept for a webhook that does not take its events. */
    private static final Duration WEBHOOK_PATIENCE = Duration.ofHours(1);
    /** Beyond the two graces that a reconnection and its resynchronization may take. */
    private static final Duration WAKE_PATIENCE = Duration.ofSeconds(30);

    private Expiry() {}

    /** The session once every timer due by now has taken effect; null when it is to be forgotten. */
    public static @Nullable Session apply(Session stored, Timers timers, Instant now) {
        Session session = stored;
        if (!session.isReleased() && isDue(session.expires(), now)) {
            session = session.release(now).with(new Event(Event.Type.SESSION_EXPIRED, now, null, null, null, null));
        }
        for (Bearer bearer : session.bearers()) {
            session = apply(session, bearer, timers, now);
        }
        if (!isDue(session.expires(), now)) {
            return session;
        }
        if (session.bearers().isEmpty() && !awaitsWebhook(session, now)) {
            return null;
        }
        // A bearer that outstays its session may have lost its connection's record too; a wake-up finds out.
        return session.expiring(now.plus(Session.LINGER))
                .withBearers(bearer -> bearer.wake() == null ? bearer.woken(now) : bearer);
    }

    private static Session apply(Session session, Bearer bearer, Timers timers, Instant now) {
        if (isDue(bearer.countdown().deadline(timers), now)) {
            return session.with(bearer.ended(bearer.countdown().expiry(timers), now));
        }
        Wake wake = bearer.wake();
        if (wake == null || !isDue(wake.next(), now)) {
            return session;
        }
        return wake.unanswered().compareTo(timers.pepGrace().multipliedBy(2).plus(WAKE_PATIENCE)) > 0
                ? Departures.remove(session, bearer, Departures.GGSN_GONE, now)
                : session.with(bearer.withWake(wake.repeated(now)));
    }

    private static boolean awaitsWebhook(Session session, Instant now) {
        return session.history().undelivered().stream()
                .anyMatch(waiting -> !isDue(waiting.event().time().plus(WEBHOOK_PATIENCE), now));
    }

    private static boolean isDue(@Nullable Instant deadline, Instant now) {
        return deadline != null && !deadline.isAfter(now);
    }
}
