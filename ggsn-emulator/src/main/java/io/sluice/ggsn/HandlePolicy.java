package io.sluice.ggsn;

import static java.util.Objects.requireNonNull;

import io.sluice.go.Authorization;
import io.sluice.go.Binding;
import io.sluice.go.Decision;
import io.sluice.go.Installed;
import io.sluice.go.RowTable;
import java.util.List;

/** What the PDF has installed for one handle, and the bindings that it did so for. */
record HandlePolicy(List<Binding> bindings, List<String> icids, Installed installed, RowTable rows) {
    static final HandlePolicy NONE = new HandlePolicy(List.of(), List.of(), Installed.NOTHING, RowTable.EMPTY);

    /** The policy of a restored context. Its rows and ICIDs come with the PDF's next whole authorization. */
    static HandlePolicy of(ContextSnapshot snapshot) {
        Installed installed = Installed.NOTHING.after(new Decision.Authorize(List.of(), snapshot.authorization()));
        return new HandlePolicy(snapshot.bindings(), List.of(), installed, RowTable.EMPTY);
    }

    boolean isAuthorized() {
        return installed.authorization() != null;
    }

    Authorization authorization() {
        return requireNonNull(installed.authorization());
    }

    /** See {@link RowTable#resolve}. */
    Decision resolve(Decision decision) {
        return rows.resolve(decision, installed.authorization());
    }

    /** Whether a decision is an authorization, or else finds one here that has every gate it names. */
    boolean admits(Decision decision) {
        if (decision instanceof Decision.ChangeGates gates) {
            return isAuthorized() && GateFunction.hasAll(authorization(), gates.changes());
        }
        return decision instanceof Decision.Authorize || (decision instanceof Decision.None && isAuthorized());
    }

    HandlePolicy after(Decision decision, List<Binding> newBindings) {
        List<String> newIcids = decision instanceof Decision.Authorize authorize
                        && !authorize.icids().isEmpty()
                ? authorize.icids()
                : icids;
        return new HandlePolicy(newBindings, newIcids, installed.after(decision), rows.after(decision));
    }
}
