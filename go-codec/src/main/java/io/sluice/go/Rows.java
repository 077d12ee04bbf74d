package io.sluice.go;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The PIB rows that a decision removes and installs. It is opaque: {@link Installed} and the codec make it, and
 * {@link RowTable} counts with it.
 */
public final class Rows {
    /** The instance number in a key that stands for every row of its class. Real ones start at 1. */
    static final long EVERY = 0;

    static final long[] NO_KEYS = {};

    private static final PibClass[] CLASSES = PibClass.values();

    private final long[] removed;
    private final long[] installed;

    /** Takes ownership of two arrays of {@link #key}s. */
    Rows(long[] removed, long[] installed) {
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
