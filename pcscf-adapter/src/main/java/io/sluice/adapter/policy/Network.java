package io.sluice.adapter.policy;

import io.sluice.go.Prefix;
import io.sluice.session.Share;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * UE addresses that share a link.
 *
 * @param hasGateway whether the adapter asks a Linux gateway for their bearers
 * @param limits the most that may be booked on its link, and by each UE
 * @param endAfterLoss how long a call may be without its bearers; null for any time
 * @param enforces whether a call that passes a limit is refused, or only counted
 */
public record Network(
        String name,
        List<Prefix> addresses,
        boolean hasGateway,
        Share limits,
        @Nullable Duration endAfterLoss,
        boolean enforces) {

    /** The network with the longest prefix that holds the address; null if none does. */
    public static @Nullable Network of(InetAddress ue, List<Network> networks) {
        Network best = null;
        int longest = -1;
        for (Network network : networks) {
            for (Prefix prefix : network.addresses) {
                if (prefix.length() > longest && prefix.contains(ue)) {
                    best = network;
                    longest = prefix.length();
                }
            }
        }
        return best;
    }
}
