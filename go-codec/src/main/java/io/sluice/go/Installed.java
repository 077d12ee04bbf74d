package io.sluice.go;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The policy that is installed at the GGSN for one handle. The GGSN and the PDF both track it with {@link #after}. A
 * PDF also uses it to build the next decision, whose rows are numbered so that the GGSN's tables never grow, provided
 * that every decision on the handle was built by this class. Immutable.
 */
public final class Installed {
    /** A handle that has had no authorization. */
    public static final Installed NOTHING = new Installed(null, 0, 0);

    /** A handle whose rows are not known, as after a reconnection. Its next authorization clears them by prefix. */
    public static final Installed UNKNOWN = new Installed(null, -1, -1);

    private final @Nullable Authorization authorization;
    private final int gateDecisionRows;
    private final int changedGateRows;

    private Installed(@Nullable Authorization authorization, int gateDecisionRows, int changedGateRows) {
        this.authorization = authorization;
        this.gateDecisionRows = gateDecisionRows;
        this.changedGateRows = changedGateRows;
    }

    /** The policy in force, with its gates as they now stand; null for {@link #NOTHING} and {@link #UNKNOWN}. */
    public @Nullable Authorization authorization() {
        return authorization;
    }

    /**
     * A whole new authorization, which also removes the rows it no longer uses. Earlier ICIDs stay unless it has its
     * own.
     */
    public Decision.Authorize authorize(List<String> icids, Authorization next) {
        long[] removed;
        if (authorization != null) {
            removed = RowNumbering.leftOver(authorization, gateDecisionRows, changedGateRows, next);
        } else {
            removed = equals(UNKNOWN) ? RowNumbering.anyLeftOver() : Rows.NO_KEYS;
        }
        if (!icids.isEmpty() && !equals(NOTHING)) { // No two ICID rows may hold one value (UNIQUENESS in the Go PIB).
            removed = LongStream.concat(LongStream.of(removed), LongStream.of(Rows.key(PibClass.ICID, Rows.EVERY)))
                    .toArray();
        }
        return new Decision.Authorize(icids, next, RowNumbering.authorization(icids.size(), next, removed));
    }

    /**
     * Whether a gate decision is enough to reach {@code next}: it has the installed classes, rates and filters, the
     * filters in any order. This is also true when nothing differs at all.
     */
    public boolean differsOnlyInGates(Authorization next) {
        return changesTo(next) != null;
    }

    /**
     * A gate decision holding only the gates that change (TS 29.207 5.2.1.4), which may be none.
     *
     * @throws IllegalArgumentException unless {@link #differsOnlyInGates}
     */
    public Decision.ChangeGates changeGates(Authorization next) {
        List<GateChange> changes = changesTo(next);
        if (changes == null) {
            throw new IllegalArgumentException("more than gates differ from what is installed");
        }
        return new Decision.ChangeGates(changes);
    }

    /** The state once the GGSN has carried out a decision. Changes to gates it does not have are left out. */
    public Installed after(Decision decision) {
        if (decision instanceof Decision.Authorize authorize) {
            return new Installed(authorize.authorization(), 0, 0); // TS 29.207 5.1.3: the new set replaces the old.
        }
        if (decision instanceof Decision.ChangeGates gates && authorization != null) {
            List<DirectionPolicy> directions = new ArrayList<>(2);
            for (DirectionPolicy policy : authorization.directions()) {
                directions.add(apply(gates.changes(), policy));
            }
            return new Installed(
                    new Authorization(directions),
                    Math.max(gateDecisionRows, RowNumbering.directionRuns(gates.changes())),
                    Math.max(changedGateRows, gates.changes().size()));
        }
        return decision instanceof Decision.Revoke ? NOTHING : this;
    }

    private static DirectionPolicy apply(List<GateChange> changes, DirectionPolicy policy) {
        Map<Filter, Boolean> open = new HashMap<>();
        for (GateChange change : changes) {
            if (change.direction() == policy.direction()) {
                open.put(change.gate().filter(), change.gate().open());
            }
        }
        List<Gate> gates = new ArrayList<>(policy.gates());
        gates.replaceAll(gate -> new Gate(gate.filter(), open.getOrDefault(gate.filter(), gate.open())));
        return new DirectionPolicy(policy.direction(), policy.qosClass(), policy.bitRate(), gates);
    }

    /** The gate changes that lead to {@code next}, or null if {@code next} differs in more than its gates. */
    private @Nullable List<GateChange> changesTo(Authorization next) {
        if (authorization == null
                || authorization.directions().size() != next.directions().size()) {
            return null;
        }
        List<GateChange> changes = new ArrayList<>();
        int filterRow = RowNumbering.FIRST;
        for (int i = 0; i < next.directions().size(); i++) {
            DirectionPolicy have = authorization.directions().get(i);
            DirectionPolicy want = next.directions().get(i);
            if (have.direction() != want.direction()
                    || have.qosClass() != want.qosClass()
                    || have.bitRate() != want.bitRate()
                    || have.gates().size() != want.gates().size()) {
                return null;
            }
            Map<Filter, Gate> wanted = new HashMap<>();
            want.gates().forEach(gate -> wanted.put(gate.filter(), gate));
            for (Gate gate : have.gates()) {
                Gate target = wanted.remove(gate.filter());
                if (target == null) {
                    return null;
                }
                if (target.open() != gate.open()) {
                    changes.add(new GateChange(have.direction(), target, filterRow));
                }
                filterRow++;
            }
        }
        return changes;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Installed that
                && Objects.equals(authorization, that.authorization)
                && gateDecisionRows == that.gateDecisionRows
                && changedGateRows == that.changedGateRows;
    }

    @Override
    public int hashCode() {
        return Objects.hash(authorization, gateDecisionRows, changedGateRows);
    }

    @Override
    public String toString() {
        if (authorization == null) {
            return equals(UNKNOWN) ? "Installed[unknown]" : "Installed[nothing]";
        }
        return "Installed" + authorization.directions();
    }
}
