package io.sluice.adapter.negotiation;

import io.sluice.go.Octets;
import io.sluice.store.format.FormatWriter;
import java.util.Arrays;

/** The stored negotiation as the first release sees it. */
public final class FirstRelease {
    private FirstRelease() {}

    /** The bytes that it reads, and so all that it writes back. */
    public static Octets withoutAdditions(Octets negotiation) {
        FormatWriter additions = new FormatWriter(0);
        NegotiationAdditions.write(
                additions, NegotiationFormat.read(negotiation).dialogs());
        byte[] all = negotiation.toByteArray();
        return Octets.of(Arrays.copyOf(all, all.length - additions.toByteArray().length));
    }
}
