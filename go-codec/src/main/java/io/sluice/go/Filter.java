package io.sluice.go;

/**
 * A packet classifier (frwkIpFilter, RFC 3318). Source and destination are of one address family.
 *
 * @param protocol the IP protocol number, or {@link #ANY_PROTOCOL}
 */
public record Filter(
        int protocol, Prefix source, PortRange sourcePorts, Prefix destination, PortRange destinationPorts) {
    public static final int ANY_PROTOCOL = 255;

    public Filter {
        FieldRange.check("protocol", protocol, ANY_PROTOCOL);
        if (Addresses.size(source.address()) != Addresses.size(destination.address())) {
            throw new IllegalArgumentException("a filter cannot mix address families: " + source + ", " + destination);
        }
    }
}
