package io.sluice.pdf.decision;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Pairs a handle's solicited reports with its decisions. Reports carry no identifier and come in the order of the decisions
 * (RFC 3084 3.3), so the oldest unreported decision takes the next report.
 *
 * <p>Errors complicate this, because only some GGSNs report on them. A report that could answer an Error or the decision
 * behind it is held back. If as many reports come as decisions and Errors were sent, the GGSN does report on Errors. If a
 * decision's deadline comes first, it is taken not to.
 *
 * @param decisions oldest first
 * @param heldBack the reports that are not yet paired, oldest first
 * @param skippedAnError whether the GGSN has been taken not to report on an Error
 */
record ReportQueue(List<UnreportedDecision> decisions, List<ReportOutcome> heldBack, boolean skippedAnError) {
    static final ReportQueue EMPTY = new ReportQueue(List.of(), List.of(), false);

    /** A GGSN that owes more reports than this on one handle loses the bearer. */
    static final int MOST_UNREPORTED = 64;

    /** Beyond this many, the oldest Error is taken to get no report. */
    private static final int MOST_ERRORS = 256;

    /** A report, the decision that it answers, and the queue without the two. */
    record Match(UnreportedDecision decision, ReportOutcome outcome, ReportQueue rest) {}

    ReportQueue with(UnreportedDecision decision) {
        List<UnreportedDecision> more = new ArrayList<>(decisions);
        more.add(decision);
        if (decision.isError() && more.size() - owed() > MOST_ERRORS) {
            more.remove(more.stream()
                    .filter(UnreportedDecision::isError)
                    .findFirst()
                    .orElseThrow());
            return new ReportQueue(more, heldBack, true);
        }
        return new ReportQueue(more, heldBack, skippedAnError);
    }

    ReportQueue with(ReportOutcome report) {
        List<ReportOutcome> more = new ArrayList<>(heldBack);
        more.add(report);
        return new ReportQueue(decisions, more, skippedAnError);
    }

    /** How many reports the GGSN must still send. */
    int owed() {
        int owed = 0;
        for (UnreportedDecision decision : decisions) {
            owed += decision.isError() ? 0 : 1;
        }
        return owed;
    }

    /**
     * Pairs the oldest report; null if there is none, or it must be held back.
     *
     * @param waitedEnough whether a deadline has passed, so that no report is to be held back any longer
     */
    @Nullable
    Match match(boolean waitedEnough) {
        if (heldBack.isEmpty() || decisions.isEmpty()) {
            return null;
        }
        boolean ambiguous = decisions.get(0).isError() && owed() > 0 && heldBack.size() < decisions.size();
        if (!ambiguous) {
            ReportQueue rest = decisions.size() == 1 && !skippedAnError
                    ? EMPTY
                    : new ReportQueue(tail(decisions), tail(heldBack), skippedAnError);
            return new Match(decisions.get(0), heldBack.get(0), rest);
        }
        return waitedEnough || deadline() == null ? new ReportQueue(tail(decisions), heldBack, true).match(true) : null;
    }

    /** The earliest deadline that has not been acted on. */
    @Nullable
    Instant deadline() {
        for (UnreportedDecision decision : decisions) {
            if (decision.isAwaited()) {
                return decision.deadline();
            }
        }
        return null;
    }

    ReportQueue sent(Instant deadline) {
        return map(decision -> decision.deadline() == null ? decision.withDeadline(deadline) : decision);
    }

    ReportQueue map(UnaryOperator<UnreportedDecision> change) {
        List<UnreportedDecision> changed = new ArrayList<>(decisions);
        changed.replaceAll(change);
        return new ReportQueue(changed, heldBack, skippedAnError);
    }

    private static <T> List<T> tail(List<T> list) {
        return List.copyOf(list.subList(1, list.size()));
    }
}
