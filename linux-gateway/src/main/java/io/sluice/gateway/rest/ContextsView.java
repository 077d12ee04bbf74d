package io.sluice.gateway.rest;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.netty.util.NetUtil;
import io.sluice.gateway.bearer.BearerState;
import io.sluice.gateway.ruleset.PacketCounts;
import io.sluice.go.Direction;
import io.sluice.go.DirectionPolicy;
import io.sluice.go.Filter;
import io.sluice.go.Gate;
import io.sluice.go.PortRange;
import io.sluice.go.QosClass;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A session's contexts as the P-CSCF sees them. The fields are named as in the adapter's session. */
@JsonInclude(JsonInclude.Include.NON_NULL)
record ContextsView(String id, @Nullable String ue, List<Context> bearers) {
    private static final int TCP = 6;

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Context(
            String handle,
            String gcid,
            List<List<Integer>> flows,
            QosClass qosClass,
            @Nullable OneWay uplink,
            @Nullable OneWay downlink,
            PacketCounts packets) {}

    /** The authorized rate in bit/s, and the filters. */
    record OneWay(long rate, List<GatedFilter> filters) {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record GatedFilter(
            String protocol,
            String source,
            String destination,
            @Nullable Integer port,
            @Nullable Integer lastPort,
            String gate) {}

    static ContextsView of(String id, List<BearerState> states) {
        return new ContextsView(
                id,
                states.isEmpty() ? null : NetUtil.toAddressString(states.get(0).ue()),
                states.stream().map(ContextsView::context).toList());
    }

    private static Context context(BearerState state) {
        List<DirectionPolicy> directions = state.authorization().directions();
        return new Context(
                state.handle().toLowerCase(Locale.ROOT),
                state.gcid().toLowerCase(Locale.ROOT),
                state.flows().stream()
                        .map(flow -> List.of(flow.component(), flow.flow()))
                        .toList(),
                Collections.min(
                        directions.stream().map(DirectionPolicy::qosClass).toList()),
                oneWay(directions, Direction.UPLINK),
                oneWay(directions, Direction.DOWNLINK),
                state.packets());
    }

    private static @Nullable OneWay oneWay(List<DirectionPolicy> directions, Direction direction) {
        return directions.stream()
                .filter(policy -> policy.direction() == direction)
                .map(policy -> new OneWay(
                        policy.bitRate(),
                        policy.gates().stream().map(ContextsView::filter).toList()))
                .findFirst()
                .orElse(null);
    }

    private static GatedFilter filter(Gate gate) {
        Filter filter = gate.filter();
        PortRange ports = filter.destinationPorts();
        boolean anyPort = ports.equals(PortRange.ANY);
        return new GatedFilter(
                filter.protocol() == TCP ? "tcp" : "udp",
                filter.source().length() == 0 ? "any" : filter.source().toString(),
                NetUtil.toAddressString(filter.destination().address()),
                anyPort ? null : ports.min(),
                anyPort || ports.min() == ports.max() ? null : ports.max(),
                gate.open() ? "open" : "closed");
    }
}
