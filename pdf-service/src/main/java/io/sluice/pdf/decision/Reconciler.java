package io.sluice.pdf.decision;

import static java.util.Objects.requireNonNull;

import io.sluice.go.Authorization;
import io.sluice.go.Decision;
import io.sluice.go.Installed;
import io.sluice.session.AuthorizedQos;
import io.sluice.session.Bearer;
import io.sluice.session.BearerTimers;
import io.sluice.session.BoundFlow;
import io.sluice.session.LadderStep;
import io.sluice.session.RevocationReason;
import io.sluice.session.Session;
import io.sluice.session.media.AuthorizedFlow;
import io.sluice.session.media.AuthorizedMedia;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Works out from a bearer's sessions what should be installed, compares that with what the GGSN has, and sends the
 * difference: nothing, a gate decision, an authorization or a revocation. Hold, forking, release, timers and
 * resynchronization all end here.
 */
final class Reconciler {
    private Reconciler() {}

    /** Sends the difference, if there is one, as an unsolicited decision (TS 29.207 5.2.1.2 to 5.2.1.4). */
    static void reconcile(DecisionContext context) {
        QosAggregator wanted = updateRecords(context);
        if (wanted == null) {
            return;
        }
        Authorization next = wanted.authorization(context.pep.settings());
        Decision decision = null;
        if (!context.ggsn().wasAskedFor(next)) {
            context.update(context.ggsn().withoutDeclined());
            decision = difference(context.ggsn().expected(), next);
        }
        if (decision != null) {
            List<Decision> messages = context.pep.withinMessageSize(context.handle, decision);
            if (messages.isEmpty()) {
                revoke(context, RevocationReason.DECISION_FAILED);
                return;
            }
            Instant changedAt = changedAt(context);
            for (Decision message : messages) {
                Authorization target = messages.size() == 1
                        ? next
                        : context.ggsn().expected().after(message).authorization();
                context.send(
                        new OutgoingDecision(message, false, OutgoingDecision.SESSION_CHANGE, "", changedAt), target);
            }
        }
        recordDecision(context, wanted, decision);
    }

    /** Answers a request that was found good, always with a whole authorization. */
    static void answerRequest(DecisionContext context, List<String> icids, String reason) {
        QosAggregator wanted = requireNonNull(updateRecords(context));
        Authorization next = wanted.authorization(context.pep.settings());
        Decision decision = context.ggsn().expected().authorize(icids, next);
        context.send(new OutgoingDecision(decision, true, reason, "", null), next);
        recordDecision(context, wanted, decision);
    }

    static void revoke(DecisionContext context, RevocationReason why) {
        context.revoke(why.label());
        context.updateBearers((session, bearer) -> BearerRemoval.revoke(session, bearer, why, context.now));
    }

    /** Why the whole bearer must go; null if it lives on. */
    static @Nullable RevocationReason revocationReason(DecisionContext context) {
        RevocationReason departure = null;
        boolean live = false;
        boolean filtered = false;
        for (AuthorizedBindings.SessionBinding binding : context.bindings().sessions()) {
            Session session = context.session(binding.token().key());
            Bearer bearer = context.bearer(session);
            RevocationReason revocation = bearer == null
                    ? RevocationReason.FORGOTTEN
                    : bearer.timers().revocation();
            if (revocation != null && !affectsOnlyItsSession(revocation)) {
                return revocation;
            } else if (revocation != null) {
                departure = revocation;
            } else if (session != null && bearer != null) {
                live |= bearer.isLive();
                filtered |= hasFilter(bearer, session.media());
            }
        }
        if (!live && (departure != null || !filtered)) {
            return departure == null ? RevocationReason.SESSION_RELEASE : departure;
        }
        return filtered ? null : RevocationReason.NO_FLOWS;
    }

    /** Whether two different handles both hold one of a session's flows. */
    static boolean shareAFlow(Bearer one, Bearer other) {
        return one.isLive()
                && !one.hasHandle(other.connection().pep(), other.handle())
                && one.flows().stream()
                        .anyMatch(flow -> flow.live() && other.flows().contains(flow));
    }

    /** Brings the handle's records up to date. Returns what to install, or null if the handle is unused or revoked. */
    private static @Nullable QosAggregator updateRecords(DecisionContext context) {
        context.updateBearers((session, bearer) -> restoreBindings(context, session, bearer));
        if (!context.isAuthorized()) {
            return null;
        }
        AuthorizedBindings bindings = context.bindings();
        RevocationReason revocation = revocationReason(context);
        if (revocation != null) {
            revoke(context, revocation);
            return null;
        }
        QosAggregator wanted = new QosAggregator();
        List<AuthorizedBindings.SessionBinding> staying =
                new ArrayList<>(bindings.sessions().size());
        for (AuthorizedBindings.SessionBinding binding : bindings.sessions()) {
            Session session = context.session(binding.token().key());
            Bearer bearer = context.bearer(session);
            if (session == null || bearer == null) {
                continue;
            }
            RevocationReason departure = bearer.timers().revocation();
            if (departure == null) {
                staying.add(binding);
                wanted.add(bearer.flows(), session.media());
            } else {
                Session told = BearerRemoval.revoke(session, bearer, departure, context.now);
                context.put(told.without(requireNonNull(context.bearer(told)), context.now));
            }
        }
        if (staying.size() < bindings.sessions().size()) {
            context.update(new AuthorizedBindings(bindings.digest(), staying));
        }
        return wanted;
    }

    /**
     * Makes one session's bearer agree with the handle's bindings. They differ after a session has left the bearer,
     * after the GGSN failed a modification, and after a write for a request that was then not granted.
     */
    private static Session restoreBindings(DecisionContext context, Session session, Bearer bearer) {
        if (context.isAuthorized() && context.bindings().has(session.key())) {
            AuthorizedBindings bindings = context.bindings();
            boolean agrees = bearer.requestDigest() == bindings.digest()
                    && bindings.of(session.key()).covers(bearer.flows());
            return agrees || !bearer.isLive()
                    ? session
                    : session.with(restoredBearer(context, bindings, session, bearer));
        }
        // A session that a modification drops keeps its bearer until the GGSN has reported, since that may fail.
        return context.state().sessions().contains(session.key())
                ? session.with(bearer.withNotification(null))
                : BearerRemoval.remove(session, bearer, BearerRemoval.UNBOUND, context.now);
    }

    private static Bearer restoredBearer(
            DecisionContext context, AuthorizedBindings bindings, Session session, Bearer bearer) {
        AuthorizedBindings.SessionBinding binding = bindings.of(session.key());
        Bearer earlier = new Bearer(
                        bearer.connection(),
                        bearer.handle(),
                        bindings.digest(),
                        binding.flows(),
                        bearer.state(),
                        bearer.charging(),
                        bearer.qos(),
                        BearerTimers.NONE,
                        null,
                        bearer.tagged())
                .withMediaChange(AuthorizedMedia.NONE, session.media(), context.now);
        if (!binding.token().equals(session.identity().token())) {
            return earlier.withRevocation(RevocationReason.SESSION_RELEASE, context.now);
        }
        return session.bearers().stream().anyMatch(other -> shareAFlow(other, earlier))
                ? earlier.withRevocation(RevocationReason.SUPERSEDED, context.now)
                : earlier;
    }

    private static @Nullable Decision difference(Installed installed, Authorization next) {
        if (!installed.differsOnlyInGates(next)) {
            return installed.authorize(List.of(), next);
        }
        Decision.ChangeGates gates = installed.changeGates(next);
        return gates.changes().isEmpty() ? null : gates;
    }

    private static void recordDecision(DecisionContext context, QosAggregator wanted, @Nullable Decision sent) {
        AuthorizedQos qos = wanted.qos(context.pep.settings());
        context.updateBearers((session, bearer) -> {
            Session reconciled = bearer.notification() == null && qos.equals(bearer.qos())
                    ? session
                    : session.with(bearer.reconciled(qos));
            return sent == null ? reconciled : reconciled.with(step(context, sent, qos));
        });
    }

    private static LadderStep step(DecisionContext context, Decision sent, AuthorizedQos qos) {
        if (sent instanceof Decision.ChangeGates gates) {
            long opened = gates.changes().stream()
                    .filter(change -> change.gate().open())
                    .count();
            long closed = gates.changes().size() - opened;
            return context.step(
                    LadderStep.Kind.GATE_DECISION,
                    closed == 0
                            ? "open " + opened
                            : opened == 0 ? "close " + closed : "open " + opened + ", close " + closed);
        }
        return context.step(LadderStep.Kind.AUTHORIZATION, qos.qosClass() + " " + qos.uplink() + "/" + qos.downlink());
    }

    private static @Nullable Instant changedAt(DecisionContext context) {
        for (AuthorizedBindings.SessionBinding binding : context.bindings().sessions()) {
            Bearer bearer = context.bearer(context.session(binding.token().key()));
            if (bearer != null && bearer.notification() != null) {
                return bearer.notification().changedAt();
            }
        }
        return null;
    }

    /**
     * Whether a shared bearer stays for its other sessions when one of them ends for this reason (TS 29.207 5.2.1.3).
     */
    private static boolean affectsOnlyItsSession(RevocationReason revocation) {
        return revocation == RevocationReason.SESSION_RELEASE
                || revocation == RevocationReason.OPERATOR
                || revocation == RevocationReason.FORGOTTEN;
    }

    private static boolean hasFilter(Bearer bearer, AuthorizedMedia media) {
        for (BoundFlow held : bearer.flows()) {
            AuthorizedFlow found = held.resolve(media);
            if (found != null
                    && !(found.flow().uplink().gates().isEmpty()
                            && found.flow().downlink().gates().isEmpty())) {
                return true;
            }
        }
        return false;
    }
}
