package io.sluice.gateway.ruleset;

import io.netty.util.NetUtil;
import io.sluice.go.Authorization;
import io.sluice.go.Direction;
import io.sluice.go.DirectionPolicy;
import io.sluice.go.Filter;
import io.sluice.go.Gate;
import io.sluice.go.PortRange;
import io.sluice.go.Prefix;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The key of one element in a map of filters.
 *
 * @param ue in an IPv6 uplink key, the UE's /64
 * @param farEnd in a downlink key, a /64 or the unspecified address for any source
 * @param port the destination port, or 0 for any
 */
record GateKey(Direction direction, InetAddress ue, InetAddress farEnd, int protocol, int port) {
    private static final int TCP = 6;
    private static final int UDP = 17;
    private static final int IPV6_NETWORK_BITS = 64;

    /** A range of ports takes one element for each port. */
    private static final int MAX_PORTS = 64;

    /**
     * The keys of a UE's authorization, each with the low bits of its {@link Marks mark}. Of two equal filters, the first
     * counts.
     *
     * @throws UnenforceableException if a filter is not the UE's own, or has no exact equivalent in the maps
     */
    static Map<GateKey, Integer> allOf(InetAddress ue, @Nullable Authorization authorization) {
        Map<GateKey, Integer> keys = new HashMap<>();
        for (DirectionPolicy policy : authorization == null ? List.<DirectionPolicy>of() : authorization.directions()) {
            for (Gate gate : policy.gates()) {
                Filter filter = gate.filter();
                requireExpressible(filter, ue);
                boolean uplink = policy.direction() == Direction.UPLINK;
                InetAddress own = uplink ? uplinkSource(filter, ue) : downlinkDestination(filter, ue);
                InetAddress farEnd = uplink ? filter.destination().address() : downlinkSource(filter);
                PortRange ports =
                        filter.destinationPorts().equals(PortRange.ANY) ? PortRange.of(0) : filter.destinationPorts();
                for (int port = ports.min(); port <= ports.max(); port++) {
                    keys.putIfAbsent(
                            new GateKey(policy.direction(), own, farEnd, filter.protocol(), port),
                            Marks.verdict(Treatment.of(policy), gate.open()));
                }
            }
        }
        return keys;
    }

    ElementSet set() {
        boolean anyPort = port == 0;
        if (direction == Direction.UPLINK) {
            return ue instanceof Inet4Address
                    ? (anyPort ? ElementSet.UPLINK4_ANY_PORT : ElementSet.UPLINK4)
                    : (anyPort ? ElementSet.UPLINK6_ANY_PORT : ElementSet.UPLINK6);
        } else if (ue instanceof Inet4Address) {
            return anyPort ? ElementSet.DOWNLINK4_ANY_PORT : ElementSet.DOWNLINK4;
        } else if (farEnd.isAnyLocalAddress()) {
            return anyPort ? ElementSet.DOWNLINK6_ANY_SOURCE_ANY_PORT : ElementSet.DOWNLINK6_ANY_SOURCE;
        }
        return anyPort ? ElementSet.DOWNLINK6_ANY_PORT : ElementSet.DOWNLINK6;
    }

    /** The key as nftables reads it. It is made from bytes and numbers alone, so no text of a peer's can be in it. */
    String text() {
        String addresses = direction == Direction.UPLINK
                ? text(ue) + " . " + text(farEnd)
                : (farEnd.isAnyLocalAddress() ? "" : text(farEnd) + " . ") + text(ue);
        return addresses + " . " + protocol + (port == 0 ? "" : " . " + port);
    }

    /** A hash whose bits are all well mixed; neighboring UEs and ports make {@link #hashCode} collide. */
    int spreadHash() {
        long hash = direction == Direction.UPLINK ? 1 : 2;
        for (int part : new int[] {ue.hashCode(), farEnd.hashCode(), protocol << Short.SIZE | port}) {
            hash = (hash + part) * 0x9E3779B97F4A7C15L;
        }
        return (int) (hash >>> Integer.SIZE);
    }

    static String text(InetAddress address) {
        return NetUtil.bytesToIpAddress(address.getAddress());
    }

    private static void requireExpressible(Filter filter, InetAddress ue) {
        Prefix destination = filter.destination();
        PortRange ports = filter.destinationPorts();
        require(bits(destination.address()) == bits(ue), "a filter is not of the UE's address family");
        require(filter.protocol() == UDP || filter.protocol() == TCP, "a filter is for neither UDP nor TCP");
        require(destination.length() == bits(ue), "a filter's destination is not a single address");
        require(filter.sourcePorts().equals(PortRange.ANY), "a filter limits the source port");
        require(
                ports.equals(PortRange.ANY) || (ports.min() > 0 && ports.max() - ports.min() < MAX_PORTS),
                "a filter names port 0, or more than " + MAX_PORTS + " ports but not all");
    }

    private static InetAddress uplinkSource(Filter filter, InetAddress ue) {
        Prefix source = filter.source();
        if (!source.contains(ue)) {
            throw new UnenforceableException("an uplink filter's source, " + source + ", is not the UE at " + text(ue));
        }
        if (ue instanceof Inet4Address) {
            return ue;
        }
        require(source.length() <= IPV6_NETWORK_BITS, "an uplink filter's source is narrower than a /64");
        return network(ue);
    }

    /** The UE wrote this address in its SDP, so without the check it could open a gate to a neighbor. */
    private static InetAddress downlinkDestination(Filter filter, InetAddress ue) {
        InetAddress destination = filter.destination().address();
        if (!UeAddresses.of(ue).contains(destination)) {
            throw new UnenforceableException(
                    "a downlink filter names " + text(destination) + ", which is not the UE at " + text(ue));
        }
        return destination;
    }

    private static InetAddress downlinkSource(Filter filter) {
        Prefix source = filter.source();
        if (source.length() == 0) {
            return Prefix.any(source.address()).address();
        }
        InetAddress network = source.length() == IPV6_NETWORK_BITS ? network(source.address()) : null;
        if (network == null || network.isAnyLocalAddress()) {
            throw new UnenforceableException("a downlink filter's source is neither any address nor an IPv6 /64");
        }
        return network;
    }

    private static InetAddress network(InetAddress ipv6) {
        byte[] bytes = ipv6.getAddress();
        Arrays.fill(bytes, IPV6_NETWORK_BITS / Byte.SIZE, bytes.length, (byte) 0);
        try {
            return InetAddress.getByAddress(bytes);
        } catch (UnknownHostException e) {
            throw new IllegalStateException(e);
        }
    }

    private static int bits(InetAddress address) {
        return address instanceof Inet4Address ? 32 : 128;
    }

    private static void require(boolean holds, String cause) {
        if (!holds) {
            throw new UnenforceableException(cause);
        }
    }
}
