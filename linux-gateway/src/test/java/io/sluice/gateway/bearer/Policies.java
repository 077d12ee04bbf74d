package io.sluice.gateway.bearer;

import static java.util.Objects.requireNonNull;

import io.netty.util.NetUtil;
import io.sluice.ggsn.ContextSnapshot;
import io.sluice.go.Authorization;
import io.sluice.go.Binding;
import io.sluice.go.Direction;
import io.sluice.go.DirectionPolicy;
import io.sluice.go.Filter;
import io.sluice.go.FlowId;
import io.sluice.go.Gate;
import io.sluice.go.Octets;
import io.sluice.go.PortRange;
import io.sluice.go.Prefix;
import io.sluice.go.QosClass;
import java.net.InetAddress;
import java.util.List;

/** Authorizations, written out as a PDF would send them. */
public final class Policies {
    public static final int TCP = 6;
    public static final int UDP = 17;
    public static final int UE_PORT = 4000;
    public static final int FAR_PORT = 6000;
    public static final long AMPLE_RATE = 10_000_000;

    private Policies() {}

    /** UDP between the UE's port and the far end's, in class A. */
    public static Authorization call(String ue, String farEnd, boolean open) {
        return both(
                QosClass.A,
                AMPLE_RATE,
                new Gate(filter(UDP, ue, farEnd, PortRange.of(FAR_PORT)), open),
                new Gate(filter(UDP, farEnd, ue, PortRange.of(UE_PORT)), open));
    }

    public static Authorization both(QosClass qosClass, long rate, Gate uplink, Gate downlink) {
        return new Authorization(List.of(
                new DirectionPolicy(Direction.UPLINK, qosClass, rate, List.of(uplink)),
                new DirectionPolicy(Direction.DOWNLINK, qosClass, rate, List.of(downlink))));
    }

    public static Authorization with(QosClass qosClass, long rate, Authorization authorization) {
        return new Authorization(authorization.directions().stream()
                .map(policy -> new DirectionPolicy(policy.direction(), qosClass, rate, policy.gates()))
                .toList());
    }

    /** The source is any address on IPv4, and the sender's /64 on IPv6. */
    public static Filter filter(int protocol, String from, String to, PortRange ports) {
        boolean ipv6 = to.contains(":");
        Prefix source = ipv6 ? new Prefix(address(from), 64) : Prefix.any(address(from));
        return new Filter(protocol, source, PortRange.ANY, new Prefix(address(to), ipv6 ? 128 : 32), ports);
    }

    public static ContextSnapshot snapshot(long number, Authorization authorization) {
        return new ContextSnapshot(
                number, List.of(new Binding(Octets.ofHex("0102"), List.of(new FlowId(1, 1)))), authorization);
    }

    public static InetAddress address(String literal) {
        return requireNonNull(NetUtil.createInetAddressFromIpAddressString(literal));
    }
}
