package io.sluice.go;

import static io.sluice.go.RowNumbering.FIRST;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;

/** Writes what follows the handle in a DEC (TS 29.207 6.3.2), with the rows that {@link RowNumbering} lists. */
final class DecisionWriter {
    private final ObjectWriter out;
    private final UnusedAttributes unused;

    DecisionWriter(ObjectWriter out, UnusedAttributes unused) {
        this.out = out;
        this.unused = unused;
    }

    void write(Decision decision) {
        if (decision instanceof Decision.Authorize authorize) {
            authorize(authorize);
        } else if (decision instanceof Decision.ChangeGates gates
                && !gates.changes().isEmpty()) {
            changeGates(gates);
        } else if (decision instanceof Decision.ChangeRows change) {
            removeThenInstall(Cops.UPDATE, change.rows());
            for (long key : change.rows().installed()) {
                out.prid(Rows.type(key), Rows.instance(key));
                out.object(Cops.EPD, change.rows().attributes(key));
            }
        } else if (decision instanceof Decision.Revoke) {
            out.decision(Cops.TERMINATE, Cops.REMOVE, Cops.REQUEST_STATE);
        } else if (decision instanceof Decision.Refuse refuse) {
            // TS 29.207 4.3.2.3 has the Install first, although RFC 3084 3.2 puts Removes first.
            out.decisionData(Cops.TERMINATE, Cops.INSTALL);
            out.row(PibClass.AUTH_REQ_FAIL_DEC, FIRST).choice(Pib.REFUSALS, refuse.reason());
            out.decisionData(Cops.TERMINATE, Cops.REMOVE);
            out.prid(PibClass.AUTH_REQ_FAIL_DEC, FIRST);
        } else if (decision instanceof Decision.Provision provision) {
            out.decisionData(Cops.CAPABILITY_NEGOTIATION, Cops.INSTALL);
            out.row(PibClass.AUTH_REQ_HANDLER, FIRST)
                    .choice(Pib.TRUTH, provision.enabled())
                    .unsigned(provision.maxBindings());
        } else if (decision instanceof Decision.Failure failure) {
            out.object(Cops.ERROR, failure.error().code(), failure.subCode());
        } else {
            out.decision(Cops.CREATE, Cops.NULL_DECISION, 0);
        }
    }

    private void authorize(Decision.Authorize decision) {
        List<String> icids = decision.icids();
        List<DirectionPolicy> directions = decision.authorization().directions();
        removeThenInstall(Cops.CREATE, decision.rows());
        out.row(PibClass.AUTH_REQ_DEC, FIRST)
                .chain(PibClass.ICID, FIRST, icids.size())
                .prid(PibClass.AUTH_REQ_DIR_DEC, FIRST);
        for (int i = 0; i < icids.size(); i++) {
            long row = (long) FIRST + i;
            out.row(PibClass.ICID, row)
                    .octets(icids.get(i).getBytes(UTF_8))
                    .chain(PibClass.ICID, row + 1, icids.size() - i - 1);
        }
        long gateRow = FIRST;
        for (int i = 0; i < directions.size(); i++) {
            DirectionPolicy policy = directions.get(i);
            long row = (long) FIRST + i;
            int gatesLeft = policy.gates().size();
            out.row(PibClass.AUTH_REQ_DIR_DEC, row)
                    .choice(Pib.DIRECTIONS, policy.direction())
                    .prid(PibClass.QOS, row)
                    .chain(PibClass.GATE, gateRow, gatesLeft)
                    .chain(PibClass.AUTH_REQ_DIR_DEC, row + 1, directions.size() - i - 1);
            qos(row, policy);
            for (Gate gate : policy.gates()) {
                gate(gateRow, gate, gateRow, --gatesLeft);
                gateRow++;
            }
        }
    }

    private void changeGates(Decision.ChangeGates decision) {
        List<GateChange> changes = decision.changes();
        removeThenInstall(Cops.UPDATE, decision.rows());
        long row = FIRST;
        long gateRow = RowNumbering.FIRST_CHANGED_GATE;
        for (int from = 0; from < changes.size(); ) {
            Direction direction = changes.get(from).direction();
            int until = from + 1;
            while (until < changes.size() && changes.get(until).direction() == direction) {
                until++;
            }
            out.row(PibClass.GATE_DEC, row)
                    .choice(Pib.DIRECTIONS, direction)
                    .prid(PibClass.GATE, gateRow)
                    .chain(PibClass.GATE_DEC, ++row, changes.size() - until);
            for (; from < until; from++) {
                gate(gateRow++, changes.get(from).gate(), changes.get(from).filterRow(), until - from - 1);
            }
        }
    }

    private void removeThenInstall(int messageType, Rows rows) {
        if (rows.removed().length > 0) {
            out.decisionData(messageType, Cops.REMOVE);
            for (long key : rows.removed()) {
                if (Rows.instance(key) == Rows.EVERY) {
                    out.oid(Cops.PRID_PREFIX, Oids.entry(Rows.type(key)));
                } else {
                    out.prid(Rows.type(key), Rows.instance(key));
                }
            }
        }
        out.decisionData(messageType, Cops.INSTALL);
    }

    private void qos(long row, DirectionPolicy policy) {
        long unit = 1;
        while (policy.bitRate() / unit > FieldRange.UNSIGNED_32) {
            unit *= 1000;
        }
        out.row(PibClass.QOS, row)
                .choice(Pib.QOS_CLASSES, policy.qosClass())
                .choice(Pib.RATE_UNITS, unit)
                .unsigned(policy.bitRate() / unit);
    }

    private void gate(long row, Gate gate, long filterRow, int gatesAfter) {
        out.row(PibClass.GATE, row)
                .prid(PibClass.IP_FILTER, filterRow)
                .choice(Pib.GATE_OPEN, gate.open())
                .chain(PibClass.GATE, row + 1, gatesAfter);
        filter(filterRow, gate.filter());
    }

    /** A filter is a base row and its extension, under one instance number (RFC 3159 7.8). */
    private void filter(long row, Filter filter) {
        BerWriter base = out.row(PibClass.BASE_FILTER, row);
        if (unused == UnusedAttributes.VALUES) {
            base.choice(Pib.TRUTH, false);
        } else {
            base.emptyInteger();
        }
        BerWriter ip = out.row(PibClass.IP_FILTER, row)
                .choice(Pib.ADDRESS_SIZES, Addresses.size(filter.destination().address()))
                .octets(filter.destination().address().getAddress())
                .unsigned(filter.destination().length())
                .octets(filter.source().address().getAddress())
                .unsigned(filter.source().length());
        if (unused == UnusedAttributes.VALUES) {
            ip.integer(Pib.ANY).integer(Pib.ANY);
        } else {
            ip.emptyInteger().emptyInteger();
        }
        ip.unsigned(filter.protocol())
                .unsigned(filter.destinationPorts().min())
                .unsigned(filter.destinationPorts().max())
                .unsigned(filter.sourcePorts().min())
                .unsigned(filter.sourcePorts().max());
    }
}
