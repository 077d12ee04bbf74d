package io.sluice.go;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the directions, gates and filters that a decision installs (TS 29.207 annex B). */
final class PolicyReader {
    private static final int GATE_FILTER_COLUMN = 2;

    private final RowIndex rows;

    /** Neighboring filters mostly have the same source and destination, so the last prefixes read are reused. */
    private @Nullable Prefix lastSource;

    private @Nullable Prefix lastDestination;

    PolicyReader(RowIndex rows) {
        this.rows = rows;
    }

    /** The decision that a go3gppAuthReqDec row leads to. */
    Decision.Authorize authorize(BerReader root, Rows changed) {
        List<String> icids = rows.chain(PibClass.ICID, root.prid(), icid -> new String(icid.octets(), UTF_8));
        return new Decision.Authorize(icids, authorization(root.prid()), changed);
    }

    /** The keys of the gate rows that a go3gppAuthReqDec row leads to, in the order of {@link DirectionPolicy#gates}. */
    Map<Direction, List<Long>> gateRows(BerReader root) {
        root.skip();
        Map<Direction, List<Long>> found = new EnumMap<>(Direction.class);
        rows.chain(PibClass.AUTH_REQ_DIR_DEC, root.prid(), row -> {
            Direction direction = row.choice(Pib.DIRECTIONS);
            row.skip();
            found.put(direction, rows.chainWithKeys(PibClass.GATE, row.prid(), (key, gate) -> {
                gate.skip();
                gate.skip();
                return key;
            }));
            return direction;
        });
        return found;
    }

    private Authorization authorization(long firstDirection) {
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
        return rows.chainWithKeys(PibClass.GATE, row.prid(), (key, gate) -> {
            long filter = gate.prid();
            return new GateChange(direction, gate(key, filter, gate), Rows.instance(filter));
        });
    }

    private DirectionPolicy direction(BerReader row) {
        Direction direction = row.choice(Pib.DIRECTIONS);
        BerReader qos = rows.row(PibClass.QOS, row.prid());
        return new DirectionPolicy(
                direction,
                qos.choice(Pib.QOS_CLASSES),
                qos.choice(Pib.RATE_UNITS) * qos.unsigned(FieldRange.UNSIGNED_32),
                rows.chainWithKeys(PibClass.GATE, row.prid(), (key, gate) -> gate(key, gate.prid(), gate)));
    }

    private Gate gate(long key, long filter, BerReader row) {
        if (filter == BerReader.NO_ROW) {
            // The PIB allows this without saying whether such a gate stands for every packet or for none.
            throw DecisionReader.unsupported(Rows.name(key) + " has no filter")
                    .reportedAs(ProvisioningError.Code.ATTR_VALUE_SUP_LIMITED, GATE_FILTER_COLUMN, key);
        }
        return new Gate(filter(filter), row.choice(Pib.GATE_OPEN, false));
    }

    private Filter filter(long key) {
        BerReader row = rows.row(PibClass.IP_FILTER, key);
        int size = row.choice(Pib.ADDRESS_SIZES);
        Prefix destination = prefix(row, size, lastDestination);
        Prefix source = prefix(row, size, lastSource);
        lastDestination = destination;
        lastSource = source;
        // TS 29.207 6.3.2: the GGSN shall ignore the DSCP and the flow label, and also the base row's negation.
        row.skip();
        row.skip();
        int protocol = (int) row.unsigned(Filter.ANY_PROTOCOL, Filter.ANY_PROTOCOL);
        PortRange destinationPorts = ports(row);
        return new Filter(protocol, source, ports(row), destination, destinationPorts);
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
