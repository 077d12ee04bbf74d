package io.sluice.session;

import java.util.List;
import java.util.Objects;

/** Says when a session's record is to be written. It is owed from the call's end until it is among the session's events. */
public final class RecordDemand {

    private RecordDemand() {}

    public static boolean isOwed(Session session) {
        return session.isReleased() && session.tagged().get(Session.WANTS_RECORD) != null;
    }

    /** The counts of a gateway are final only once it has closed the gates. */
    public static boolean isDue(Session session) {
        return isOwed(session)
                && (!needsCounts(session)
                        || session.bearers().stream()
                                .allMatch(bearer -> bearer.state() != Bearer.State.REVOKED
                                        && bearer.notification() == null
                                        && bearer.lastDecision() != Bearer.LastDecision.AWAITED));
    }

    public static boolean needsCounts(Session session) {
        return session.tagged().get(Session.GATEWAY_UE) != null
                && !(session.bearers().isEmpty() && gcids(session).isEmpty());
    }

    /** Those of all the bearers that the call has had, in hex. */
    public static List<String> gcids(Session session) {
        return session.eventsOfThisCall()
                .map(SessionEvent::charging)
                .filter(Objects::nonNull)
                .map(charging -> Labels.hex(charging.gcid()))
                .distinct()
                .toList();
    }
}
