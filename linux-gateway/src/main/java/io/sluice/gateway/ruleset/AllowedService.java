package io.sluice.gateway.ruleset;

import io.netty.util.NetUtil;
import io.sluice.go.Prefix;
import java.net.InetAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A service that UEs reach without a bearer, such as SIP or DNS.
 *
 * @param network where its servers are; null for anywhere
 */
public record AllowedService(
        String protocol, int port, @Nullable Prefix network) {
    private static final Pattern SYNTAX = Pattern.compile("(udp|tcp):(\\d{1,5})(?:@([0-9A-Fa-f.:]+)(?:/(\\d{1,3}))?)?");

    /** Reads {@code udp:5060} or {@code udp:5060@192.0.2.0/24}. */
    public static AllowedService parse(String text) {
        Matcher parts = SYNTAX.matcher(text);
        int port = parts.matches() ? Integer.parseInt(parts.group(2)) : 0;
        if (port < 1 || port > 0xFFFF) {
            throw invalid(text);
        }
        if (parts.group(3) == null) {
            return new AllowedService(parts.group(1), port, null);
        }
        InetAddress address = NetUtil.createInetAddressFromIpAddressString(parts.group(3));
        if (address == null) {
            throw invalid(text);
        }
        int bits = Byte.SIZE * address.getAddress().length;
        int length = parts.group(4) == null ? bits : Integer.parseInt(parts.group(4));
        if (length > bits) {
            throw invalid(text);
        }
        return new AllowedService(parts.group(1), port, new Prefix(address, length));
    }

    private static IllegalArgumentException invalid(String text) {
        return new IllegalArgumentException("'" + text + "' is not like udp:5060 or tcp:5060@192.0.2.0/24");
    }
}
