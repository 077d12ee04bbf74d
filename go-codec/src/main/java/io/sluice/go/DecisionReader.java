package io.sluice.go;

import static java.util.Objects.requireNonNull;

import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads a DEC. Its decisions are merged, in any order, and told apart by the classes they install: revisions of
 * TS 29.207 differ on the M-Type.
 */
final class DecisionReader {
    private static final List<PibClass> ROOTS =
            List.of(PibClass.AUTH_REQ_DEC, PibClass.GATE_DEC, PibClass.AUTH_REQ_FAIL_DEC, PibClass.AUTH_REQ_HANDLER);
    private static final Set<PibClass> POLICY_CLASSES = EnumSet.of(
            PibClass.ICID,
            PibClass.AUTH_REQ_DIR_DEC,
            PibClass.QOS,
            PibClass.GATE,
            PibClass.BASE_FILTER,
            PibClass.IP_FILTER);
    private static final int NOT_YET = -1;

    private final RowIndex rows;
    private final Set<Long> removed = new HashSet<>();
    private int messageType = NOT_YET;
    private int command = NOT_YET;
    private boolean installs;
    private boolean removes;
    private boolean terminates;
    private boolean requestState;

    private DecisionReader(Frame frame) {
        rows = new RowIndex(frame.bytes());
    }

    static Decision read(Frame frame) {
        DecisionReader reader = new DecisionReader(frame);
        for (ObjectCursor object = frame.objects(); object.advance(); ) {
            switch (object.kind()) {
                case Cops.ERROR -> {
                    return new Decision.Failure(ErrorCode.of(object.high()), object.low());
                }
                case Cops.CONTEXT -> reader.context(object.low());
                case Cops.DECISION_FLAGS -> reader.command(object.high(), object.low());
                case Cops.NAMED_DECISION_DATA -> reader.data(object.inside());
                default -> {}
            }
        }
        return reader.decision();
    }

    private void context(int type) {
        messageType = type;
        command = NOT_YET;
    }

    private void command(int code, int flags) {
        if (messageType == NOT_YET) {
            throw Frame.missing("Context");
        }
        if (code > Cops.REMOVE) {
            throw GoException.malformed("unknown decision command " + code);
        }
        command = code;
        installs |= code == Cops.INSTALL;
        removes |= code == Cops.REMOVE;
        terminates |= code == Cops.REMOVE && messageType == Cops.TERMINATE;
        requestState |= code != Cops.NULL_DECISION && (flags & Cops.REQUEST_STATE) != 0;
    }

    private void data(ObjectCursor named) {
        switch (command) {
            case Cops.INSTALL, Cops.REMOVE -> addRows(named);
            case Cops.NULL_DECISION -> throw GoException.malformed("a NULL decision carries data");
            default -> throw Frame.missing("Decision Flags");
        }
    }

    private void addRows(ObjectCursor named) {
        try {
            if (command == Cops.INSTALL) {
                rows.addAll(named);
            } else {
                addRemoved(named);
            }
        } catch (GoException e) {
            throw inRows(e);
        }
    }

    private void addRemoved(ObjectCursor named) {
        while (named.advance()) {
            switch (named.kind()) {
                case Cops.PRID -> remove(named.ber().prid());
                case Cops.PRID_PREFIX -> named.ber().prefix(this::remove);
                default ->
                    throw GoException.malformed("the object at byte " + named.start() + " should be a PRID or PPRID");
            }
        }
    }

    private void remove(long key) {
        if (key != BerReader.NO_ROW && key != BerReader.FOREIGN_ROW) {
            // RFC 3084 2.3: removing an unknown row is not an error.
            removed.add(key);
        }
    }

    private Decision decision() {
        if (command == NOT_YET) {
            throw Frame.missing(messageType == NOT_YET ? "Context" : "Decision Flags");
        }
        rows.seal();
        if (installs) {
            try {
                return installation();
            } catch (GoException e) {
                if (isUnknownReference(e)) {
                    return new Decision.ChangeRows(changedRows()); // An earlier decision may have installed the row.
                }
                throw inRows(e);
            }
        }
        if (!removes) {
            return new Decision.None();
        }
        if (requestState) {
            return new Decision.Revoke();
        }
        if (!removed.isEmpty() && removed.stream().allMatch(key -> Rows.type(key) == PibClass.AUTH_REQ_FAIL_DEC)) {
            return new Decision.None(); // Removing only the rows of an earlier refusal changes no policy.
        }
        return terminates ? new Decision.Revoke() : new Decision.ChangeRows(changedRows());
    }

    private Decision installation() {
        if (requestState) {
            throw unsupported("Go has no decision that installs with the Request-State flag");
        }
        requireInstallableClasses();
        PibClass root = root();
        if (root == null) {
            return new Decision.ChangeRows(changedRows());
        }
        if (root == PibClass.GATE_DEC) {
            return new Decision.ChangeGates(new PolicyReader(rows).gateChanges(), changedRows());
        }
        BerReader row = requireNonNull(rows.only(root));
        return switch (root) {
            case AUTH_REQ_FAIL_DEC -> new Decision.Refuse(row.choice(Pib.REFUSALS));
            case AUTH_REQ_HANDLER ->
                new Decision.Provision(row.choice(Pib.TRUTH, true), row.unsigned(FieldRange.UNSIGNED_32, 0));
            default -> new PolicyReader(rows).authorize(row, changedRows());
        };
    }

    private void requireInstallableClasses() {
        BerReader foreign = rows.firstForeignPrid();
        if (foreign != null) { // RFC 3084 2.2
            throw unsupported("the decision installs a class that Go does not use")
                    .reportedAs(new ProvisioningError(ProvisioningError.Code.UNKNOWN_PRC, 0, foreign.dottedOid()));
        }
        for (long key : rows.keys()) {
            if (!POLICY_CLASSES.contains(Rows.type(key)) && !ROOTS.contains(Rows.type(key))) {
                throw unsupported("the decision installs " + Rows.name(key) + ", which only a GGSN may send")
                        .reportedAs(ProvisioningError.Code.PRI_NOTIFY_ONLY, 0, key);
            }
        }
    }

    /** The class that says what kind of decision this is, if the decision has one. */
    private @Nullable PibClass root() {
        PibClass found = null;
        for (PibClass type : ROOTS) {
            if (rows.has(type)) {
                if (found != null) {
                    throw GoException.malformed("the decision has both " + found.pibName() + " and " + type.pibName());
                }
                found = type;
            }
        }
        return found;
    }

    private Rows changedRows() {
        long[] removedKeys = removed.isEmpty()
                ? Rows.NO_KEYS
                : removed.stream().mapToLong(Long::longValue).toArray();
        return new Rows(removedKeys, rows);
    }

    static GoException unsupported(String cause) {
        return new GoException(ErrorCode.UNABLE_TO_PROCESS, 0, cause);
    }

    static boolean isUnknownReference(GoException fault) {
        ProvisioningError error = fault.provisioningError();
        return error != null && error.code() == ProvisioningError.Code.ATTR_REFERENCE_UNKNOWN;
    }

    /** Marks a fault as one in a decision's rows, which a failure report answers. */
    static GoException inRows(GoException fault) {
        return fault.reportedAs(new ProvisioningError(ProvisioningError.Code.MALFORMED_DECISION));
    }
}
