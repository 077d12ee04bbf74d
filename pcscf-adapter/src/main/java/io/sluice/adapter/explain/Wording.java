package io.sluice.adapter.explain;

import io.sluice.adapter.sdp.Addresses;
import io.sluice.adapter.sdp.Transport;
import io.sluice.session.media.Filter;
import io.sluice.session.media.FlowId;
import java.util.List;

/** How values are spelled in responses and explanations. */
public final class Wording {
    private Wording() {}

    /** Such as {@code udp from any to 192.0.2.1 port 49170}. */
    public static String filter(Filter filter) {
        String port = filter.port() == Filter.ANY_PORT ? " any port" : " port " + filter.port();
        return protocol(filter) + " from " + source(filter) + " to " + Addresses.text(filter.destination()) + port;
    }

    public static String protocol(Filter filter) {
        return filter.protocol() == Transport.TCP.protocol() ? "tcp" : "udp";
    }

    public static String source(Filter filter) {
        return filter.source() == null ? "any" : Addresses.text(filter.source()) + "/" + Filter.SOURCE_PREFIX_LENGTH;
    }

    public static String gate(boolean open) {
        return open ? "open" : "closed";
    }

    public static List<List<Integer>> flows(List<FlowId> ids) {
        return ids.stream().map(id -> List.of(id.component(), id.flow())).toList();
    }
}
