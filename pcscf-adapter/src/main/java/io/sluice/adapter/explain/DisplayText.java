package io.sluice.adapter.explain;

import io.sluice.adapter.sdp.IpAddresses;
import io.sluice.adapter.sdp.Transport;
import io.sluice.go.Charging;
import io.sluice.go.FlowId;
import io.sluice.session.media.FlowFilter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How values are spelled in responses and explanations. */
public final class DisplayText {
    private DisplayText() {}

    /** Such as {@code udp from any to 192.0.2.1 port 49170}. */
    public static String filter(FlowFilter filter) {
        String port = filter.port() == FlowFilter.ANY_PORT ? " any port" : " port " + filter.port();
        return protocol(filter) + " from " + source(filter) + " to " + IpAddresses.text(filter.destination()) + port;
    }

    public static String protocol(FlowFilter filter) {
        return filter.protocol() == Transport.TCP.protocol() ? "tcp" : "udp";
    }

    public static String source(FlowFilter filter) {
        return filter.source() == null
                ? "any"
                : IpAddresses.text(filter.source()) + "/" + FlowFilter.SOURCE_PREFIX_LENGTH;
    }

    public static String gate(boolean open) {
        return open ? "open" : "closed";
    }

    public static List<List<Integer>> flows(List<FlowId> ids) {
        return ids.stream().map(id -> List.of(id.component(), id.flow())).toList();
    }

    /** Null where the GGSN has not reported, or gave no IP address. */
    public static @Nullable String ggsnAddress(@Nullable Charging charging) {
        return charging == null || charging.ggsnAddress().isAnyLocalAddress()
                ? null
                : IpAddresses.text(charging.ggsnAddress());
    }
}
