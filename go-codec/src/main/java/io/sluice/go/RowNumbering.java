package io.sluice.go;

import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The instance numbers this library gives to rows. Each class counts up from {@link #FIRST} in every message. */
final class RowNumbering {
    /** Wireshark names a row's attributes only if its number exceeds the class's column count. */
    static final int FIRST = 101;

    /**
     * The gate rows of a gate decision are numbered above those of any authorization, so that they cannot overwrite a
     * row in the authorization's chains.
     */
    static final int FIRST_CHANGED_GATE = 100_001;

    private static final List<PibClass> PER_DIRECTION = List.of(PibClass.AUTH_REQ_DIR_DEC, PibClass.QOS);
    private static final List<PibClass> PER_GATE = List.of(PibClass.GATE, PibClass.BASE_FILTER, PibClass.IP_FILTER);

    private RowNumbering() {}

    static Rows authorization(int icids, Authorization authorization, long[] removed) {
        int directions = authorization.directions().size();
        int gates = authorization.gateCount();
        FieldRange.check("number of gates", gates, FIRST_CHANGED_GATE - FIRST);
        long[] keys = new long[1 + icids + PER_DIRECTION.size() * directions + PER_GATE.size() * gates];
        int at = fill(keys, 0, PibClass.AUTH_REQ_DEC, FIRST, 1);
        at = fill(keys, at, PibClass.ICID, FIRST, icids);
        for (PibClass type : PER_DIRECTION) {
            at = fill(keys, at, type, FIRST, directions);
        }
        for (PibClass type : PER_GATE) {
            at = fill(keys, at, type, FIRST, gates);
        }
        return new Rows(removed, keys);
    }

    static Rows gateDecision(List<GateChange> changes) {
        int runs = directionRuns(changes);
        long[] keys = new long[runs + PER_GATE.size() * changes.size()];
        int at = fill(keys, 0, PibClass.GATE_DEC, FIRST, runs);
        at = fill(keys, at, PibClass.GATE, FIRST_CHANGED_GATE, changes.size());
        for (GateChange change : changes) {
            keys[at++] = Rows.key(PibClass.BASE_FILTER, change.filterRow());
            keys[at++] = Rows.key(PibClass.IP_FILTER, change.filterRow());
        }
        return new Rows(Rows.NO_KEYS, keys);
    }

    /** How many go3gppGateDec rows the changes take: one for each stretch of a single direction. */
    static int directionRuns(List<GateChange> changes) {
        int runs = 0;
        for (int i = 0; i < changes.size(); i++) {
            if (i == 0 || changes.get(i).direction() != changes.get(i - 1).direction()) {
                runs++;
            }
        }
        return runs;
    }

    /**
     * The rows that an authorization and its gate decisions installed, and that the next authorization does not
     * overwrite.
     */
    static long[] leftOver(Authorization before, int gateDecisionRows, int changedGateRows, Authorization next) {
        LongStream.Builder keys = LongStream.builder();
        for (PibClass type : PER_DIRECTION) {
            add(
                    keys,
                    type,
                    FIRST + next.directions().size(),
                    FIRST + before.directions().size());
        }
        for (PibClass type : PER_GATE) {
            add(keys, type, FIRST + next.gateCount(), FIRST + before.gateCount());
        }
        add(keys, PibClass.GATE_DEC, FIRST, FIRST + gateDecisionRows);
        add(keys, PibClass.GATE, FIRST_CHANGED_GATE, FIRST_CHANGED_GATE + changedGateRows);
        return keys.build().toArray();
    }

    /** Every row that could be left over, whatever its number (RFC 3084 7). */
    static long[] anyLeftOver() {
        return Stream.of(PER_DIRECTION, PER_GATE, List.of(PibClass.GATE_DEC))
                .flatMap(List::stream)
                .mapToLong(type -> Rows.key(type, Rows.EVERY))
                .toArray();
    }

    private static int fill(long[] keys, int at, PibClass type, int first, int count) {
        for (int i = 0; i < count; i++) {
            keys[at + i] = Rows.key(type, (long) first + i);
        }
        return at + count;
    }

    private static void add(LongStream.Builder keys, PibClass type, int from, int until) {
        for (int instance = from; instance < until; instance++) {
            keys.add(Rows.key(type, instance));
        }
    }
}
