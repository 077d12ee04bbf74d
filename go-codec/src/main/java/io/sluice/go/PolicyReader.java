package io.sluice.go;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the directions, gates and filters that a decision installs (TS 29.207 annex B). */
final class PolicyReader {
    private final RowIndex rows;

    /** Neighboring filters mostly have the same source and destination, so the last prefixes read are reused. */
    private @Nullable Prefix lastSource;

    private @Nullable Prefix lastDestination;

    PolicyReader(RowIndex rows) {
        this.rows = rows;
    }

    Authorization authorization(long firstDirection) {
        List<DirectionPolicy> directions = rows.chain(PibClass.AUTH_REQ_DIR_DEC, firstDirection, this::direction);
        try {
            return new Authorization(directions);
        } catch (IllegalArgumentException e) {
            throw GoException.malformed(String.valueOf(e.getMessage()));
        }
    }

    /**
     * Reads the changes of a gate decision. No PRID points at the first go3gppGateDec row, so that row is found as the
     * one that no other row names as its next.
     */
    List<GateChange> gateChanges() {
        long[] keys = rows.keys(PibClass.GATE_DEC);
        Set<Long> followers = new HashSet<>();
        for (long key : keys) {
            BerReader row = rows.row(PibClass.GATE_DEC, key);
            row.skip();
            row.skip();
            followers.add(row.prid());
        }
        List<List<GateChange>> directions = new ArrayList<>(2);
        for (long key : keys) {
            if (!followers.contains(key)) {
                directions.addAll(rows.chain(PibClass.GATE_DEC, key, this::changesOfDirection));
            }
        }
        if (directions.size() != keys.length) {
            throw GoException.malformed("the chain of go3gppGateDec rows loops or merges");
        }
        List<GateChange> changes = new ArrayList<>();
        directions.forEach(changes::addAll);
        return changes;
    }

    private List<GateChange> changesOfDirection(BerReader row) {
        Direction direction = row.choice(Pib.DIRECTIONS);
        return rows.chain(PibClass.GATE, row.prid(), gate -> {
            long filter = gate.prid();
            return new GateChange(direction, gate(filter, gate), Rows.instance(filter));
        });
    }

    private DirectionPolicy direction(BerReader row) {
        Direction direction = row.choice(Pib.DIRECTIONS);
        BerReader qos = rows.row(PibClass.QOS, row.prid());
        return new DirectionPolicy(
                direction,
                qos.choice(Pib.QOS_CLASSES),
                qos.choice(Pib.RATE_UNITS) * qos.unsigned(FieldRange.UNSIGNED_32),
                rows.chain(PibClass.GATE, row.prid(), gate -> gate(gate.prid(), gate)));
    }

    private Gate gate(long filter, BerReader row) {
        return new Gate(filter(filter), row.choice(Pib.GATE_OPEN, false));
    }

    private Filter filter(long key) {
        BerReader row = rows.row(PibClass.IP_FILTER, key);
        int size = row.choice(Pib.ADDRESS_SIZES);
        Prefix destination = prefix(row, size, lastDestination);
        Prefix source = prefix(row, size, lastSource);
        lastDestination = destination;
        lastSource = source;
        long dscp = row.signed(Pib.ANY);
        long flowLabel = row.signed(Pib.ANY);
        // Ignoring any of these would let through packets that the sender meant to keep out.
        if (dscp != Pib.ANY || flowLabel != Pib.ANY || isNegated(key)) {
            throw DecisionReader.unsupported(
                    Rows.name(key) + " has a DSCP, flow label or negation, which Go does not use");
        }
        int protocol = (int) row.unsigned(Filter.ANY_PROTOCOL, Filter.ANY_PROTOCOL);
        PortRange destinationPorts = ports(row);
        return new Filter(protocol, source, ports(row), destination, destinationPorts);
    }

    private boolean isNegated(long filter) {
        long base = Rows.key(PibClass.BASE_FILTER, Rows.instance(filter));
        return rows.has(base) && rows.row(PibClass.BASE_FILTER, base).choice(Pib.TRUTH, false);
    }

    private static Prefix prefix(BerReader row, int size, @Nullable Prefix last) {
        byte[] bytes = row.octets();
        // RFC 3291 3: a prefix length beyond the size of the address means the whole address.
        int length = (int) Math.min(row.unsigned(FieldRange.UNSIGNED_32, 0), 8L * size);
        Prefix prefix =
                new Prefix(Pib.address(bytes.length == 0 && length == 0 ? new byte[size] : bytes, size), length);
        Prefix known = length == 0 ? Prefix.any(prefix.address()) : last;
        return known != null && known.equals(prefix) ? known : prefix;
    }

    private static PortRange ports(BerReader row) {
        int min = (int) row.unsigned(FieldRange.UNSIGNED_16, 0);
        int max = (int) row.unsigned(FieldRange.UNSIGNED_16, FieldRange.UNSIGNED_16);
        if (min > max) {
            throw GoException.malformed("a filter's ports run backwards, from " + min + " to " + max);
        }
        return max - min == FieldRange.UNSIGNED_16 ? PortRange.ANY : new PortRange(min, max);
    }
}
