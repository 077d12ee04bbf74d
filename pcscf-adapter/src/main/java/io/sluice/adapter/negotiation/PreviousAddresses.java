package io.sluice.adapter.negotiation;

import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/** Where a party was before it gave a zero address. */
record PreviousAddresses(
        @Nullable InetAddress media, @Nullable InetAddress rtcp) {
    static final PreviousAddresses NONE = new PreviousAddresses(null, null);
}
