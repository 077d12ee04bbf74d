package io.sluice.adapter.rest;

import io.sluice.adapter.sdp.IpAddresses;
import io.sluice.go.Charging;
import io.sluice.session.Bearer;
import io.sluice.session.Session;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The GPRS part of a P-Charging-Vector header (TS 24.229 7.2A.5). */
final class ChargingVector {
    /** A {@code pdp-item} is one digit. */
    private static final int MOST_CONTEXTS = 9;

    private ChargingVector() {}

    /** Null until a GGSN has reported an IP address. The header names one GGSN: that of the session's newest bearer. */
    static @Nullable String of(Session session, String token) {
        InetAddress ggsn = null;
        List<String> contexts = new ArrayList<>();
        for (Bearer bearer : session.bearers()) {
            Charging charging = bearer.charging();
            boolean ofThisToken = session.isReleased() || bearer.isLive();
            if (charging == null || !ofThisToken || bearer.displayedState() == Bearer.State.REVOKED) {
                continue;
            }
            if (!charging.ggsnAddress().equals(ggsn)) {
                ggsn = charging.ggsnAddress();
                contexts.clear();
            }
            if (contexts.size() < MOST_CONTEXTS) {
                contexts.add(context(contexts.size() + 1, bearer, charging));
            }
        }
        if (ggsn == null || ggsn.isAnyLocalAddress()) {
            return null;
        }
        String address = IpAddresses.isV6(ggsn) ? "[" + IpAddresses.text(ggsn) + "]" : IpAddresses.text(ggsn);
        return "ggsn=" + address + ";auth-token=" + token + ";pdp-info=\"" + String.join(",", contexts) + "\"";
    }

    private static String context(int item, Bearer bearer, Charging charging) {
        String flows = bearer.flowIds().stream()
                .map(id -> "{" + id.component() + "," + id.flow() + "}")
                .collect(Collectors.joining(","));
        return "pdp-item=" + item + ";pdp-sig=no;gcid=" + charging.gcid().hex() + ";flow-id=(" + flows + ")";
    }
}
