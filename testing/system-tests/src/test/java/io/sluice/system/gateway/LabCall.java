package io.sluice.system.gateway;

import static io.sluice.gateway.lab.LabNetwork.CORE;
import static io.sluice.gateway.lab.LabNetwork.UE;
import static io.sluice.testing.Polling.awaiting;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.gateway.lab.RtpEndpoint;
import io.sluice.standalone.client.SampleSdp;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;

/** A SIP call between the UE and the {@link Core} through Kamailio, with an RTP socket at each end on the same port. */
final class LabCall implements AutoCloseable {

    static final InetSocketAddress PROXY = new InetSocketAddress(CORE, 5060);

    private static final AtomicInteger NEXT_PORT = new AtomicInteger(10_000);

    final int port = NEXT_PORT.addAndGet(2);
    final String callId = "lab-" + port;
    final RtpEndpoint ue;
    final RtpEndpoint farEnd;

    private final DatagramChannel sip;
    private String response = "";

    LabCall(GatewayLab lab) {
        sip = lab.network.ue.udp(UE, port + 20_000);
        ue = new RtpEndpoint(lab.network.ue, UE, port);
        farEnd = new RtpEndpoint(lab.network.core, CORE, port);
    }

    /** Answers each request with 200, and an offer with the same media at its own address. */
    static final class Core implements AutoCloseable {
        private final DatagramChannel socket;
        private final Thread thread = new Thread(this::answer);

        Core(GatewayLab lab) {
            socket = lab.network.core.udp(CORE, 5070);
            thread.setDaemon(true);
            thread.start();
        }

        private void answer() {
            try {
                while (socket.isOpen()) {
                    ByteBuffer packet = ByteBuffer.allocate(65_535);
                    socket.receive(packet);
                    String request = UTF_8.decode(packet.flip()).toString();
                    if (!request.startsWith("ACK")) {
                        send(socket, ok(request, "<sip:core@" + CORE + ":5070>", CORE));
                    }
                }
            } catch (IOException closed) {
                // The test is over.
            }
        }

        /** Returns when the port is free. A channel keeps its port until the thread that is blocked on it has woken. */
        @Override
        public void close() throws IOException {
            socket.close();
            awaiting().until(() -> !thread.isAlive());
        }
    }

    SampleSdp g711(String address) {
        return SampleSdp.at(address).with("m=audio " + port + " RTP/AVP 0", "b=AS:64");
    }

    /** Returns the final response. A 200 is acknowledged. */
    String invite(SampleSdp offer) throws IOException {
        response = transact(
                "INVITE sip:bob@example.net",
                "1 INVITE",
                "To: <sip:bob@example.net>\r\nContent-Type: application/sdp\r\n",
                offer.text());
        if (isAnswered()) {
            send(sip, request("ACK sip:core@" + CORE + ":5070", "1 ACK", inDialog(), ""));
        }
        return response;
    }

    boolean isAnswered() {
        return response.startsWith("SIP/2.0 200");
    }

    String register() throws IOException {
        return transact("REGISTER sip:example.net", "1 REGISTER", "To: <sip:alice@example.net>\r\n", "");
    }

    String bye() throws IOException {
        return transact("BYE sip:core@" + CORE + ":5070", "2 BYE", inDialog(), "");
    }

    /** Has the core call the UE instead, which answers with media at this address. */
    void receiveCall(GatewayLab lab, String mediaAddress) throws IOException {
        try (DatagramChannel core = lab.network.core.udp(CORE, 5070)) {
            String sdp = g711(CORE).text();
            send(
                    core,
                    "INVITE sip:alice@%s:%d SIP/2.0\r\nVia: SIP/2.0/UDP %s:5070;branch=z9hG4bK%s\r\nFrom: <sip:bob@example.net>;tag=b\r\nTo: <sip:alice@example.net>\r\n"
                                    .formatted(UE, port + 20_000, CORE, callId)
                            + "Call-ID: " + callId + "\r\nCSeq: 1 INVITE\r\nContact: <sip:core@" + CORE + ":5070>\r\n"
                            + "Content-Type: application/sdp\r\nContent-Length: " + sdp.length() + "\r\n\r\n" + sdp);
            send(
                    sip,
                    ok(
                            awaiting().until(() -> receive(sip), request -> request.startsWith("INVITE")),
                            "<sip:alice@" + UE + ":" + (port + 20_000) + ">",
                            mediaAddress));
            response = awaiting().until(() -> receive(core), reply -> reply.startsWith("SIP/2.0 200"));
        }
    }

    /** Sends a packet each way, and says whether one has arrived at each end since the last time. */
    boolean hasMedia() {
        int heardByUe = ue.received();
        int heardByFarEnd = farEnd.received();
        ue.send(farEnd.address);
        farEnd.send(ue.address);
        return ue.received() > heardByUe && farEnd.received() > heardByFarEnd;
    }

    @Override
    public void close() throws IOException {
        sip.close();
        ue.close();
        farEnd.close();
    }

    private String inDialog() {
        return headers(response, "To") + headers(response, "Record-Route").replace("Record-Route", "Route");
    }

    private String transact(String start, String cseq, String headers, String body) throws IOException {
        send(sip, request(start, cseq, headers, body));
        return awaiting()
                .until(() -> receive(sip), reply -> reply.contains("CSeq: " + cseq) && !reply.startsWith("SIP/2.0 1"));
    }

    private String request(String start, String cseq, String headers, String body) {
        String self = UE + ":" + (port + 20_000);
        return start + " SIP/2.0\r\nVia: SIP/2.0/UDP " + self + ";branch=z9hG4bK" + UUID.randomUUID()
                + "\r\nMax-Forwards: 70\r\nFrom: <sip:alice@example.net>;tag=a\r\nCall-ID: " + callId + "\r\nCSeq: "
                + cseq + "\r\nContact: <sip:alice@" + self + ">\r\n" + headers + "Content-Length: " + body.length()
                + "\r\n\r\n" + body;
    }

    private static String ok(String request, String contact, String address) {
        String sdp = request.substring(request.indexOf("\r\n\r\n") + 4)
                .replaceAll("a=rtcp:.*\r\n", "")
                .replaceAll("IN IP4 .*", "IN IP4 " + address);
        String to = headers(request, "To").strip();
        return "SIP/2.0 200 OK\r\n" + headers(request, "Via|Record-Route|From|Call-ID|CSeq")
                + (to.contains(";tag=") ? to : to + ";tag=callee") + "\r\nContact: " + contact
                + "\r\nContent-Type: application/sdp\r\nContent-Length: " + sdp.length() + "\r\n\r\n" + sdp;
    }

    private static String headers(String message, String names) {
        return message.lines()
                .filter(line -> line.matches("(" + names + "): .*"))
                .map(line -> line + "\r\n")
                .collect(Collectors.joining());
    }

    private static void send(DatagramChannel socket, String message) throws IOException {
        socket.send(ByteBuffer.wrap(message.getBytes(UTF_8)), PROXY);
    }

    /** Empty if nothing has come. */
    private static String receive(DatagramChannel socket) throws IOException {
        ByteBuffer packet = ByteBuffer.allocate(65_535);
        socket.configureBlocking(false);
        socket.receive(packet);
        return UTF_8.decode(packet.flip()).toString();
    }
}
