package io.sluice.gateway.ruleset;

import io.netty.util.NetUtil;
import io.sluice.go.PortRange;
import io.sluice.go.Prefix;
import java.net.InetAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A service that UEs reach without a bearer, such as SIP or DNS.
 *
 * @param ports null for the whole protocol
 * @param network where its servers are; null for anywhere
 */
public record AllowedService(
        String protocol,
        @Nullable PortRange ports,
        @Nullable Prefix network) {

    static final PortRange SIP_PORTS = new PortRange(5060, 5061);

    private static final Pattern SYNTAX =
            Pattern.compile("(udp|tcp|icmp|esp)(?::(\\d{1,5})(?:-(\\d{1,5}))?)?(?:@(.*))?");
    private static final Pattern NETWORK = Pattern.compile("([0-9A-Fa-f.:]+)(?:/(\\d{1,3}))?");

    /** Reads {@code udp:5060}, {@code udp:10000-10100}, {@code tcp} or {@code esp@192.0.2.0/24}. */
    public static AllowedService parse(String text) {
        Matcher parts = SYNTAX.matcher(text);
        if (!parts.matches()) {
            throw invalid(text);
        }
        PortRange ports = null;
        if (parts.group(2) != null) {
            int first = Integer.parseInt(parts.group(2));
            int last = parts.group(3) == null ? first : Integer.parseInt(parts.group(3));
            if (first < 1 || last < first || last > 0xFFFF || !parts.group(1).matches("udp|tcp")) {
                throw invalid(text);
            }
            ports = new PortRange(first, last);
        }
        try {
            return new AllowedService(
                    parts.group(1), ports, parts.group(4) == null ? null : parseNetwork(parts.group(4)));
        } catch (IllegalArgumentException e) {
            throw invalid(text);
        }
    }

    /** Reads a prefix, or one address. */
    public static Prefix parseNetwork(String text) {
        Matcher parts = NETWORK.matcher(text);
        InetAddress address = parts.matches() ? NetUtil.createInetAddressFromIpAddressString(parts.group(1)) : null;
        int bits = address == null ? 0 : Byte.SIZE * address.getAddress().length;
        int length = address == null || parts.group(2) == null ? bits : Integer.parseInt(parts.group(2));
        if (address == null || length > bits) {
            throw new IllegalArgumentException("'" + text + "' is not like 192.0.2.0/24");
        }
        return new Prefix(address, length);
    }

    boolean isSip() {
        return ports != null && ports.min() >= SIP_PORTS.min() && ports.max() <= SIP_PORTS.max();
    }

    /** As nftables reads it. It has numbers, since names would need {@code /etc/protocols}. */
    String protocolNumbers() {
        return switch (protocol) {
            case "tcp" -> "6";
            case "udp" -> "17";
            case "icmp" -> "{ 1, 58 }";
            case "esp" -> "50";
            default -> protocol;
        };
    }

    private static IllegalArgumentException invalid(String text) {
        return new IllegalArgumentException(
                "'" + text + "' is not like udp:5060, udp:10000-10100, tcp, icmp or esp@192.0.2.0/24");
    }
}
