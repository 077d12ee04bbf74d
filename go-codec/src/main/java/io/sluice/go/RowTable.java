package io.sluice.go;

import java.util.Arrays;

/**
 * The rows that a GGSN holds for one bearer, kept by the rules of COPS-PR alone (RFC 3084 2.3): a row stays until it
 * is removed. It shows whether a PDF cleans up after itself. Immutable.
 */
public final class RowTable {
    public static final RowTable EMPTY = new RowTable(Rows.NO_KEYS);

    private final long[] keys;

    private RowTable(long[] sortedKeys) {
        this.keys = sortedKeys;
    }

    public int size() {
        return keys.length;
    }

    /** The table once the GGSN has carried out a decision. */
    public RowTable after(Decision decision) {
        if (decision instanceof Decision.Authorize authorize) {
            return after(authorize.rows());
        }
        if (decision instanceof Decision.ChangeGates gates) {
            return after(gates.rows());
        }
        return decision instanceof Decision.Revoke ? EMPTY : this;
    }

    private RowTable after(Rows rows) {
        long[] all = Arrays.copyOf(rows.installed(), rows.installed().length + keys.length);
        int count = rows.installed().length;
        for (long key : keys) {
            if (!isRemoved(key, rows.removed())) {
                all[count++] = key;
            }
        }
        Arrays.sort(all, 0, count);
        int distinct = 0;
        for (int i = 0; i < count; i++) {
            if (distinct == 0 || all[i] != all[distinct - 1]) {
                all[distinct++] = all[i];
            }
        }
        return new RowTable(Arrays.copyOf(all, distinct));
    }

    private static boolean isRemoved(long key, long[] removed) {
        PibClass type = Rows.type(key);
        return Arrays.binarySearch(removed, key) >= 0
                || Arrays.binarySearch(removed, Rows.key(type, Rows.EVERY)) >= 0
                // RFC 3159 7.8: an extension goes with its base row.
                || (type == PibClass.IP_FILTER
                        && isRemoved(Rows.key(PibClass.BASE_FILTER, Rows.instance(key)), removed));
    }
}
