package io.sluice.pdf.decision;

import io.sluice.go.GoMessage;
import io.sluice.session.LadderStep;
import io.sluice.session.RevocationReason;
import io.sluice.session.SessionEvent;
import java.time.Instant;
import java.util.List;

/**
 * What follows from a GGSN's reports on decisions, and from its silence (TS 29.207 6.3.2, RFC 3084 3.3). A bearer is revoked
 * when the GGSN may be allowing more than the sessions do. In any lesser doubt the {@link Reconciler} sends the whole
 * authorization again.
 */
final class ReportHandler {
    /** A GGSN that leaves the PDF in doubt more often than this loses the bearer. The two would otherwise go round for ever. */
    private static final int MOST_DOUBTS = 3;

    private ReportHandler() {}

    static void onReport(DecisionContext context, GoMessage.Report report) {
        if (!context.isAuthorized()) {
            return;
        }
        if (report.charging() != null) {
            BearerReports.onCharging(context, report.charging());
        }
        if (report.solicited()) {
            onOutcome(context, ReportOutcome.of(report));
        } else if (!report.success()) {
            onDoubt(context, "the GGSN reported a failure of its own accord");
        }
        if (report.usage() != null) {
            BearerReports.onUsage(context, report.usage());
        }
    }

    /** A solicited report. */
    static void onOutcome(DecisionContext context, ReportOutcome outcome) {
        if (!context.isAuthorized()) {
            return;
        }
        ReportQueue reports = context.ggsn().reports();
        if (!reports.decisions().isEmpty()) {
            context.update(context.ggsn().with(reports.with(outcome)));
            applyMatchedReports(context, false);
        } else if (reports.skippedAnError()) { // The GGSN does report on Errors, so its reports were paired wrongly.
            revoke(context, "the GGSN's reports could not be matched with the decisions");
        } else if (outcome.kind() == ReportOutcome.Kind.FAILURE) {
            onDoubt(context, "the GGSN reported a failure that answers no decision");
        }
    }

    /** Acts on the deadlines that have passed by {@code time}. */
    static void onTimeout(DecisionContext context, Instant time) {
        if (!context.isDue(time)) {
            return;
        }
        if (!context.isAuthorized()) {
            context.forget();
            return;
        }
        applyMatchedReports(context, true);
        while (context.isAuthorized() && context.isDue(time)) {
            onOverdue(context);
        }
    }

    /** Revokes the bearer of a GGSN that has fallen too far behind with its reports. */
    static void enforceLimit(DecisionContext context) {
        if (context.isAuthorized() && context.ggsn().reports().owed() > ReportQueue.MOST_UNREPORTED) {
            revoke(context, "the GGSN owes more than " + ReportQueue.MOST_UNREPORTED + " reports");
        }
    }

    private static void applyMatchedReports(DecisionContext context, boolean waitedEnough) {
        while (context.isAuthorized()) {
            ReportQueue.Match match = context.ggsn().reports().match(waitedEnough);
            if (match == null) {
                return;
            }
            context.update(context.ggsn().with(match.rest()));
            if (match.decision().changesPolicy()) {
                switch (match.outcome().kind()) {
                    case SUCCESS -> onSuccess(context, match.decision());
                    case FAILURE ->
                        onFailure(context, match.decision(), match.outcome().cause());
                    case UNREADABLE ->
                        onUnreadable(context, match.decision(), match.outcome().cause());
                }
            }
        }
    }

    private static void onSuccess(DecisionContext context, UnreportedDecision sent) {
        context.update(context.ggsn().afterSuccess(sent));
        BearerReports.onEnforced(context);
    }

    private static void onFailure(DecisionContext context, UnreportedDecision sent, String cause) {
        GgsnState ggsn = context.ggsn();
        // For an obsolete decision it is the whole authorization behind it that has to succeed.
        boolean essential =
                sent.status() != UnreportedDecision.Status.OBSOLETE && ggsn.cannotDoWithout(sent, List.of());
        AuthorizedBindings remaining = ggsn.expectedBindings();
        if (essential || remaining == null) {
            revoke(context, cause);
            return;
        }
        addFailureEvent(context, cause);
        context.update(ggsn.afterFailure(sent));
        if (ggsn.isModification(sent)) {
            context.update(remaining); // The modification has not happened.
        }
    }

    private static void onUnreadable(DecisionContext context, UnreportedDecision sent, String cause) {
        if (context.ggsn().isModification(sent) || context.ggsn().cannotDoWithout(sent, List.of())) {
            revoke(context, cause);
        } else {
            onDoubt(context, cause);
        }
    }

    /** The oldest awaited decision has had no report in time. It stays in the queue, since the report may still come. */
    private static void onOverdue(DecisionContext context) {
        GgsnState ggsn = context.ggsn();
        List<UnreportedDecision> earlier = ggsn.reports().decisions().stream()
                .takeWhile(sent -> !sent.isAwaited())
                .toList();
        UnreportedDecision late = ggsn.reports().decisions().get(earlier.size());
        String cause = "the GGSN did not report in time";
        if (late.changesPolicy() && ggsn.cannotDoWithout(late, earlier)) {
            revoke(context, cause);
            return;
        }
        if (late.changesPolicy()) {
            addFailureEvent(context, cause);
        }
        context.update(ggsn.with(
                ggsn.reports().map(sent -> sent.equals(late) ? sent.with(UnreportedDecision.Status.OVERDUE) : sent)));
    }

    private static void onDoubt(DecisionContext context, String cause) {
        if (context.ggsn().doubts() == MOST_DOUBTS) {
            revoke(context, cause);
        } else {
            addFailureEvent(context, cause);
            context.update(context.ggsn().afterDoubt());
        }
    }

    private static void revoke(DecisionContext context, String cause) {
        addFailureEvent(context, cause);
        Reconciler.revoke(context, RevocationReason.DECISION_FAILED);
    }

    private static void addFailureEvent(DecisionContext context, String cause) {
        context.noteFailure(cause);
        context.updateBearers((session, bearer) -> {
            SessionEvent.BearerSummary summary =
                    new SessionEvent.BearerSummary(bearer.connection().pep(), bearer.handle(), bearer.flowIds());
            return session.with(context.step(LadderStep.Kind.REPORT, "failure"))
                    .with(new SessionEvent(SessionEvent.Type.DECISION_FAILED, context.now, summary, null, cause, null));
        });
    }
}
