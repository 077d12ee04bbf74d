package io.sluice.pdf.decision;

import static java.util.Objects.requireNonNull;

import io.sluice.go.Authorization;
import io.sluice.go.Charging;
import io.sluice.go.Decision;
import io.sluice.go.DeleteReason;
import io.sluice.go.DirectionPolicy;
import io.sluice.go.Gate;
import io.sluice.go.GoMessage;
import io.sluice.go.Usage;
import io.sluice.session.Bearer;
import io.sluice.session.Labels;
import io.sluice.session.LadderStep;
import io.sluice.session.RevocationReason;
import io.sluice.session.SessionEvent;
import java.util.Set;

/** What follows from the GGSN's reports and deletes, and from its silence (TS 29.207 4.3.2.1, 6.3.2). */
final class ReportHandler {
    private ReportHandler() {}

    static void onReport(DecisionContext context, GoMessage.Report report) {
        if (context.isRevoked() || context.bindings == null) {
            return;
        }
        Charging charging = report.charging();
        if (charging != null) {
            context.charging = charging;
        }
        if (!report.solicited() && charging == null) {
            if (!report.success()) {
                addFailureEvent(context, "the GGSN reported a failure of its own accord");
            }
        } else if (!context.unreported.isEmpty()) {
            HandleState.UnreportedDecision sent = context.unreported.remove(0);
            if (report.success()) {
                onSuccess(context, sent);
            } else {
                onFailure(
                        context,
                        sent,
                        report.error() == null ? "the GGSN reported failure" : "the GGSN reported " + report.error());
            }
        } else if (context.overdue != null && report.success()) {
            // It was counted as failed, but it is in force: gates that it opened must be known, to be closed later.
            context.installed = context.installed.after(context.overdue.decision());
            context.overdue = null;
            context.target = null;
        }
    }

    static void onUsageReport(DecisionContext context, Usage usage) {
        Bearer.State from = usage == Usage.TO_ZERO ? Bearer.State.ACTIVE : Bearer.State.LOST;
        Bearer.State to = usage == Usage.TO_ZERO ? Bearer.State.LOST : Bearer.State.ACTIVE;
        SessionEvent.Type type =
                usage == Usage.TO_ZERO ? SessionEvent.Type.BEARER_LOST : SessionEvent.Type.BEARER_RECOVERED;
        context.updateBearers((session, bearer) -> bearer.state() != from
                ? session
                : session.with(bearer.withState(to, bearer.charging()))
                        .with(context.step(
                                LadderStep.Kind.REPORT, usage == Usage.TO_ZERO ? "to 0 kbit/s" : "from 0 kbit/s"))
                        .with(SessionEvent.of(type, bearer, null, context.now)));
    }

    static void onDelete(DecisionContext context, DeleteReason reason) {
        String name = Labels.of(reason);
        context.updateBearers((session, bearer) -> BearerRemoval.remove(
                session.with(context.step(LadderStep.Kind.DELETE, name)), bearer, name, context.now));
        context.forget();
    }

    static void onTimeout(DecisionContext context) {
        if (context.forgetAt != null && !context.forgetAt.isAfter(context.now)) {
            context.forget();
        }
        while (context.bindings != null
                && !context.isRevoked()
                && !context.unreported.isEmpty()
                && !context.unreported.get(0).deadline().isAfter(context.now)) {
            HandleState.UnreportedDecision sent = context.unreported.remove(0);
            context.overdue = context.unreported.isEmpty() ? sent : null;
            onFailure(context, sent, "the GGSN did not report in time");
        }
    }

    private static void onSuccess(DecisionContext context, HandleState.UnreportedDecision sent) {
        AuthorizedBindings bindings = sent.bindings();
        if (bindings == null || !changesPolicy(sent.decision())) {
            return;
        }
        context.installed = context.installed.after(sent.decision());
        context.installedBindings = bindings;
        context.updateBearers((session, bearer) -> {
            if (bearer.state() != Bearer.State.PENDING || !bindings.has(session.key())) {
                return session;
            }
            Bearer active = bearer.withState(Bearer.State.ACTIVE, context.charging);
            return session.with(active)
                    .with(context.step(LadderStep.Kind.REPORT, "success"))
                    .with(SessionEvent.of(SessionEvent.Type.BEARER_AUTHORIZED, active, null, context.now));
        });
    }

    /**
     * Handles a decision that the GGSN failed, or did not report on in time. The bearer is revoked if nothing was
     * installed before, or if the decision took something away, since the GGSN would otherwise allow too much.
     */
    private static void onFailure(DecisionContext context, HandleState.UnreportedDecision sent, String cause) {
        if (!changesPolicy(sent.decision())) {
            return;
        }
        addFailureEvent(context, cause);
        Authorization before = context.installed.authorization();
        if (before == null
                || restricts(
                        before,
                        requireNonNull(context.installed.after(sent.decision()).authorization()))) {
            Reconciler.revoke(context, RevocationReason.DECISION_FAILED);
        } else if (context.unreported.stream().anyMatch(later -> changesPolicy(later.decision()))) {
            context.target =
                    null; // The later decisions assumed that this one succeeded, so work out the difference afresh.
        } else if (context.bindings != null
                && context.installedBindings != null
                && context.bindings.digest() != context.installedBindings.digest()) {
            context.bindings =
                    context.installedBindings; // The GGSN failed a modification, so it keeps the earlier bindings.
        }
    }

    private static void addFailureEvent(DecisionContext context, String cause) {
        context.updateBearers((session, bearer) -> {
            SessionEvent.BearerSummary subject =
                    new SessionEvent.BearerSummary(bearer.connection().pep(), bearer.handle(), bearer.flowIds());
            return session.with(context.step(LadderStep.Kind.REPORT, "failure"))
                    .with(new SessionEvent(SessionEvent.Type.DECISION_FAILED, context.now, subject, null, cause, null));
        });
    }

    private static boolean changesPolicy(Decision decision) {
        return decision instanceof Decision.Authorize || decision instanceof Decision.ChangeGates;
    }

    /** Whether going from one to the other closes a gate, drops a filter or lowers a rate or class. */
    private static boolean restricts(Authorization before, Authorization after) {
        return before.directions().stream()
                .anyMatch(had -> after.directions().stream().noneMatch(has -> covers(has, had)));
    }

    private static boolean covers(DirectionPolicy has, DirectionPolicy had) {
        Set<Gate> gates = Set.copyOf(has.gates());
        return has.direction() == had.direction()
                && has.bitRate() >= had.bitRate()
                && has.qosClass().compareTo(had.qosClass()) <= 0
                && had.gates().stream()
                        .allMatch(gate -> gates.contains(gate) || gates.contains(new Gate(gate.filter(), true)));
    }
}
