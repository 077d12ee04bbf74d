package io.sluice.go;

import java.nio.ByteBuffer;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The rows that a GGSN holds for one bearer, kept by the rules of COPS-PR alone (RFC 3084 2.3): a row stays until it
 * is removed. It gives the meaning of a decision that builds on earlier rows, and shows whether a PDF cleans up after
 * itself. Immutable.
 *
 * <p>A gate decision is a command, and says nothing once it is carried out. Its rows are counted, but their attributes
 * are not kept, and they never overwrite those of an authorization.
 */
public final class RowTable {
    public static final RowTable EMPTY = new RowTable(new TreeMap<>(), BerReader.NO_ROW);

    /** A row's class takes one byte, its instance number four, and the length of its attributes two. */
    private static final int ROW_HEADER = 7;

    /** The rows end to end. A GGSN has a table for each bearer, and a map would take three times the memory. */
    private final byte[] packed;

    private final int size;

    /** The key of the go3gppAuthReqDec row that is in force. */
    private final long root;

    private RowTable(SortedMap<Long, byte[]> rows, long root) {
        int length = 0;
        for (byte[] attributes : rows.values()) {
            length += ROW_HEADER + attributes.length;
        }
        ByteBuffer out = ByteBuffer.allocate(length);
        rows.forEach((key, attributes) -> out.put((byte) (key >> Integer.SIZE))
                .putInt(key.intValue())
                .putChar((char) attributes.length)
                .put(attributes));
        this.packed = out.array();
        this.size = rows.size();
        this.root = root;
    }

    public int size() {
        return size;
    }

    /**
     * What a decision amounts to, given these rows. The result is never a {@link Decision.ChangeRows}: that becomes a
     * whole authorization, a gate decision (with no changes, if the policy stays as it is) or a revocation.
     *
     * @param inForce the bearer's authorization with its gates as they now stand, if it has one
     * @throws GoException with a {@link GoException#provisioningError}, if the decision cannot be carried out
     */
    public Decision resolve(Decision decision, @Nullable Authorization inForce) {
        if (decision instanceof Decision.ChangeRows change) {
            return new RowResolver(this, inForce, change.rows()).resolve();
        }
        if (decision instanceof Decision.ChangeGates gates && RowResolver.touchesMoreThanGates(gates.rows())) {
            return new RowResolver(this, inForce, gates.rows()).resolve();
        }
        return decision;
    }

    /** The table once the GGSN has carried out a decision. */
    public RowTable after(Decision decision) {
        if (decision instanceof Decision.Authorize authorize) {
            return after(authorize.rows());
        }
        if (decision instanceof Decision.ChangeGates gates) {
            return after(gates.rows());
        }
        if (decision instanceof Decision.ChangeRows change) {
            return after(change.rows());
        }
        return decision instanceof Decision.Revoke ? EMPTY : this;
    }

    RowTable after(Rows change) {
        SortedMap<Long, byte[]> rows = rows();
        rows.keySet().removeIf(change::removes);
        boolean gateDecision = change.installs(PibClass.GATE_DEC);
        long newRoot = root;
        for (long key : change.installed()) {
            PibClass type = Rows.type(key);
            if (type == PibClass.BASE_FILTER || (gateDecision && RowResolver.GATE_CLASSES.contains(type))) {
                rows.putIfAbsent(key, Rows.NO_ATTRIBUTES);
            } else {
                rows.put(key, change.attributes(key));
            }
            newRoot = type == PibClass.AUTH_REQ_DEC ? key : newRoot;
        }
        return new RowTable(rows, rows.containsKey(newRoot) ? newRoot : BerReader.NO_ROW);
    }

    long root() {
        return root;
    }

    /** A copy of each row's encoded attributes by its key. They are empty where they are not kept. */
    SortedMap<Long, byte[]> rows() {
        SortedMap<Long, byte[]> rows = new TreeMap<>();
        for (ByteBuffer in = ByteBuffer.wrap(packed); in.hasRemaining(); ) {
            long key = (long) in.get() << Integer.SIZE | Integer.toUnsignedLong(in.getInt());
            byte[] attributes = new byte[in.getChar()];
            in.get(attributes);
            rows.put(key, attributes);
        }
        return rows;
    }
}
