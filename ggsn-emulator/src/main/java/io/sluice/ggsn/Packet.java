package io.sluice.ggsn;

import io.netty.util.NetUtil;
import io.sluice.go.Filter;
import java.net.InetAddress;
import java.net.InetSocketAddress;

/** The 5-tuple of an IP packet, which is all that the gate function reads (TS 29.207 4.3.1.3). */
public record Packet(int protocol, InetSocketAddress source, InetSocketAddress destination) {
    private static final int TCP = 6;
    private static final int UDP = 17;

    public Packet {
        if (source.isUnresolved() || destination.isUnresolved()) {
            throw new IllegalArgumentException("a packet has IP addresses, not names");
        }
    }

    /** A UDP packet between two literal IPv4 or IPv6 addresses. */
    public static Packet udp(String source, int sourcePort, String destination, int destinationPort) {
        return new Packet(UDP, endpoint(source, sourcePort), endpoint(destination, destinationPort));
    }

    /** A TCP segment between two literal IPv4 or IPv6 addresses. */
    public static Packet tcp(String source, int sourcePort, String destination, int destinationPort) {
        return new Packet(TCP, endpoint(source, sourcePort), endpoint(destination, destinationPort));
    }

    private static InetSocketAddress endpoint(String literal, int port) {
        InetAddress address = NetUtil.createInetAddressFromIpAddressString(literal);
        if (address == null) {
            throw new IllegalArgumentException("'" + literal + "' is not an IP address");
        }
        return new InetSocketAddress(address, port);
    }

    boolean matches(Filter filter) {
        return (filter.protocol() == Filter.ANY_PROTOCOL || filter.protocol() == protocol)
                && filter.destinationPorts().contains(destination.getPort())
                && filter.sourcePorts().contains(source.getPort())
                && filter.destination().contains(destination.getAddress())
                && filter.source().contains(source.getAddress());
    }
}
