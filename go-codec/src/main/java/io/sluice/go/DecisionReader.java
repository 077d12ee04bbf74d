package io.sluice.go;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Reads a DEC. Its decisions are merged, in any order, and told apart by the classes they install: revisions of
 * TS 29.207 differ on the M-Type.
 */
final class DecisionReader {
    private static final List<PibClass> ROOTS =
            List.of(PibClass.AUTH_REQ_DEC, PibClass.GATE_DEC, PibClass.AUTH_REQ_FAIL_DEC, PibClass.AUTH_REQ_HANDLER);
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
            case Cops.INSTALL -> rows.addAll(named);
            case Cops.REMOVE -> addRemoved(named);
            case Cops.NULL_DECISION -> throw GoException.malformed("a NULL decision carries data");
            default -> throw Frame.missing("Decision Flags");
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
        if (installs) {
            return installation();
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
        if (terminates) {
            return new Decision.Revoke();
        }
        throw unsupported("the decision removes rows and installs none");
    }

    private Decision installation() {
        if (requestState) {
            throw unsupported("Go has no decision that installs with the Request-State flag");
        }
        if (rows.hasForeignRows()) { // RFC 3084 2.2
            throw unsupported("the decision installs a class that Go does not use");
        }
        rows.seal();
        PibClass root = root();
        if (root == PibClass.GATE_DEC) {
            return new Decision.ChangeGates(new PolicyReader(rows).gateChanges(), changedRows());
        }
        BerReader row = requireNonNull(rows.only(root));
        return switch (root) {
            case AUTH_REQ_FAIL_DEC -> new Decision.Refuse(row.choice(Pib.REFUSALS));
            case AUTH_REQ_HANDLER ->
                new Decision.Provision(row.choice(Pib.TRUTH, true), row.unsigned(FieldRange.UNSIGNED_32, 0));
            default ->
                new Decision.Authorize(
                        rows.chain(PibClass.ICID, row.prid(), icid -> new String(icid.octets(), UTF_8)),
                        new PolicyReader(rows).authorization(row.prid()),
                        changedRows());
        };
    }

    /** The class that says what kind of decision this is. */
    private PibClass root() {
        PibClass found = null;
        for (PibClass type : ROOTS) {
            if (rows.has(type)) {
                if (found != null) {
                    throw GoException.malformed("the decision has both " + found.pibName() + " and " + type.pibName());
                }
                found = type;
            }
        }
        if (found == null) {
            throw new GoException(
                    ErrorCode.MANDATORY_CLIENT_SPECIFIC_INFO_MISSING, 0, "the decision installs no decision row");
        }
        return found;
    }

    private Rows changedRows() {
        long[] removedKeys = removed.isEmpty()
                ? Rows.NO_KEYS
                : removed.stream().mapToLong(Long::longValue).toArray();
        return new Rows(removedKeys, rows.keys());
    }

    static GoException unsupported(String cause) {
        return new GoException(ErrorCode.UNABLE_TO_PROCESS, 0, cause);
    }
}
