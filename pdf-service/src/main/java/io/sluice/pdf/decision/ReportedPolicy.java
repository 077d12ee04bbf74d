package io.sluice.pdf.decision;

import io.sluice.go.Authorization;
import io.sluice.go.Installed;
import org.jspecify.annotations.Nullable;

/** What a GGSN has for a handle, as far as its reports have told. Decisions that it has yet to report on are not in it. */
sealed interface ReportedPolicy {
    /** The GGSN has carried out no decision yet. */
    record Nothing() implements ReportedPolicy {}

    /** The GGSN has exactly this. */
    record Known(Installed installed, AuthorizedBindings bindings) implements ReportedPolicy {}

    /**
     * The GGSN has exactly this, and has failed a decision that only added to it. It is not asked again while the sessions
     * call for the same.
     */
    record Declined(Installed installed, AuthorizedBindings bindings, Authorization wanted) implements ReportedPolicy {}

    /**
     * The PDF cannot tell what the GGSN has, so the next decision must be a whole authorization. If the GGSN does not carry
     * that out, the bearer is revoked.
     *
     * @param bindings of the last request whose authorization the GGSN carried out; null just after a reconnection
     */
    record Unknown(@Nullable AuthorizedBindings bindings) implements ReportedPolicy {
        @Override
        public Installed installed() {
            return Installed.UNKNOWN;
        }
    }

    default Installed installed() {
        return Installed.NOTHING;
    }

    default @Nullable AuthorizedBindings bindings() {
        return null;
    }
}
