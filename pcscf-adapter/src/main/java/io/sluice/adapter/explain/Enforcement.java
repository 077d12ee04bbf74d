package io.sluice.adapter.explain;

import io.sluice.session.Bearer;
import io.sluice.session.ConnectionId;
import io.sluice.session.Session;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Says whether what a session authorizes is in force on each of its bearers.
 *
 * @param connected the open connections among those that {@link #connectionsToCheck} names
 */
public record Enforcement(Set<ConnectionId> connected) {

    public static final Enforcement NO_CONNECTIONS = new Enforcement(Set.of());

    /** The connections on which it depends whether a bearer is in force. */
    public static Set<ConnectionId> connectionsToCheck(Session session) {
        Set<ConnectionId> connections = new HashSet<>();
        for (Bearer bearer : session.bearers()) {
            if (storedCause(bearer) == null) {
                connections.add(bearer.connection());
            }
        }
        return connections;
    }

    public boolean isInForce(Bearer bearer) {
        return whyNotInForce(bearer) == null;
    }

    boolean isAway(Bearer bearer) {
        return storedCause(bearer) == null && !connected.contains(bearer.connection());
    }

    /** Null if the GGSN has carried out the last decision, and is connected. */
    public @Nullable String whyNotInForce(Bearer bearer) {
        String cause = storedCause(bearer);
        return cause != null || connected.contains(bearer.connection()) ? cause : "its GGSN is away";
    }

    private static @Nullable String storedCause(Bearer bearer) {
        if (bearer.displayedState() == Bearer.State.REVOKED) {
            return "it is revoked";
        } else if (bearer.notification() != null) {
            return "the session has changed, and its GGSN has not been told yet";
        } else if (bearer.lastDecision() == Bearer.LastDecision.FAILED) {
            return "its GGSN did not carry out the last decision";
        }
        return bearer.state() == Bearer.State.PENDING || bearer.lastDecision() == Bearer.LastDecision.AWAITED
                ? "its GGSN has yet to report on the last decision"
                : null;
    }
}
