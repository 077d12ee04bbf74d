package io.sluice.go;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads BER values laid end to end, as the attributes of a row are (RFC 3084 4.3). An attribute is absent if it is
 * NULL, an integer with no content, or missing from the end; it then takes its default, if it has one (2.2.1).
 */
final class BerReader {
    /** The key of the null PRID, 0.0. */
    static final long NO_ROW = 0;

    /** The key of a PRID whose class is none of Go's. */
    static final long FOREIGN_ROW = -1;

    private final byte[] bytes;
    private final int limit;
    private int tag;

    /** The content of the value last read runs from here to {@link #end}. */
    private int start;

    private int end;

    BerReader(byte[] bytes, int from, int limit) {
        this.bytes = bytes;
        this.end = from;
        this.limit = limit;
    }

    void skip() {
        advance();
    }

    /** An integer from 0 to {@code max} that has no default. */
    long unsigned(long max) {
        if (!advanceToInteger()) {
            throw bad("is missing");
        }
        return within(0, max);
    }

    long unsigned(long max, long byDefault) {
        return advanceToInteger() ? within(0, max) : byDefault;
    }

    /** An enumeration that has no default, and whose values count up from 1 in the order given. */
    <E> E choice(List<E> values) {
        if (!advanceToInteger()) {
            throw bad("is missing");
        }
        return values.get((int) within(1, values.size()) - 1);
    }

    <E> E choice(List<E> values, E byDefault) {
        return advanceToInteger() ? values.get((int) within(1, values.size()) - 1) : byDefault;
    }

    /** An octet string, empty if absent. */
    byte[] octets() {
        advanceTo(Ber.OCTET_STRING);
        return Arrays.copyOfRange(bytes, start, end);
    }

    /** A PRID as a {@link Rows#key}, {@link #NO_ROW} if null or absent, or {@link #FOREIGN_ROW}. */
    long prid() {
        return advanceToOid() ? currentRow() : NO_ROW;
    }

    /** An entry OID, or null if it is none of Go's. */
    @Nullable
    PibClass entry() {
        return advanceToOid() ? Oids.classOf(bytes, start, end) : null;
    }

    /** Reads a PRID prefix, and gives the consumer the keys that it covers (RFC 3084 4.2). */
    void prefix(LongConsumer keys) {
        requireOid();
        for (PibClass type : PibClass.values()) {
            if (Oids.covers(bytes, start, end, type)) {
                keys.accept(Rows.key(type, Rows.EVERY));
            }
        }
        keys.accept(currentRow());
    }

    String dottedOid() {
        requireOid();
        return Oids.dotted(bytes, start, end);
    }

    private long currentRow() {
        if (end - start == 1 && bytes[start] == 0) {
            return NO_ROW;
        }
        int lastArc = end - 1;
        while (lastArc > start && bytes[lastArc - 1] < 0) {
            lastArc--;
        }
        PibClass type = Oids.classOf(bytes, start, lastArc);
        if (type == null) {
            return FOREIGN_ROW;
        }
        long instance = Oids.arc(bytes, lastArc, end);
        if (instance == 0) {
            throw bad("names instance 0");
        }
        return Rows.key(type, instance);
    }

    private void requireOid() {
        if (!advanceToOid()) {
            throw bad("is missing");
        }
    }

    private boolean advanceToOid() {
        advanceTo(Ber.OID);
        if (end > start && bytes[end - 1] < 0) {
            throw bad("is an unfinished OID");
        }
        return end > start;
    }

    /** Accepts either integer tag, because the example in RFC 3084 4.3 tags an Unsigned32 as an INTEGER. */
    private boolean advanceToInteger() {
        advance();
        if (tag != Ber.INTEGER && tag != Ber.UNSIGNED_32 && tag != Ber.NULL) {
            throw wrongTag();
        }
        return end > start;
    }

    private long within(long min, long max) {
        long value = tag == Ber.INTEGER ? bytes[start] : bytes[start] & 0xFF;
        for (int i = start + 1; i < end; i++) {
            value = value << 8 | (bytes[i] & 0xFF);
        }
        if (end - start >= Long.BYTES || value < min || value > max) {
            throw bad("is outside " + min + " to " + max);
        }
        return value;
    }

    private void advanceTo(int expected) {
        advance();
        if (tag != expected && tag != Ber.NULL) {
            throw wrongTag();
        }
    }

    private void advance() {
        start = end;
        if (start == limit) {
            tag = Ber.NULL;
            return;
        }
        if (limit - start < 2) {
            throw bad("is cut short");
        }
        tag = bytes[start++] & 0xFF;
        long length = bytes[start++] & 0xFF;
        if (length > 0x7F) {
            int size = (int) length & 0x7F;
            if (size == 0 || size > 4 || size > limit - start) {
                throw bad("has a bad length");
            }
            for (length = 0; size > 0; size--) {
                length = length << 8 | (bytes[start++] & 0xFF);
            }
        }
        if (length > limit - start || (tag == Ber.NULL && length > 0)) {
            throw bad("has a bad length");
        }
        end = start + (int) length;
    }

    private GoException wrongTag() {
        return bad("has the unexpected tag 0x" + HexFormat.of().toHexDigits((byte) tag));
    }

    private GoException bad(String fault) {
        return GoException.malformed("the BER value at byte " + start + " " + fault);
    }
}
