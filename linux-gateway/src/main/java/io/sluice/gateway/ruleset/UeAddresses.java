package io.sluice.gateway.ruleset;

import io.sluice.go.Prefix;
import java.net.Inet4Address;
import java.net.InetAddress;

/** Which addresses are a UE's own. */
public final class UeAddresses {

    private UeAddresses() {}

    /** The one address on IPv4. On IPv6 it is the /64, within which a UE picks addresses as it likes (RFC 8981). */
    public static Prefix of(InetAddress ue) {
        return new Prefix(ue, ue instanceof Inet4Address ? 32 : 64);
    }
}
