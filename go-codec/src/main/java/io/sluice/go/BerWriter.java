package io.sluice.go;

import java.util.List;

/** Writes BER values in their shortest form. */
final class BerWriter {
    private final MessageBuffer out;

    BerWriter(MessageBuffer out) {
        this.out = out;
    }

    BerWriter integer(long value) {
        return number(Ber.INTEGER, value);
    }

    BerWriter unsigned(long value) {
        return number(Ber.UNSIGNED_32, value);
    }

    /** An enumeration whose values count up from 1 in the order given. */
    <E> BerWriter choice(List<E> values, E value) {
        return integer(values.indexOf(value) + 1L);
    }

    BerWriter emptyInteger() {
        return header(Ber.INTEGER, 0);
    }

    BerWriter octets(byte[] value) {
        header(Ber.OCTET_STRING, value.length);
        out.bytes(value);
        return this;
    }

    BerWriter oid(byte[] content) {
        header(Ber.OID, content.length);
        out.bytes(content);
        return this;
    }

    BerWriter prid(PibClass type, long instance) {
        byte[] entry = Oids.entry(type);
        int size = Oids.arcSize(instance);
        header(Ber.OID, entry.length + size);
        out.bytes(entry);
        for (int left = size - 1; left >= 0; left--) {
            out.int8(Oids.arcByte(instance, left));
        }
        return this;
    }

    /** The PRID of the first of {@code count} chained rows, or the null PRID if there are none. */
    BerWriter chain(PibClass type, long first, int count) {
        if (count > 0) {
            return prid(type, first);
        }
        header(Ber.OID, 1);
        out.int8(0);
        return this;
    }

    private BerWriter number(int tag, long value) {
        int size = (Long.SIZE - Long.numberOfLeadingZeros(value < 0 ? ~value : value)) / 8 + 1;
        header(tag, size);
        for (int left = size - 1; left >= 0; left--) {
            out.int8((int) (value >> (8 * left)));
        }
        return this;
    }

    private BerWriter header(int tag, int length) {
        if (length <= 0x7F) {
            out.int16(tag << 8 | length);
        } else if (length <= 0xFF) {
            out.int8(tag).int8(0x81).int8(length);
        } else {
            out.int8(tag).int8(0x82).int16(length); // Two bytes suffice: a longer value would not fit in a COPS object.
        }
        return this;
    }
}
