package io.sluice.session.media;

import io.sluice.go.Filter;
import io.sluice.go.PortRange;
import io.sluice.go.Prefix;
import java.net.Inet4Address;
import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/**
 * Which packets belong to a flow in one direction. Any source port matches.
 *
 * @param source the sender's IPv6 /64 with its host bits clear, or null for any source
 * @param port the destination port, or {@link #ANY_PORT}
 */
public record FlowFilter(int protocol, @Nullable InetAddress source, InetAddress destination, int port) {
    public static final int ANY_PORT = 0;
    public static final int SOURCE_PREFIX_LENGTH = 64;

    /** The same filter as the Go interface carries it. */
    public Filter toFilter() {
        return new Filter(
                protocol,
                source == null ? Prefix.any(destination) : new Prefix(source, SOURCE_PREFIX_LENGTH),
                PortRange.ANY,
                new Prefix(destination, destination instanceof Inet4Address ? 32 : 128),
                port == ANY_PORT ? PortRange.ANY : PortRange.of(port));
    }
}
