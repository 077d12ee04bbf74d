package io.sluice.session;

import java.util.Locale;

/** How a constant is spelled in JSON, logs and metrics. */
public final class Labels {
    private Labels() {}

    /** Such as {@code bearer-lost}. */
    public static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
