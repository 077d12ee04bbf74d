package io.sluice.ggsn;

import io.netty.util.NetUtil;
import io.sluice.go.Authorization;
import io.sluice.go.Binding;
import io.sluice.go.Decision;
import io.sluice.go.Direction;
import io.sluice.go.DirectionPolicy;
import io.sluice.go.Filter;
import io.sluice.go.FlowId;
import io.sluice.go.Gate;
import io.sluice.go.Installed;
import io.sluice.go.Octets;
import io.sluice.go.PortRange;
import io.sluice.go.Prefix;
import io.sluice.go.QosClass;
import io.sluice.go.Token;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.List;

/** One voice call between a UE at 192.0.2.1 and a far end at 198.51.100.9. */
public final class SampleCall {
    public static final String PDF = "pdf.example.net";
    public static final List<Binding> VOICE = List.of(binding(PDF, 1));
    static final List<Binding> TWO_CALLS = List.of(binding(PDF, 1), binding(PDF, 2));
    static final Filter UPLINK_RTP = udpTo("198.51.100.9", 30000);
    static final Filter DOWNLINK_RTP = udpTo("192.0.2.1", 49170);
    static final Packet FROM_UE = Packet.udp("192.0.2.1", 49170, "198.51.100.9", 30000);
    static final Packet TO_UE = Packet.udp("198.51.100.9", 30000, "192.0.2.1", 49170);

    /** Class A, 41,000 bit/s up and 49,000 down. */
    public static final Authorization OPEN = authorization(QosClass.A, 41_000, 49_000);

    public static final Authorization CLOSED = voice(new Gate(UPLINK_RTP, false), new Gate(DOWNLINK_RTP, false));

    private SampleCall() {}

    static Binding binding(String pdf, int session) {
        Token token =
                new Token(pdf, Octets.of(ByteBuffer.allocate(16).putInt(session).array()));
        return new Binding(token.toOctets(), List.of(new FlowId(1, 1), new FlowId(1, 2)));
    }

    static Authorization authorization(QosClass qosClass, long uplink, long downlink) {
        return new Authorization(List.of(
                new DirectionPolicy(Direction.UPLINK, qosClass, uplink, List.of(new Gate(UPLINK_RTP, true))),
                new DirectionPolicy(Direction.DOWNLINK, qosClass, downlink, List.of(new Gate(DOWNLINK_RTP, true)))));
    }

    static Authorization voice(Gate uplink, Gate downlink) {
        return new Authorization(List.of(
                new DirectionPolicy(Direction.UPLINK, QosClass.A, 41_000, List.of(uplink)),
                new DirectionPolicy(Direction.DOWNLINK, QosClass.A, 49_000, List.of(downlink))));
    }

    public static Decision authorize(Authorization authorization) {
        return new Decision.Authorize(List.of(), authorization);
    }

    public static Decision gates(Authorization from, Authorization to) {
        return Installed.NOTHING.after(authorize(from)).changeGates(to);
    }

    public static Filter udpTo(String destination, int port) {
        InetAddress address = ip(destination);
        Prefix host = new Prefix(address, 8 * address.getAddress().length);
        return new Filter(17, Prefix.any(address), PortRange.ANY, host, PortRange.of(port));
    }

    static InetAddress ip(String literal) {
        return NetUtil.createInetAddressFromIpAddressString(literal);
    }
}
