package io.sluice.adapter.call;

import io.sluice.adapter.negotiation.Negotiation;
import io.sluice.session.LadderStep;
import io.sluice.session.Session;
import java.time.Duration;
import java.time.Instant;

/** How long an offer waits for its answer, and how long a session lasts with no further request. */
final class CallTimeouts {
    /** By then the offer's transaction has timed out (RFC 3261 16.6, timer C). */
    private static final Duration ANSWER_WAIT = Duration.ofMinutes(3);

    private final Duration lifetime;

    CallTimeouts(Duration lifetime) {
        this.lifetime = lifetime;
    }

    /** Takes the request's ring timeout, and lets a new offer replace one that has waited too long. */
    Negotiation note(Session session, Negotiation call, PcscfRequest request, Instant now) {
        Duration ringTimeout = request.details().ringTimeout();
        Negotiation noted = ringTimeout == null ? call : call.with(Negotiation.RING_TIMEOUT, ringTimeout);
        return request instanceof PcscfRequest.Offer && !hasRecentOffer(session, now)
                ? noted.with(noted.dialogs().withoutPendingOffer())
                : noted;
    }

    Duration lifetime(Negotiation call) {
        Duration ringing = call.dialogs().confirmed() ? null : call.tagged().get(Negotiation.RING_TIMEOUT);
        return ringing == null || ringing.compareTo(lifetime) > 0 ? lifetime : ringing;
    }

    private static boolean hasRecentOffer(Session session, Instant now) {
        return session.history().steps().stream()
                .anyMatch(step -> step.kind() == LadderStep.Kind.OFFER
                        && step.time().plus(ANSWER_WAIT).isAfter(now));
    }
}
