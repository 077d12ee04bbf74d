package io.sluice.go;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one message, found by PRID in whatever order they came. Add them all, {@link #seal}, then read.
 *
 * <p>It is one sorted array of words, each a {@link Rows#key} above the position of the row's EPD, so a row costs no
 * object and no choice of instance numbers makes it slow.
 */
final class RowIndex {
    private static final int POSITION_BITS = 26;

    /** The longest message whose positions, counted in words of four bytes, fit. */
    static final int MAX_MESSAGE_BYTES = 4 << POSITION_BITS;

    /**
     * The most chains that may share one row. The limit keeps the size of a decoded message proportional to its size
     * on the wire.
     */
    private static final int MAX_USES = 32;

    private static final int[] UNUSED = {};

    private final byte[] message;
    private long[] entries = Rows.NO_KEYS;
    private int size;
    private @Nullable BerReader firstForeignPrid;
    private int[] uses = UNUSED;
    private int[] lastChain = UNUSED;
    private int chains;

    RowIndex(byte[] message) {
        this.message = message;
    }

    /** A sealed index of rows from several messages, given as their encoded attributes. Empty ones are left out. */
    static RowIndex of(SortedMap<Long, byte[]> rows) {
        MessageBuffer epds = new MessageBuffer(64 * rows.size() + 4).int32(0);
        LongStream.Builder entries = LongStream.builder();
        rows.forEach((key, attributes) -> {
            if (attributes.length > 0) {
                entries.add(key << POSITION_BITS | epds.length() >> 2);
                epds.int16(Cops.OBJECT_HEADER + attributes.length)
                        .int16(Cops.EPD)
                        .bytes(attributes)
                        .pad();
            }
        });
        RowIndex index = new RowIndex(epds.array());
        index.entries = entries.build().toArray();
        index.size = index.entries.length;
        index.seal();
        return index;
    }

    /** Adds every row of a Named object. */
    void addAll(ObjectCursor named) {
        while (named.advance()) {
            add(named);
        }
    }

    /** Adds the row whose PRID is at the cursor, and leaves the cursor on its EPD. */
    void add(ObjectCursor named) {
        if (named.kind() != Cops.PRID) {
            throw GoException.malformed("the object at byte " + named.start() + " should be a PRID");
        }
        BerReader prid = named.ber();
        long key = named.ber().prid();
        if (!named.advance() || named.kind() != Cops.EPD) {
            throw GoException.malformed("a PRID has no EPD after it, at byte " + named.start());
        }
        if (key == BerReader.NO_ROW || key == BerReader.FOREIGN_ROW) {
            firstForeignPrid = firstForeignPrid == null ? prid : firstForeignPrid;
            return;
        }
        if (size == entries.length) {
            entries = Arrays.copyOf(entries, Math.max(2 * size, Math.min(message.length / 32 + 1, 64)));
        }
        entries[size++] = key << POSITION_BITS | named.start() >> 2;
    }

    /** Sorts the index for reading. Of two rows with one PRID, the later is kept (RFC 3084 2.3). */
    void seal() {
        Arrays.sort(entries, 0, size);
        int kept = 0;
        for (int i = 0; i < size; i++) {
            if (i + 1 == size || key(i) != key(i + 1)) {
                entries[kept++] = entries[i];
            }
        }
        size = kept;
        uses = new int[size];
        lastChain = new int[size];
    }

    /** The PRID of the first row whose class is none of Go's, if there is one. */
    @Nullable
    BerReader firstForeignPrid() {
        return firstForeignPrid;
    }

    boolean has(PibClass type) {
        int first = ceiling(Rows.key(type, 0));
        return first < size && Rows.type(key(first)) == type;
    }

    boolean has(long key) {
        int at = ceiling(key);
        return at < size && key(at) == key;
    }

    long[] keys() {
        return keys(0, size);
    }

    long[] keys(PibClass type) {
        return keys(ceiling(Rows.key(type, 0)), ceiling(Rows.key(type, FieldRange.UNSIGNED_32) + 1));
    }

    /** The attributes of the message's one row of a class, or null if it has none. */
    @Nullable
    BerReader only(PibClass type) {
        long[] keys = keys(type);
        if (keys.length > 1) {
            throw GoException.malformed("there is more than one " + type.pibName() + " row");
        }
        return keys.length == 0 ? null : row(type, keys[0]);
    }

    /** The attributes of the row a PRID points at, less its instance number. */
    BerReader row(PibClass type, long key) {
        return attributes(type, find(type, key));
    }

    /** The body of a row's EPD. */
    byte[] encodedAttributes(long key) {
        int epd = position(find(Rows.type(key), key));
        return Arrays.copyOfRange(message, epd + Cops.OBJECT_HEADER, epd + Cops.unsigned16(message, epd));
    }

    /** Reads a row's attributes, up to the one that names the next row of its chain. */
    interface LinkReader<T> {
        T read(long key, BerReader row);
    }

    /** Reads rows chained by their last attribute. {@code item} reads the attributes before that one. */
    <T> List<T> chain(PibClass type, long first, Function<BerReader, T> item) {
        return chainWithKeys(type, first, (key, row) -> item.apply(row));
    }

    <T> List<T> chainWithKeys(PibClass type, long first, LinkReader<T> item) {
        int chain = ++chains;
        List<T> items = new ArrayList<>(4);
        for (long key = first; key != BerReader.NO_ROW; ) {
            int at = find(type, key);
            if (lastChain[at] == chain) {
                throw GoException.malformed("a chain of PRIDs loops at " + Rows.name(key));
            }
            if (++uses[at] > MAX_USES) {
                throw GoException.malformed("over " + MAX_USES + " chains share " + Rows.name(key));
            }
            lastChain[at] = chain;
            BerReader row = attributes(type, at);
            items.add(item.read(key, row));
            key = row.prid();
        }
        return items;
    }

    private int position(int at) {
        return (int) (entries[at] & ((1 << POSITION_BITS) - 1)) << 2;
    }

    private BerReader attributes(PibClass type, int at) {
        int epd = position(at);
        BerReader row = new BerReader(message, epd + Cops.OBJECT_HEADER, epd + Cops.unsigned16(message, epd));
        if (type.hasInstanceColumn()) {
            row.unsigned(FieldRange.UNSIGNED_32, 0);
        }
        return row;
    }

    private int find(PibClass type, long key) {
        if (key == BerReader.NO_ROW || key == BerReader.FOREIGN_ROW || Rows.type(key) != type) {
            throw GoException.malformed("a PRID does not point at a " + type.pibName() + " row, as it must");
        }
        int at = ceiling(key);
        if (at == size || key(at) != key) {
            throw GoException.malformed("a PRID points at " + Rows.name(key) + ", which is not in the message")
                    .reportedAs(ProvisioningError.Code.ATTR_REFERENCE_UNKNOWN, 0, key);
        }
        return at;
    }

    /**
     * The first entry whose key is not below the given one. The binary search looks for position 0, where no EPD can
     * be, so it always returns an insertion point.
     */
    private int ceiling(long key) {
        return -Arrays.binarySearch(entries, 0, size, key << POSITION_BITS) - 1;
    }

    private long[] keys(int from, int to) {
        long[] keys = new long[to - from];
        for (int i = from; i < to; i++) {
            keys[i - from] = key(i);
        }
        return keys;
    }

    private long key(int at) {
        return entries[at] >>> POSITION_BITS;
    }
}
