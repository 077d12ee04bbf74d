package io.sluice.pdf.decision;

import static java.util.Objects.requireNonNull;

import io.sluice.go.Authorization;
import io.sluice.go.Decision;
import io.sluice.go.Installed;
import io.sluice.pdf.decision.UnreportedDecision.Status;
import io.sluice.session.Bearer;
import io.sluice.session.SessionKey;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that the PDF can tell of what a GGSN has for a handle: what it has reported, and the decisions still on their way.
 *
 * @param doubts how often a report has left the PDF unable to tell
 */
record GgsnState(ReportedPolicy reported, ReportQueue reports, int doubts) {
    static final GgsnState NEW_HANDLE = new GgsnState(new ReportedPolicy.Nothing(), ReportQueue.EMPTY, 0);

    /** The handle may come from an earlier connection, with rows that this one knows nothing of. */
    static final GgsnState REPEATED_HANDLE = new GgsnState(new ReportedPolicy.Unknown(null), ReportQueue.EMPTY, 0);

    GgsnState with(ReportQueue next) {
        return new GgsnState(reported, next, doubts);
    }

    GgsnState with(ReportedPolicy next) {
        return new GgsnState(next, reports, doubts);
    }

    /**
     * What the next decision builds on. It is not known behind a decision that is overdue or obsolete, nor once the GGSN
     * has been taken not to report on an Error: it may only be late, and every report paired with the wrong decision.
     */
    Installed expected() {
        if (reports.skippedAnError()) {
            return Installed.UNKNOWN;
        }
        Installed expected = reported.installed();
        for (UnreportedDecision sent : reports.decisions()) {
            if (sent.changesPolicy()) {
                expected = sent.status() == Status.AWAITED ? expected.after(sent.decision()) : Installed.UNKNOWN;
            }
        }
        return expected;
    }

    /** Whether the GGSN has already been asked for this, so that there is no point in asking again. */
    boolean wasAskedFor(Authorization wanted) {
        UnreportedDecision last = lastChange();
        if (last != null) {
            return last.status() != Status.OBSOLETE && wanted.equals(last.target());
        }
        return wanted.equals(
                reported instanceof ReportedPolicy.Declined declined
                        ? declined.wanted()
                        : reported.installed().authorization());
    }

    Bearer.LastDecision lastDecision() {
        UnreportedDecision last = lastChange();
        if (last != null) {
            return last.status() == Status.OVERDUE ? Bearer.LastDecision.FAILED : Bearer.LastDecision.AWAITED;
        }
        return reported instanceof ReportedPolicy.Known ? Bearer.LastDecision.CARRIED_OUT : Bearer.LastDecision.FAILED;
    }

    /** The sessions now call for something else than what the GGSN declined, so that may be asked for again later. */
    GgsnState withoutDeclined() {
        return reported instanceof ReportedPolicy.Declined declined
                ? with(new ReportedPolicy.Known(declined.installed(), declined.bindings()))
                : this;
    }

    /** The GGSN has carried out a decision that changes policy. */
    GgsnState afterSuccess(UnreportedDecision sent) {
        if (sent.status() != Status.OBSOLETE) {
            return with(new ReportedPolicy.Known(reported.installed().after(sent.decision()), sent.bindings()));
        }
        // An authorization replaces everything (TS 29.207 5.1.3). A gate decision may have overwritten the wrong
        // filters.
        AuthorizedBindings bindings = sent.solicited() ? sent.bindings() : reported.bindings();
        return sent.decision() instanceof Decision.Authorize && bindings != null
                ? with(new ReportedPolicy.Known(Installed.UNKNOWN.after(sent.decision()), bindings))
                : with(new ReportedPolicy.Unknown(bindings));
    }

    /** The GGSN has rolled back a decision that changes policy, and still has what it had. */
    GgsnState afterFailure(UnreportedDecision sent) {
        if (sent.status() == Status.OBSOLETE && !isModification(sent)) {
            return this;
        }
        AuthorizedBindings bindings = reported.bindings();
        return lastChange() != null || isModification(sent) || bindings == null
                ? withObsoleteDecisions()
                : with(new ReportedPolicy.Declined(reported.installed(), bindings, requireNonNull(sent.target())));
    }

    /** A report has left it open what the GGSN has. */
    GgsnState afterDoubt() {
        return new GgsnState(new ReportedPolicy.Unknown(reported.bindings()), reports, doubts + 1)
                .withObsoleteDecisions();
    }

    /** Whether the decision grants other bindings than those that the GGSN has. */
    boolean isModification(UnreportedDecision sent) {
        AuthorizedBindings bindings = reported.bindings();
        return sent.solicited() && (bindings == null || bindings.isChangedBy(sent.bindings()));
    }

    /** The bindings that the GGSN has if it carries out all that is on its way; null if it has none. */
    @Nullable
    AuthorizedBindings expectedBindings() {
        AuthorizedBindings bindings = reported.bindings();
        for (UnreportedDecision sent : reports.decisions()) {
            if (sent.solicited() && sent.changesPolicy()) {
                bindings = sent.bindings();
            }
        }
        return bindings;
    }

    /**
     * Whether the bearer cannot stay without this decision: the GGSN has nothing else, or may have more than the decision
     * allows.
     *
     * @param earlier the unreported decisions before it, any of which the GGSN may have carried out
     */
    boolean cannotDoWithout(UnreportedDecision sent, List<UnreportedDecision> earlier) {
        Authorization target = requireNonNull(sent.target());
        Authorization has = reported.installed().authorization();
        return has == null
                || Restrictions.between(has, target)
                || earlier.stream()
                        .map(UnreportedDecision::target)
                        .anyMatch(other -> other != null && Restrictions.between(other, target));
    }

    void addSessionsTo(List<SessionKey> keys) {
        AuthorizedBindings bindings = reported.bindings();
        if (bindings != null) {
            bindings.addSessionsTo(keys);
        }
        for (UnreportedDecision sent : reports.decisions()) {
            if (sent.changesPolicy()) {
                sent.bindings().addSessionsTo(keys);
            }
        }
    }

    private GgsnState withObsoleteDecisions() {
        return with(reports.map(sent -> sent.changesPolicy() ? sent.with(Status.OBSOLETE) : sent));
    }

    private @Nullable UnreportedDecision lastChange() {
        UnreportedDecision last = null;
        for (UnreportedDecision sent : reports.decisions()) {
            last = sent.changesPolicy() ? sent : last;
        }
        return last;
    }
}
