package io.sluice.adapter.negotiation;

import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/** Where a party was before it gave a zero address. */
record KeptAddresses(@Nullable InetAddress media, @Nullable InetAddress rtcp) {
    static final KeptAddresses NONE = new KeptAddresses(null, null);
}
