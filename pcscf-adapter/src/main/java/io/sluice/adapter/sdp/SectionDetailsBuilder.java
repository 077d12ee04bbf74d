package io.sluice.adapter.sdp;

import java.math.BigDecimal;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Collects a section's {@link SectionDetails}. It passes over a line that it cannot read, since the section's
 * {@code c=}, {@code m=} and {@code b=} lines hold without it.
 */
final class SectionDetailsBuilder {
    private static final Pattern MILLISECONDS = Pattern.compile("[0-9]{1,6}(\\.[0-9]{0,20})?");

    private final List<SdpFact.Alternative> alternatives = new ArrayList<>();
    private SdpFact.@Nullable PacketTime packetTime;
    private boolean ice;
    private SectionDetails.TcpConnection tcpConnection = SectionDetails.TcpConnection.UNSTATED;

    void attribute(TextCursor name, TextCursor value, int line) {
        if (name.is("ptime")) {
            packetTime(value.takeWord().toString(), line);
        } else if (name.is("altc")) {
            alternative(value, line);
        } else if (name.startsWith("ice-") || name.is("candidate") || name.is("end-of-candidates")) {
            ice = true;
        } else if (name.is("connection") && value.is("new")) {
            tcpConnection = SectionDetails.TcpConnection.NEW;
        } else if (name.is("connection") && value.is("existing")) {
            tcpConnection = SectionDetails.TcpConnection.EXISTING;
        }
    }

    SectionDetails build(SectionDetailsBuilder session, SectionDetails.@Nullable BundleMember bundle) {
        return new SectionDetails(
                packetTime == null ? session.packetTime : packetTime,
                List.copyOf(alternatives),
                ice || session.ice,
                tcpConnection == SectionDetails.TcpConnection.UNSTATED ? session.tcpConnection : tcpConnection,
                bundle);
    }

    private void packetTime(String milliseconds, int line) {
        if (MILLISECONDS.matcher(milliseconds).matches()) {
            long microseconds = new BigDecimal(milliseconds).movePointRight(3).longValue();
            if (microseconds > 0) {
                packetTime = new SdpFact.PacketTime(line, microseconds);
            }
        }
    }

    /** RFC 6947 4.1: a number, the family, the address, the port, and perhaps a slash and the RTCP port. */
    private void alternative(TextCursor value, int line) {
        TextCursor family = value.takeWord();
        if (family.number() >= 0) {
            family = value.takeWord();
        }
        InetAddress address = IpAddresses.parse(value.takeWord().toString());
        long port = value.takeUntil('/').number();
        long rtcpPort = value.isEmpty() ? 0 : value.number();
        if (address == null
                || address.isAnyLocalAddress()
                || !family.is(IpAddresses.isV6(address) ? "ip6" : "ip4")
                || Math.min(port - 1, rtcpPort) < 0
                || Math.max(port, rtcpPort) > LineReader.MAX_PORT) {
            return;
        }
        if (alternatives.stream().noneMatch(known -> IpAddresses.isV6(known.address()) == IpAddresses.isV6(address))) {
            alternatives.add(new SdpFact.Alternative(line, address, (int) port, (int) rtcpPort));
        }
    }
}
