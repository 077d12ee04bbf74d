package io.sluice.pdf.decision;

import io.sluice.session.Bearer;
import io.sluice.session.Ending;
import io.sluice.session.Event;
import io.sluice.session.Link;
import io.sluice.session.Session;
import io.sluice.session.Step;
import java.time.Instant;

/** How a bearer leaves a session, with the one event that tells the P-CSCF. */
public final class Departures {
    /** The GGSN's connection stayed away, or it came back without the bearer. */
    public static final String GGSN_GONE = "ggsn-gone";
    /** A modification took the session off the bearer. */
    static final String UNBOUND = "unbound";

    private Departures() {}

    /** Treats all the bearers of an ended connection as deleted. */
    public static Session removeAll(Session session, Link link, Instant now) {
        Session rest = session;
        for (Bearer bearer : session.bearers()) {
            if (bearer.link().equals(link)) {
                rest = remove(rest, bearer, GGSN_GONE, now);
            }
        }
        return rest;
    }

    static Session remove(Session session, Bearer bearer, String reason, Instant now) {
        Session rest = session.without(bearer, now);
        if (bearer.state() == Bearer.State.REVOKED
                || (bearer.state() == Bearer.State.PENDING && reason.equals(UNBOUND))) {
            return rest;
        }
        return rest.with(
                bearer.countdown().ending() == Ending.SUPERSEDED
                        ? Event.of(Event.Type.BEARER_REVOKED, bearer, Ending.SUPERSEDED.reason(), now)
                        : Event.of(Event.Type.BEARER_RELEASED, bearer, reason, now));
    }

    static Session revoke(Session session, Bearer bearer, Ending why, Instant now) {
        Bearer revoked = bearer.ended(why, now)
                .withState(Bearer.State.REVOKED, bearer.charging())
                .withWake(null);
        Session marked = session.with(revoked);
        return bearer.state() == Bearer.State.REVOKED
                ? marked
                : marked.with(new Step(now, Step.Kind.REVOCATION, why.reason()))
                        .with(Event.of(Event.Type.BEARER_REVOKED, bearer, why.reason(), now));
    }
}
