package io.sluice.go;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** Sample values for the tests: one voice call, and a message of every kind. */
final class SampleMessages {
    static final Handle HANDLE = Handle.of(2);
    static final Token TOKEN = new Token("pdf.example.net", Octets.ofHex("000102030405060708090A0B0C0D0E0F"));
    static final Binding BINDING = new Binding(TOKEN.toOctets(), List.of(new FlowId(1, 1), new FlowId(1, 2)));
    static final GoMessage REQUEST = new GoMessage.AuthorizationRequest(HANDLE, List.of(BINDING));
    static final Charging CHARGING = new Charging(address("192.0.2.77"), Octets.ofHex("0000A1B2"));
    static final String UE = "192.0.2.1";
    static final String FAR_END = "198.51.100.9";

    private SampleMessages() {}

    static InetAddress address(String text) {
        return NetUtil.createInetAddressFromIpAddressString(text);
    }

    static Filter udpTo(String host, int port) {
        InetAddress address = address(host);
        Prefix destination = new Prefix(address, 8 * address.getAddress().length);
        return new Filter(17, Prefix.any(address), PortRange.ANY, destination, PortRange.of(port));
    }

    static DirectionPolicy classA(Direction direction, long bitRate, Gate... gates) {
        return new DirectionPolicy(direction, QosClass.A, bitRate, List.of(gates));
    }

    /** RTP and RTCP each way, with only the gates to the given ports open. */
    static Authorization voice(Integer... openPorts) {
        List<Integer> open = List.of(openPorts);
        BiFunction<String, Integer, Gate> gate = (host, port) -> new Gate(udpTo(host, port), open.contains(port));
        return new Authorization(List.of(
                classA(Direction.UPLINK, 43600, gate.apply(FAR_END, 30000), gate.apply(FAR_END, 30001)),
                classA(Direction.DOWNLINK, 51600, gate.apply(UE, 49170), gate.apply(UE, 49171))));
    }

    /** Uplink only, with so many open gates. */
    static Authorization uplink(String host, int gates) {
        return new Authorization(List.of(classA(
                Direction.UPLINK,
                64000,
                IntStream.range(0, gates)
                        .mapToObj(i -> new Gate(udpTo(host, 10000 + i), true))
                        .toArray(Gate[]::new))));
    }

    static Installed installed(Authorization authorization) {
        return Installed.NOTHING.after(Installed.NOTHING.authorize(List.of(), authorization));
    }

    static GoMessage solicited(Decision decision) {
        return new GoMessage.DecisionMessage(HANDLE, true, decision);
    }

    static GoMessage unsolicited(Decision decision) {
        return new GoMessage.DecisionMessage(HANDLE, false, decision);
    }

    static Decision decisionIn(byte[] message) {
        return ((GoMessage.DecisionMessage) GoCodec.decode(message)).decision();
    }

    /** The decision as the GGSN reads it. */
    static Decision overTheWire(Decision decision) {
        return decisionIn(GoCodec.encode(unsolicited(decision)));
    }

    static List<GoMessage> everyKind() {
        int go = GoMessage.CLIENT_TYPE;
        Installed voice = installed(voice());
        return List.of(
                new GoMessage.Open(0, "ggsn1", null, true),
                new GoMessage.Open(go, "ggsn1", new InetSocketAddress(address("192.0.2.5"), 3288), false),
                new GoMessage.Accept(go, 30, false),
                new GoMessage.KeepAlive(),
                new GoMessage.SynchronizeRequest(null),
                new GoMessage.SynchronizeComplete(HANDLE),
                new GoMessage.CapabilityRequest(Handle.of(1), new Capabilities(4, 32, 2, "a GGSN", 65535)),
                solicited(new Decision.Provision(true, 16)),
                REQUEST,
                solicited(new Decision.Authorize(List.of("icid-1", "icid-2"), voice())),
                new GoMessage.Report(HANDLE, true, CHARGING, null),
                unsolicited(voice.changeGates(voice(30000, 49170, 49171))),
                new GoMessage.Report(HANDLE, true, null, null),
                unsolicited(voice.authorize(List.of(), uplink("2001:db8::9", 1))),
                unsolicited(Installed.UNKNOWN.authorize(List.of(), voice())),
                new GoMessage.Report(HANDLE, false, null, new ProvisioningError(ProvisioningError.Code.AVAIL_MEM_LOW)),
                new GoMessage.Report(
                        HANDLE,
                        false,
                        null,
                        new ProvisioningError(
                                ProvisioningError.Code.ATTR_VALUE_INVALID, 4, PibClass.QOS.entryOid() + ".101")),
                new GoMessage.UsageReport(HANDLE, Usage.FROM_ZERO),
                solicited(new Decision.Refuse(Refusal.NO_CORRESPONDING_SESSION)),
                solicited(new Decision.Failure(ErrorCode.UNABLE_TO_PROCESS, 0)),
                solicited(new Decision.None()),
                unsolicited(new Decision.Revoke()),
                new GoMessage.Delete(HANDLE, DeleteReason.PDP_DIRECTIVE),
                new GoMessage.Close(
                        go,
                        ErrorCode.REDIRECT_TO_PREFERRED_SERVER,
                        0,
                        new InetSocketAddress(address("2001:db8::5"), 3288)),
                new GoMessage.Accept(0, 30, true));
    }
}
