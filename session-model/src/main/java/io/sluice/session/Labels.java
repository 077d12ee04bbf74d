package io.sluice.session;

import io.sluice.go.Octets;
import java.util.HexFormat;
import java.util.Locale;

/** How constants and octets are spelled in JSON, logs and metrics. */
public final class Labels {
    private Labels() {}

    /** Such as {@code bearer-lost}. */
    public static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** In lower case, which is how handles and GCIDs are shown. */
    public static String hex(Octets octets) {
        return HexFormat.of().formatHex(octets.toByteArray());
    }
}
