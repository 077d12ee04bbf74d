package io.sluice.pdf.decision;

import io.sluice.go.FlowId;
import io.sluice.go.Refusal;
import io.sluice.session.Session;
import io.sluice.session.media.AuthorizedFlow;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The grounds for refusing a request (TS 29.207 4.3.2.3, 5.2.1.1), in the order in which they are checked. */
final class RequestValidator {
    private RequestValidator() {}

    /** Why the request must be refused; null if it may be granted. */
    static @Nullable RequestRefusal validate(DecisionContext context, HandleInput.AuthorizationRequest request) {
        if (request.defect() != null) {
            return RequestRefusal.failure(request.defect());
        }
        List<Session> sessions = new ArrayList<>(request.bindings().size());
        for (HandleInput.RequestedBinding requested : request.bindings()) {
            Session session = context.sessionOfToken(requested.token());
            if (session == null || session.isReleased()) {
                return RequestRefusal.noSession(
                        session == null ? requested.whyUnknown() : "session " + session.id() + " is released");
            }
            sessions.add(session);
        }

        if (context.isRevoked()) {
            return RequestRefusal.noSession("the handle has been revoked");
        }
        if (context.isAuthorized()
                && request.bindings().stream()
                        .noneMatch(requested -> context.bindings().has(requested.token()))) {
            return RequestRefusal.noSession("the modification keeps none of the handle's tokens");
        }
        for (Session session : sessions) {
            if (!session.media().answered()) {
                return RequestRefusal.failure("session " + session.id() + " has no answer yet");
            }
        }
        return validateFlows(request.bindings(), sessions);
    }

    private static @Nullable RequestRefusal validateFlows(
            List<HandleInput.RequestedBinding> asked, List<Session> sessions) {
        boolean filtered = false;
        for (int i = 0; i < asked.size(); i++) {
            for (FlowId id : asked.get(i).flows()) {
                AuthorizedFlow found = sessions.get(i).media().flow(id);
                if (found == null) {
                    return RequestRefusal.noSession("session " + sessions.get(i).id() + " has no live flow " + id);
                }
                filtered |= !found.flow().uplink().gates().isEmpty()
                        || !found.flow().downlink().gates().isEmpty();
            }
        }
        for (int i = 0; i < asked.size(); i++) {
            String breach = groupViolation(sessions.get(i), asked.get(i).flows(), asked.size());
            if (breach != null) {
                return new RequestRefusal(Refusal.INVALID_BUNDLING, breach);
            }
        }
        return filtered ? null : RequestRefusal.failure("the flows have no filter in either direction");
    }

    /**
     * The flows of a reservation group may not share a bearer with any others (RFC 3524 2). A bearer may carry part of
     * a group.
     */
    private static @Nullable String groupViolation(Session session, List<FlowId> flows, int sessionsOnBearer) {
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
