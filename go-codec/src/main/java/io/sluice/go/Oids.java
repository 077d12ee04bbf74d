package io.sluice.go;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Object identifiers as the content bytes of BER (X.690 8.19), and the entry OID of each class in that form. */
final class Oids {
    private static final PibClass[] CLASSES = PibClass.values();
    private static final Map<PibClass, byte[]> ENTRIES = new EnumMap<>(PibClass.class);

    /** The last four bytes of each entry OID, which are enough to rule a class out. */
    private static final int[] TAILS = new int[CLASSES.length];

    private static final int MAX_ARCS = 128; // RFC 2578 3.5

    static {
        for (int i = 0; i < CLASSES.length; i++) {
            byte[] entry = encode(CLASSES[i].entryOid());
            ENTRIES.put(CLASSES[i], entry);
            TAILS[i] = Cops.int32(entry, entry.length - 4);
        }
    }

    private Oids() {}

    static byte[] entry(PibClass type) {
        return requireNonNull(ENTRIES.get(type));
    }

    /** The class whose entry OID is exactly these bytes. */
    static @Nullable PibClass classOf(byte[] bytes, int from, int to) {
        if (to - from < 4) {
            return null;
        }
        int tail = Cops.int32(bytes, to - 4);
        for (int i = 0; i < TAILS.length; i++) {
            if (TAILS[i] == tail) {
                byte[] entry = entry(CLASSES[i]);
                if (Arrays.equals(entry, 0, entry.length, bytes, from, to)) {
                    return CLASSES[i];
                }
            }
        }
        return null;
    }

    /** Whether all rows of a class lie under the OID in these bytes. */
    static boolean covers(byte[] bytes, int from, int to, PibClass type) {
        byte[] entry = entry(type);
        return to - from <= entry.length && Arrays.equals(entry, 0, to - from, bytes, from, to);
    }

    /** The value of the one arc in these bytes. */
    static long arc(byte[] bytes, int from, int to) {
        long value = 0;
        for (int i = from; i < to; i++) {
            value = value << 7 | (bytes[i] & 0x7F);
        }
        if (to - from > 5 || value > FieldRange.UNSIGNED_32) {
            throw GoException.malformed("the OID arc at byte " + from + " exceeds 32 bits");
        }
        return value;
    }

    static int arcSize(long arc) {
        return (63 - Long.numberOfLeadingZeros(arc | 1)) / 7 + 1;
    }

    /** One byte of an arc, counting from its end. */
    static int arcByte(long arc, int fromEnd) {
        return (int) (arc >> (7 * fromEnd) & 0x7F) | (fromEnd == 0 ? 0 : 0x80);
    }

    static byte[] encode(String dotted) {
        long[] arcs =
                Stream.of(dotted.split("\\.", -1)).mapToLong(Long::parseLong).toArray();
        if (arcs.length < 2 || arcs.length > MAX_ARCS) {
            throw new IllegalArgumentException("an OID has 2 to " + MAX_ARCS + " arcs");
        }
        FieldRange.check("first OID arc", arcs[0], 2);
        FieldRange.check("second OID arc", arcs[1], arcs[0] < 2 ? 39 : FieldRange.UNSIGNED_32);
        arcs[1] += 40 * arcs[0];
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (int i = 1; i < arcs.length; i++) {
            FieldRange.check("OID arc", arcs[i], FieldRange.UNSIGNED_32);
            for (int left = arcSize(arcs[i]) - 1; left >= 0; left--) {
                out.write(arcByte(arcs[i], left));
            }
        }
        return out.toByteArray();
    }

    static String dotted(byte[] bytes, int from, int to) {
        List<String> arcs = new ArrayList<>();
        int start = from;
        for (int i = from; i < to; i++) {
            if (bytes[i] >= 0) {
                long arc = arc(bytes, start, i + 1);
                if (start == from) {
                    long first = Math.min(arc / 40, 2);
                    arcs.add(Long.toString(first));
                    arc -= 40 * first;
                }
                arcs.add(Long.toString(arc));
                start = i + 1;
            }
            if (arcs.size() > MAX_ARCS) {
                throw GoException.malformed("the OID at byte " + from + " has over " + MAX_ARCS + " arcs");
            }
        }
        return String.join(".", arcs);
    }
}
