package io.sluice.adapter.negotiation;

import io.sluice.go.Octets;
import io.sluice.store.format.FormatWriter;
import java.nio.ByteBuffer;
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
        // A value with tagged fields ends in the length of its body and a mark, of four bytes each.
        ByteBuffer footer =
                ByteBuffer.wrap(all, all.length - Long.BYTES, Long.BYTES).slice();
        int body = footer.getInt(Integer.BYTES) == 0x544147FF ? footer.getInt(0) : all.length;
        return Octets.of(Arrays.copyOf(all, body - additions.toByteArray().length));
    }
}
