package io.sluice.session;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Ends a call whose bearers have all been lost or gone for a time. When that began follows from the session's events.
 *
 * @param notBefore loss before this time does not count
 */
public record BearerLoss(Duration after, Instant notBefore) {

    /** The reason of a bearer's release when its GGSN only stayed away, which says nothing of the call. */
    public static final String GGSN_GONE = "ggsn-gone";

    /** The reason of the event, and the cause in the record. */
    public static final String CAUSE = "bearer-loss";

    /** When the call will have been without a bearer for long enough; null while it has one, or is not to be ended. */
    public static @Nullable Instant deadline(Session session) {
        BearerLoss timer = session.tagged().get(Session.BEARER_LOSS);
        if (timer == null || session.isReleased()) {
            return null;
        }
        List<Bearer> live = session.bearers().stream().filter(Bearer::isLive).toList();
        // A bearer that is gone from the Linux gateway is asked for again.
        if (!live.stream().allMatch(bearer -> bearer.state() == Bearer.State.LOST) || BearerDemand.isUnmet(session)) {
            return null;
        }
        return session.eventsOfThisCall()
                .filter(event -> event.type() == SessionEvent.Type.BEARER_LOST
                        || event.type() == SessionEvent.Type.BEARER_RELEASED
                        || event.type() == SessionEvent.Type.BEARER_REVOKED)
                .reduce((earlier, later) -> later)
                .filter(last -> !GGSN_GONE.equals(last.reason()))
                .map(last -> Collections.max(List.of(last.time(), timer.notBefore, lastRequest(session)))
                        .plus(timer.after))
                .orElse(null);
    }

    public static boolean isDue(Session session, Instant now) {
        Instant deadline = deadline(session);
        return deadline != null && !deadline.isAfter(now);
    }

    /** Acts on a timer that is due. A GGSN that is away could not have reported a recovery, so the time then starts again. */
    public static Session expire(Session session, boolean ggsnsConnected, Instant now) {
        BearerLoss timer = session.tagged().get(Session.BEARER_LOSS);
        if (timer == null || !isDue(session, now)) {
            return session;
        } else if (!ggsnsConnected) {
            return session.with(session.tagged().with(Session.BEARER_LOSS, new BearerLoss(timer.after, now)));
        } else if (session.tagged().get(Session.UNENFORCED) != null) {
            return session.with(session.tagged().with(Session.BEARER_LOSS, null));
        }
        return session.end(
                CAUSE, "the call's bearers have all been lost or gone for " + timer.after.toSeconds() + " s", now);
    }

    /** A GGSN that reconnects repeats its request, and only then can report that the bearer has recovered. */
    private static Instant lastRequest(Session session) {
        return session.history().steps().stream()
                .filter(step -> step.kind() == LadderStep.Kind.REQUEST)
                .map(LadderStep::time)
                .max(Comparator.naturalOrder())
                .orElse(Instant.EPOCH);
    }

    static BearerLoss parse(String text) {
        String[] words = text.split(" ", -1);
        return new BearerLoss(
                Duration.ofMillis(Long.parseLong(words[0])), Instant.ofEpochMilli(Long.parseLong(words[1])));
    }

    String text() {
        return after.toMillis() + " " + notBefore.toEpochMilli();
    }
}
