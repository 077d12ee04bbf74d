package io.sluice.standalone.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.sluice.ggsn.PdpContext;
import io.sluice.go.Authorization;
import io.sluice.go.Binding;
import io.sluice.go.DirectionPolicy;
import io.sluice.go.FlowId;
import io.sluice.go.Gate;
import io.sluice.go.Octets;
import io.sluice.go.QosClass;
import io.sluice.standalone.cli.CommandException;
import io.sluice.standalone.client.SampleSdp;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The voice call that the benchmark makes, and the checks on its authorization. Its SDP is as long as a VoLTE
 * handset's.
 */
final class VolteCallFixture {
    static final byte[] OFFER = sdp("192.0.2.1", 49170, 116, 107, 118, 96);
    static final byte[] ANSWER = sdp("198.51.100.9", 30000, 116);
    static final int GATE_COUNT = 4;

    private static final List<FlowId> FLOWS = List.of(new FlowId(1, 1), new FlowId(1, 2));
    /** The rate that b=AS:41, b=RS:600 and b=RR:2000 add up to, in bit/s. */
    private static final long BIT_RATE = 43_600;

    private static final String TOKEN_FIELD = "\"token\":\"";

    private VolteCallFixture() {}

    static byte[] offerAt(String address) {
        return new String(OFFER, US_ASCII).replace("192.0.2.1", address).getBytes(US_ASCII);
    }

    static List<Binding> bindings(Octets token) {
        return List.of(new Binding(token, FLOWS));
    }

    /** Extracts the token from the adapter's JSON view of a session. */
    static Octets token(byte[] session) {
        String json = new String(session, US_ASCII);
        int start = json.indexOf(TOKEN_FIELD) + TOKEN_FIELD.length();
        return Octets.ofHex(json.substring(start, json.indexOf('"', start)));
    }

    static PdpContext requireAuthorized(PdpContext context, int openGates) {
        check(context.authorization(), openGates);
        return context;
    }

    /** Fails unless the authorization has the rates, the QoS class and the gates that this call should get. */
    static void check(Authorization authorization, int openGates) {
        int gates = 0;
        int open = 0;
        for (DirectionPolicy direction : authorization.directions()) {
            check(direction.bitRate() == BIT_RATE && direction.qosClass() == QosClass.A, authorization);
            for (Gate gate : direction.gates()) {
                gates++;
                open += gate.open() ? 1 : 0;
            }
        }
        check(gates == GATE_COUNT && open == openGates, authorization);
    }

    static void check(boolean right, Object decision) {
        if (!right) {
            throw wrongAnswer(decision);
        }
    }

    static CommandException wrongAnswer(Object decision) {
        return new CommandException("The benchmark got a wrong answer: " + decision);
    }

    private static byte[] sdp(String address, int port, int... codecs) {
        SampleSdp sdp = SampleSdp.at(address)
                .with(
                        "m=audio " + port + " RTP/AVP "
                                + IntStream.of(codecs)
                                        .mapToObj(Integer::toString)
                                        .collect(Collectors.joining(" ")) + " 111 110",
                        "b=AS:41",
                        "b=RS:600",
                        "b=RR:2000");
        for (int codec : codecs) {
            sdp = sdp.with(
                    "a=rtpmap:" + codec + " AMR-WB/16000/1",
                    "a=fmtp:" + codec + " mode-change-capability=2;max-red=220");
        }
        return sdp.with(
                        "a=rtpmap:111 telephone-event/16000",
                        "a=fmtp:111 0-15",
                        "a=rtpmap:110 telephone-event/8000",
                        "a=fmtp:110 0-15",
                        "a=curr:qos local none",
                        "a=curr:qos remote none",
                        "a=des:qos mandatory local sendrecv",
                        "a=des:qos optional remote sendrecv",
                        "a=sendrecv",
                        "a=ptime:20",
                        "a=maxptime:240",
                        "a=rtcp:" + (port + 1))
                .bytes();
    }
}
