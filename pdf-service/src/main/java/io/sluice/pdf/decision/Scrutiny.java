package io.sluice.pdf.decision;

import io.sluice.go.Refusal;
import io.sluice.session.Session;
import io.sluice.session.media.ClassedFlow;
import io.sluice.session.media.FlowId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The grounds for refusing a request (TS 29.207 4.3.2.3, 5.2.1.1), in the order in which they are checked. */
final class Scrutiny {
    private Scrutiny() {}

    /** Null if there is none. */
    static @Nullable Denial objection(Turn turn, Input.Request request) {
        if (request.flaw() != null) {
            return Denial.failure(request.flaw());
        }
        List<Session> sessions = new ArrayList<>(request.asked().size());
        for (Input.Asked asked : request.asked()) {
            Session session = turn.issuer(asked.token());
            if (session == null || session.isReleased()) {
                return Denial.noSession(session == null ? asked.fault() : "session " + session.id() + " is released");
            }
            sessions.add(session);
        }
        Claim claim = turn.claim;
        if (turn.isRevoked()) {
            return Denial.noSession("the handle has been revoked");
        }
        if (claim != null && request.asked().stream().noneMatch(asked -> claim.has(asked.token()))) {
            return Denial.noSession("the modification keeps none of the handle's tokens");
        }
        for (Session session : sessions) {
            if (!session.media().answered()) {
                return Denial.failure("session " + session.id() + " has no answer yet");
            }
        }
        return objectionToFlows(request.asked(), sessions);
    }

    private static @Nullable Denial objectionToFlows(List<Input.Asked> asked, List<Session> sessions) {
        boolean filtered = false;
        for (int i = 0; i < asked.size(); i++) {
            for (FlowId id : asked.get(i).flows()) {
                ClassedFlow found = sessions.get(i).media().flow(id);
                if (found == null) {
                    return Denial.noSession("session " + sessions.get(i).id() + " has no live flow " + id);
                }
                filtered |= !found.flow().uplink().gates().isEmpty()
                        || !found.flow().downlink().gates().isEmpty();
            }
        }
        for (int i = 0; i < asked.size(); i++) {
            String breach = breach(sessions.get(i), asked.get(i).flows(), asked.size());
            if (breach != null) {
                return new Denial(Refusal.INVALID_BUNDLING, breach);
            }
        }
        return filtered ? null : Denial.failure("the flows have no filter in either direction");
    }

    /** A group keeps its bearer to itself (RFC 3524 2); part of a group alone is allowed. */
    private static @Nullable String breach(Session session, List<FlowId> flows, int sessionsOnBearer) {
        for (List<Integer> group : session.media().groups()) {
            if (flows.stream().anyMatch(flow -> group.contains(flow.component()))) {
                Optional<FlowId> outsider = flows.stream()
                        .filter(flow -> !group.contains(flow.component()))
                        .findFirst();
                if (outsider.isPresent() || sessionsOnBearer > 1) {
                    return "group " + group + " of session " + session.id() + " may not share a bearer with "
                            + outsider.map(flow -> "component " + flow.component())
                                    .orElse("another session");
                }
            }
        }
        return null;
    }
}
