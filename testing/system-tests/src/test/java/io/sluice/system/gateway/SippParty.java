package io.sluice.system.gateway;

import static io.sluice.gateway.lab.LabNetwork.CORE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.gateway.lab.NetworkNamespace;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;

/** SIPp as the caller or the callee of one call. It streams G.711 from its first SDP until it is ended, even after BYE. */
final class SippParty {
    private static final String CUE = "<recv request=\"CUE\"/>\n";
    private static final String STREAM = "<nop><action><exec rtp_stream=\"audio.ul,-1,0\"/></action></nop>\n";
    private static final String OWN_PORT = "[rtpstream_audio_port]";

    private final NetworkNamespace host;
    private final InetSocketAddress sip;
    private final String callId;

    private SippParty(NetworkNamespace host, InetSocketAddress sip, String callId) {
        this.host = host;
        this.sip = sip;
        this.callId = callId;
    }

    /** A UE that calls, takes this many 183s and a 200, and sends BYE on its cue. */
    static SippParty caller(
            LabPrograms programs, NetworkNamespace host, String address, String callId, int provisionals)
            throws IOException {
        String headers = """
                Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
                Max-Forwards: 70
                From: <sip:alice@example.net>;tag=alice
                Call-ID: [call_id]
                """;
        String inDialog = " [next_url] SIP/2.0\n" + headers + "[routes]\nTo: <sip:bob@example.net>;tag=winner\n";
        String provisional = "<recv response=\"183\"/>\n";
        String scenario = send("INVITE sip:bob@example.net SIP/2.0\n" + headers
                        + "To: <sip:bob@example.net>\nCSeq: 1 INVITE\n" + withSdp(OWN_PORT))
                + "<recv response=\"100\" optional=\"true\"/>\n"
                + (provisional + STREAM).repeat(provisionals)
                + "<recv response=\"200\" rrs=\"true\"/>\n"
                + send("ACK" + inDialog + "CSeq: 1 ACK\nContent-Length: 0\n")
                + CUE
                + send("BYE" + inDialog + "CSeq: 2 BYE\nContent-Length: 0\n")
                + "<recv response=\"200\"/>\n";
        return new SippParty(host, new InetSocketAddress(address, 5060), callId)
                .start(programs, scenario, LabPrograms.PROXY);
    }

    /**
     * The core network. It sends the first of the 183s at once, and each further one and the 200 on a cue. The last 183
     * must be the {@link #ringing} one.
     */
    static SippParty callee(LabPrograms programs, NetworkNamespace core, String callId, String... provisionals)
            throws IOException {
        String scenario =
                """
                <recv request="INVITE"><action>
                  <ereg search_in="msg" regexp="Record-Route: [[:print:]]*" assign_to="route"/>
                  <ereg search_in="msg" regexp="Via: [[:print:]]*[[:space:]]*Via: [[:print:]]*" assign_to="via"/>
                </action></recv>
                """ + String.join(CUE, provisionals) + STREAM + CUE + response("200 OK", "winner", "", OWN_PORT)
                        + "<recv request=\"ACK\"/>\n<recv request=\"BYE\"/>\n"
                        + send(
                                "SIP/2.0 200 OK\n[last_Via:]\n[last_From:]\n[last_To:]\n[last_Call-ID:]\n[last_CSeq:]\nContent-Length: 0\n");
        return new SippParty(core, new InetSocketAddress(CORE, 5070), callId).start(programs, scenario);
    }

    /** A 183 from the fork that will answer. */
    static String ringing(String earlyMedia) {
        return response("183 Session Progress", "winner", "P-Early-Media: " + earlyMedia + "\n", OWN_PORT);
    }

    /** A 183 from a fork that plays early media at another port, and never answers. */
    static String losingFork(int port) {
        return response("183 Session Progress", "loser", "P-Early-Media: sendrecv\n", Integer.toString(port));
    }

    /** Sends the made-up request that the scenario waits for. SIPp ignores one that has no To. */
    void cue() throws IOException {
        String request = "CUE sip:sipp SIP/2.0\r\nTo: <sip:sipp>\r\nCall-ID: " + callId + "\r\nCSeq: "
                + System.nanoTime() % 1_000_000 + " CUE\r\nContent-Length: 0\r\n\r\n";
        try (DatagramChannel socket = host.udp(sip.getHostString(), 0)) {
            socket.send(ByteBuffer.wrap(request.getBytes(UTF_8)), sip);
        }
    }

    private SippParty start(LabPrograms programs, String steps, String... proxy) throws IOException {
        Files.write(programs.directory().resolve("audio.ul"), new byte[8000]);
        String file = sip.getPort() + ".xml";
        Files.writeString(
                programs.directory().resolve(file),
                "<?xml version=\"1.0\"?>\n<scenario>\n" + steps + CUE + "</scenario>\n");
        String options =
                "-sf %s -m 1 -r 1000 -nr -nostdin -default_behaviors none -timeout 300 -ci 127.0.0.1 -i %2$s -mi %2$s -bind_local -p %3$d -cid_str %4$s"
                        .formatted(file, sip.getHostString(), sip.getPort(), callId);
        List<String> arguments = Stream.concat(Stream.of(options.split(" ", -1)), Stream.of(proxy))
                .toList();
        LabPrograms.awaitUdpPort(host, sip.getPort(), programs.start(host, "sipp", arguments));
        return this;
    }

    private static String response(String status, String tag, String headers, String port) {
        return send("SIP/2.0 " + status
                + "\n[$via]\n[$route]\nFrom: <sip:alice@example.net>;tag=alice\nTo: <sip:bob@example.net>;tag=" + tag
                + "\nCall-ID: [call_id]\nCSeq: 1 INVITE\n" + headers + withSdp(port));
    }

    private static String withSdp(String port) {
        return """
                Contact: <sip:sipp@[local_ip]:[local_port]>
                Content-Type: application/sdp
                Content-Length: [len]

                v=0
                o=- 1 1 IN IP4 [local_ip]
                s=-
                c=IN IP4 [local_ip]
                t=0 0
                m=audio %s RTP/AVP 0
                b=AS:64
                """.formatted(port);
    }

    private static String send(String message) {
        return "<send><![CDATA[\n" + message + "\n]]></send>\n";
    }
}
