package io.sluice.pdf.decision;

import io.sluice.go.DeleteReason;
import io.sluice.go.Handle;
import io.sluice.session.Bearer;
import io.sluice.session.BearerDemand;
import io.sluice.session.BearerLoss;
import io.sluice.session.ConnectionId;
import io.sluice.session.Labels;
import io.sluice.session.LadderStep;
import io.sluice.session.RevocationReason;
import io.sluice.session.Session;
import io.sluice.session.SessionEvent;
import java.time.Instant;
import java.util.Map;

/** Removes or revokes a bearer in a session, and adds the one event that tells the P-CSCF. */
public final class BearerRemoval {
    /** The GGSN's connection stayed away, or it came back without the bearer. */
    public static final String GGSN_GONE = BearerLoss.GGSN_GONE;
    /** A modification took the session off the bearer. */
    static final String UNBOUND = "unbound";

    private BearerRemoval() {}

    /** Treats all the bearers of an ended connection as deleted. */
    public static Session removeAll(Session session, ConnectionId connection, Instant now) {
        Session rest = session;
        for (Bearer bearer : session.bearers()) {
            if (bearer.connection().equals(connection)) {
                rest = remove(rest, bearer, GGSN_GONE, now);
            }
        }
        return rest;
    }

    /** Carries out the DRQs that a GGSN sent after reconnecting, for handles that it had not yet repeated. */
    public static Session deleteUnrepeated(
            Session session, ConnectionId newest, Map<Handle, DeleteReason> deletes, Instant now) {
        Session rest = session;
        for (Bearer bearer : session.bearers()) {
            DeleteReason reason = deletes.get(new Handle(bearer.handle()));
            if (reason != null
                    && bearer.connection().pep().equals(newest.pep())
                    && bearer.connection().epoch() < newest.epoch()) {
                rest = delete(rest, bearer, reason, now);
            }
        }
        return rest;
    }

    /** Carries out a DRQ. */
    static Session delete(Session session, Bearer bearer, DeleteReason reason, Instant now) {
        String label = Labels.of(reason);
        return remove(
                session.with(new LadderStep(now, LadderStep.Kind.DELETE, label).about(Labels.hex(bearer.handle()))),
                bearer,
                label,
                now);
    }

    static Session remove(Session session, Bearer bearer, String reason, Instant now) {
        Session rest = session.without(bearer, now);
        if (bearer.state() == Bearer.State.REVOKED
                || (bearer.state() == Bearer.State.PENDING && reason.equals(UNBOUND))) {
            return rest;
        }
        return rest.with(
                bearer.timers().revocation() == RevocationReason.SUPERSEDED
                        ? SessionEvent.of(
                                SessionEvent.Type.BEARER_REVOKED, bearer, RevocationReason.SUPERSEDED.label(), now)
                        : SessionEvent.of(SessionEvent.Type.BEARER_RELEASED, bearer, reason, now));
    }

    static Session revoke(Session session, Bearer bearer, RevocationReason why, Instant now) {
        Bearer revoked = bearer.withRevocation(why, now)
                .withState(Bearer.State.REVOKED, bearer.charging())
                .withNotification(null);
        Session marked = session.with(revoked);
        if (bearer.state() == Bearer.State.REVOKED) {
            return marked;
        }
        Session told = marked.with(
                        new LadderStep(now, LadderStep.Kind.REVOCATION, why.label()).about(Labels.hex(bearer.handle())))
                .with(SessionEvent.of(SessionEvent.Type.BEARER_REVOKED, bearer, why.label(), now));
        return why == RevocationReason.DECISION_FAILED && bearer.state() != Bearer.State.PENDING
                ? BearerDemand.revoked(told, bearer, now)
                : told;
    }
}
