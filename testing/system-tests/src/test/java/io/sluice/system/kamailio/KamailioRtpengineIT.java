package io.sluice.system.kamailio;

import static io.sluice.go.Direction.DOWNLINK;
import static io.sluice.go.Direction.UPLINK;
import static io.sluice.testing.Polling.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.system.kamailio.SipCallScript.Served;
import io.sluice.testing.Ports;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Calls whose media rtpengine relays. The gates must fit the packets that each UE really sends and gets. */
class KamailioRtpengineIT extends KamailioFixture {
    private static RtpengineProcess rtpengine;

    private final Phone caller = new Phone("127.0.0.2");
    private final Phone callee = new Phone("127.0.0.3");

    KamailioRtpengineIT() throws IOException {}

    @BeforeAll
    static void startRelayAndKamailio() throws IOException {
        rtpengine = new RtpengineProcess(directory);
        kamailio = new KamailioProcess(directory, sluice.rest(), KEY, rtpengine.define(), KamailioProcess.ONE_WORKER);
    }

    @AfterAll
    static void stopRelay() {
        if (rtpengine != null) {
            rtpengine.close();
        }
    }

    @AfterEach
    void closeSockets() {
        caller.socket.close();
        callee.socket.close();
    }

    @ParameterizedTest
    @EnumSource
    void theGatesFitTheRelayedPacketsUntilByeFreesTheRelay(Served served) throws IOException {
        try (UdpCall call = new UdpCall(kamailio, served, caller.sdp("sendrecv"))) {
            String invite = answer(call);
            expectMedia();

            call.respond(call.send(call.ue(), "BYE"), 200);

            (served == Served.CALLEE ? callee : caller).ue.awaitRevocation();
            expectRelayToForget(invite);
        }
    }

    @Test
    void anOfferInThe200IsRelayedToo() throws IOException {
        try (UdpCall call = new UdpCall(kamailio, Served.BOTH)) {
            String invite = call.invite();
            String ok = call.respond(invite, 200, callee.sdp("sendrecv"));
            callee.hear(call.ack(invite, caller.sdp("sendrecv")));
            caller.hear(ok);
            expectMedia();
        }
    }

    @Test
    void aHoldByTheCalleeClosesOneWay() throws IOException {
        try (UdpCall call = new UdpCall(kamailio, Served.BOTH, caller.sdp("sendrecv"))) {
            answer(call);
            call.respond(call.send(call.callee, "UPDATE", callee.sdp("sendonly")), 200, caller.sdp("recvonly"));
            caller.ue.awaitPassing(caller.relay, DOWNLINK);
            callee.ue.awaitPassing(callee.relay, UPLINK);
        }
    }

    @Test
    void aLate183AndARepeated200DoNotMoveTheRelay() throws IOException {
        try (UdpCall call = new UdpCall(kamailio, Served.CALLER, caller.sdp("sendrecv"))) {
            String invite = answer(call);
            String elsewhere = new AudioEndpoint("127.0.0.9", 43000).sdp("sendrecv");

            call.callee.send(call.response(invite, 183, elsewhere));
            String repeated = call.respond(invite, 200, elsewhere);

            assertThat(audioIn(repeated)).isEqualTo(caller.relay);
            expectMedia();
        }
    }

    @Test
    void aByeOnOneForkLeavesTheRelayToTheOther() throws IOException {
        try (UdpCall call = new UdpCall(kamailio, Served.CALLER, caller.sdp("sendrecv"))) {
            String invite = call.invite();
            callee.hear(invite);
            String early = call.response(invite, 183, new AudioEndpoint("127.0.0.9", 43000).sdp("sendrecv"));
            call.deliver(call.callee, early.replace("bob-tag", "loser"));
            caller.hear(call.respond(invite, 200, callee.sdp("sendrecv")));

            call.deliver(call.caller, call.request(call.caller, "BYE").replace("bob-tag", "loser"));

            expectMedia();
        }
    }

    @Test
    void sdpInAMultipartBodyIsRelayed() throws IOException {
        String body = String.join(
                "\n",
                "Content-Type: multipart/mixed;boundary=part",
                "",
                "--part",
                "Content-Type: text/plain",
                "",
                "hello",
                "--part",
                caller.sdp("sendrecv"),
                "",
                "--part--");
        try (UdpCall call = new UdpCall(kamailio, Served.CALLEE, body)) {
            assertThat(answer(call)).contains("hello").endsWith("\n--part--\n");
            expectMedia();
        }
    }

    @Test
    void aRejectedCallFreesTheRelay() throws IOException {
        try (UdpCall call = new UdpCall(kamailio, Served.CALLER, caller.sdp("sendrecv"))) {
            String invite = call.invite();
            call.respond(invite, 486);
            expectRelayToForget(invite);
        }
    }

    /** RFC 3261 14.1: after a refused offer the session is as it was. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theVoiceGoesOnAfterARefusedFax(boolean byCaller) throws IOException {
        try (UdpCall call = new UdpCall(kamailio, Served.CALLER, caller.sdp("sendrecv"))) {
            answer(call);
            String fax = (byCaller ? caller : callee).sdp("sendrecv").replaceFirst("m=audio \\d+", "m=audio 0")
                    + "\nm=image 45000 udptl t38";

            call.respond(call.send(byCaller ? call.caller : call.callee, "INVITE", fax), 488);

            expectMedia();
        }
    }

    @Test
    void aCallThatRingsForLongerThanTheRelaysTimeoutHasMedia(@TempDir Path own) throws IOException {
        try (UdpCall call = new UdpCall(kamailio, Served.CALLER, caller.sdp("sendrecv"));
                KamailioProcess other = new KamailioProcess(own, sluice.rest(), KEY, rtpengine.define());
                UdpCall later = new UdpCall(other, Served.CALLER, caller.sdp("sendrecv"))) {
            String invite = call.invite();
            callee.hear(invite);
            call.respond(invite, 183, callee.sdp("sendrecv"));
            // Once the relay has given up on a later call that is just as silent, its timeout has passed.
            String silent = later.invite();
            later.respond(silent, 200, callee.sdp("sendrecv"));
            expectRelayToForget(silent);

            caller.hear(call.respond(invite, 200, callee.sdp("sendrecv")));

            expectMedia();
            call.ack(invite);
            call.send(call.caller, "BYE");
            expectRelayToForget(invite);
        }
    }

    /** Returns the INVITE as it arrived. */
    private String answer(UdpCall call) throws IOException {
        String invite = call.invite();
        caller.hear(call.respond(invite, 200, callee.sdp("sendrecv")));
        callee.hear(invite);
        call.ack(invite);
        return invite;
    }

    private void expectMedia() throws IOException {
        assertThat(caller.ue.token() + callee.ue.token()).isNotEmpty();
        caller.talkTo(callee);
        callee.talkTo(caller);
    }

    private static void expectRelayToForget(String invite) {
        String id = get("/v1/sessions?callId=" + header(invite, "Call-ID"))
                .at("/sessions/0/id")
                .asString();
        eventually(() -> assertThat(rtpengine.command("list")).contains("calls").doesNotContain(id.substring(0, 32)));
    }

    private static AudioEndpoint audioIn(String message) {
        Matcher found =
                Pattern.compile("(?s)(?=.*c=IN IP4 (\\S+)).*m=audio (\\d+)").matcher(message);
        assertThat(found.find()).as(message).isTrue();
        return new AudioEndpoint(found.group(1), Integer.parseInt(found.group(2)));
    }

    /** A party's RTP socket and, if it is given a token, its bearer. */
    private static final class Phone {
        final DatagramSocket socket;
        final AudioEndpoint audio;
        final EmulatedUe ue;
        AudioEndpoint relay;

        Phone(String address) throws IOException {
            socket = new DatagramSocket(new InetSocketAddress(address, Ports.free()));
            socket.setSoTimeout(30_000);
            audio = new AudioEndpoint(address, socket.getLocalPort());
            ue = new EmulatedUe(ggsn, audio);
        }

        String sdp(String direction) {
            return audio.sdp(direction).replace("v=0", "v=0\no=- 1 1 IN IP4 " + audio.address());
        }

        /** Takes the other end's SDP, once offer and answer have both been sent. */
        void hear(String message) {
            relay = audioIn(message);
            assertThat(relay.address()).isEqualTo(RtpengineProcess.ADDRESS);
            if (message.contains(TOKEN)) {
                ue.activate(message);
            }
        }

        /** Sends one RTP packet through the relay, and checks that each UE's gates would have let it pass. */
        void talkTo(Phone other) throws IOException {
            byte[] rtp = Arrays.copyOf(new byte[] {(byte) 0x80, 8}, 172);
            socket.send(new DatagramPacket(rtp, rtp.length, new InetSocketAddress(relay.address(), relay.port())));
            DatagramPacket got = new DatagramPacket(new byte[1500], 1500);
            other.socket.receive(got);
            assertThat(got.getAddress().getHostAddress()).isEqualTo(RtpengineProcess.ADDRESS);
            if (!ue.token().isEmpty()) {
                ue.awaitPassing(relay, UPLINK, DOWNLINK);
                assertThat(ue.passing(other.audio)).doesNotContain(UPLINK);
            }
        }
    }
}
