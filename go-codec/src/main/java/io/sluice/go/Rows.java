package io.sluice.go;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The PIB rows that a decision removes and installs. It is opaque: {@link Installed} and the codec make it, and
 * {@link RowTable} applies it.
 */
public final class Rows {
    /** The instance number in a key that stands for every row of its class. Real ones start at 1. */
    static final long EVERY = 0;

    static final long[] NO_KEYS = {};
    static final byte[] NO_ATTRIBUTES = {};

    private static final PibClass[] CLASSES = PibClass.values();

    private final long[] removed;
    private final long[] installed;

    /** The message that the rows were read from; null if this library numbered them for writing. */
    private final @Nullable RowIndex message;

    /** Takes ownership of two arrays of {@link #key}s. */
    Rows(long[] removed, long[] installed) {
        this(removed, installed, null);
    }

    Rows(long[] removed, RowIndex message) {
        this(removed, message.keys(), message);
    }

    private Rows(long[] removed, long[] installed, @Nullable RowIndex message) {
        this.message = message;
        Arrays.sort(removed);
        Arrays.sort(installed);
        this.removed = removed;
        this.installed = installed;
    }

    /** A row's class and instance number in one positive word. */
    @SuppressWarnings("EnumOrdinal") // Keys never leave the process.
    static long key(PibClass type, long instance) {
        return (type.ordinal() + 1L) << 32 | instance;
    }

    static PibClass type(long key) {
        return CLASSES[(int) (key >> 32) - 1];
    }

    static long instance(long key) {
        return key & FieldRange.UNSIGNED_32;
    }

    static String name(long key) {
        return type(key).pibName() + "." + (instance(key) == EVERY ? "*" : Long.toString(instance(key)));
    }

    /** A row's PRID in dotted form. */
    static String prid(long key) {
        return type(key).entryOid() + "." + instance(key);
    }

    /** The encoded attributes of a row that is installed here; empty if the rows were not read from a message. */
    byte[] attributes(long key) {
        return message == null ? NO_ATTRIBUTES : message.encodedAttributes(key);
    }

    boolean installs(long key) {
        return Arrays.binarySearch(installed, key) >= 0;
    }

    boolean installs(PibClass type) {
        return Arrays.stream(installed).anyMatch(key -> type(key) == type);
    }

    /** Whether a row is removed. One that the same decision installs is not (RFC 3084 3.2). */
    boolean removes(long key) {
        return removed.length > 0 && !installs(key) && isNamedForRemoval(key);
    }

    private boolean isNamedForRemoval(long key) {
        return Arrays.binarySearch(removed, key) >= 0
                || Arrays.binarySearch(removed, key(type(key), EVERY)) >= 0
                // RFC 3159 7.8: an extension goes with its base row.
                || (type(key) == PibClass.IP_FILTER && isNamedForRemoval(key(PibClass.BASE_FILTER, instance(key))));
    }

    long[] removed() {
        return removed;
    }

    long[] installed() {
        return installed;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Rows that
                && Arrays.equals(removed, that.removed)
                && Arrays.equals(installed, that.installed);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(removed) + Arrays.hashCode(installed);
    }

    @Override
    public String toString() {
        return installed.length + " installed"
                + (removed.length == 0
                        ? ""
                        : ", removed "
                                + Arrays.stream(removed).mapToObj(Rows::name).toList());
    }
}
