package io.sluice.go;

import static java.util.Objects.requireNonNull;

import io.sluice.go.ProvisioningError.Code;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/** Reads the policy that results when one decision's rows are added to, and removed from, those a GGSN holds. */
final class RowResolver {
    static final Set<PibClass> GATE_CLASSES =
            EnumSet.of(PibClass.GATE_DEC, PibClass.GATE, PibClass.BASE_FILTER, PibClass.IP_FILTER);

    private final RowTable before;
    private final RowTable after;
    private final @Nullable Authorization inForce;
    private final Rows change;

    RowResolver(RowTable before, @Nullable Authorization inForce, Rows change) {
        this.before = before;
        this.after = before.after(change);
        this.inForce = inForce;
        this.change = change;
    }

    static boolean touchesMoreThanGates(Rows rows) {
        return rows.removed().length > 0
                || Arrays.stream(rows.installed()).anyMatch(key -> !GATE_CLASSES.contains(Rows.type(key)));
    }

    Decision resolve() {
        try {
            return decision();
        } catch (GoException e) {
            throw DecisionReader.inRows(DecisionReader.isUnknownReference(e) ? missingRow(e) : e);
        }
    }

    private Decision decision() {
        if (after.root() == BerReader.NO_ROW) {
            if (before.root() != BerReader.NO_ROW) {
                return new Decision.Revoke(); // The authorization itself was removed.
            }
            throw DecisionReader.unsupported(
                            "the decision builds on an authorization whose rows the GGSN does not have")
                    .reportedAs(new ProvisioningError(Code.UNKNOWN_PIB_DATA));
        }
        Decision.Authorize policy = authorization();
        boolean unchanged = policy.authorization().equals(inForce);
        if (change.installs(PibClass.GATE_DEC)) {
            if (!unchanged) {
                throw DecisionReader.unsupported("a gate decision also changes the authorization");
            }
            return new Decision.ChangeGates(gateChanges(), change);
        }
        if (change.installs(PibClass.AUTH_REQ_DEC)) {
            return policy;
        }
        requireNoRowOfAGateDecision();
        return unchanged && !change.installs(PibClass.ICID) ? new Decision.ChangeGates(List.of(), change) : policy;
    }

    /** The authorization in the new table. A gate keeps its present status unless its own row is installed again. */
    private Decision.Authorize authorization() {
        RowIndex rows = RowIndex.of(after.rows());
        Decision.Authorize written = new PolicyReader(rows).authorize(root(rows, after), change);
        Map<Direction, List<Long>> gateRows = gateRows(after);
        Map<Long, Boolean> open = presentStatuses();
        List<DirectionPolicy> directions = new ArrayList<>();
        for (DirectionPolicy policy : written.authorization().directions()) {
            List<Long> keys = requireNonNull(gateRows.get(policy.direction()));
            List<Gate> gates = new ArrayList<>(policy.gates());
            for (int i = 0; i < gates.size(); i++) {
                Boolean present = change.installs(keys.get(i)) ? null : open.get(keys.get(i));
                if (present != null) {
                    gates.set(i, new Gate(gates.get(i).filter(), present));
                }
            }
            directions.add(new DirectionPolicy(policy.direction(), policy.qosClass(), policy.bitRate(), gates));
        }
        return new Decision.Authorize(written.icids(), new Authorization(directions), change);
    }

    /** Whether each gate row of the authorization in force is open, after the gate decisions since. */
    private Map<Long, Boolean> presentStatuses() {
        Map<Long, Boolean> open = new HashMap<>();
        if (inForce != null && before.root() != BerReader.NO_ROW) {
            Map<Direction, List<Long>> gateRows = gateRows(before);
            for (DirectionPolicy policy : inForce.directions()) {
                List<Long> keys = gateRows.getOrDefault(policy.direction(), List.of());
                for (int i = 0; i < Math.min(keys.size(), policy.gates().size()); i++) {
                    open.put(keys.get(i), policy.gates().get(i).open());
                }
            }
        }
        return open;
    }

    private List<GateChange> gateChanges() {
        SortedMap<Long, byte[]> rows = after.rows();
        for (long key : change.installed()) {
            rows.put(key, change.attributes(key));
        }
        return new PolicyReader(RowIndex.of(rows)).gateChanges();
    }

    /** Success for such a row would be a lie, because no authorization leads to it and so no gate would move. */
    private void requireNoRowOfAGateDecision() {
        before.rows().forEach((key, attributes) -> {
            if (Rows.type(key) == PibClass.GATE && attributes.length == 0 && change.installs(key)) {
                throw DecisionReader.unsupported(Rows.name(key) + " belongs to an earlier gate decision")
                        .reportedAs(Code.PRI_INSTANCE_INVALID, 0, key);
            }
        });
    }

    /** Tells a row that this decision removes while it is in use from one that was never installed. */
    private GoException missingRow(GoException fault) {
        String prid = requireNonNull(fault.provisioningError()).row();
        for (long key : before.rows().keySet()) {
            if (change.removes(key) && Rows.prid(key).equals(prid)) {
                return DecisionReader.unsupported("the decision removes " + Rows.name(key) + ", which is in use")
                        .reportedAs(Code.DELETED_IN_REF, 0, key);
            }
        }
        return fault;
    }

    private static Map<Direction, List<Long>> gateRows(RowTable table) {
        RowIndex rows = RowIndex.of(table.rows());
        return new PolicyReader(rows).gateRows(root(rows, table));
    }

    private static BerReader root(RowIndex rows, RowTable table) {
        return rows.row(PibClass.AUTH_REQ_DEC, table.root());
    }
}
