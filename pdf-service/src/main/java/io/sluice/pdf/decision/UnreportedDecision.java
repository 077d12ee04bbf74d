package io.sluice.pdf.decision;

import io.sluice.go.Authorization;
import io.sluice.go.Decision;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A decision that has been sent, and on which the GGSN has yet to report.
 *
 * @param target what the GGSN has once it has carried this out; null for a refusal or an Error, which change nothing
 * @param bindings those in force when it was sent
 * @param deadline for the report; null until the decision has been sent
 */
record UnreportedDecision(
        Decision decision,
        boolean solicited,
        @Nullable Authorization target,
        AuthorizedBindings bindings,
        Status status,
        @Nullable Instant deadline) {

    enum Status {
        AWAITED,
        /** Its deadline has passed. The report is still owed, and still comes in its turn (RFC 3084 3.3). */
        OVERDUE,
        /** It was worked out from a state that the GGSN turned out not to have. A whole authorization follows it. */
        OBSOLETE
    }

    /** An Error object in place of a decision. Some GGSNs report on it, and some do not. */
    boolean isError() {
        return decision instanceof Decision.Failure;
    }

    boolean changesPolicy() {
        return target != null;
    }

    /** Whether time is running for its report. */
    boolean isAwaited() {
        return status == Status.AWAITED && !isError();
    }

    UnreportedDecision with(Status next) {
        return new UnreportedDecision(decision, solicited, target, bindings, next, deadline);
    }

    UnreportedDecision withDeadline(Instant next) {
        return new UnreportedDecision(decision, solicited, target, bindings, status, next);
    }
}
