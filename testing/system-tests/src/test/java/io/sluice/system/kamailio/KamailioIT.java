package io.sluice.system.kamailio;

import static io.sluice.go.Direction.DOWNLINK;
import static io.sluice.go.Direction.UPLINK;
import static io.sluice.testing.Polling.awaiting;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.ggsn.Ending;
import io.sluice.ggsn.Ggsn;
import io.sluice.ggsn.Packet;
import io.sluice.ggsn.PdpContext;
import io.sluice.go.Binding;
import io.sluice.go.Direction;
import io.sluice.go.FlowId;
import io.sluice.go.Octets;
import io.sluice.standalone.client.PcscfClient;
import io.sluice.standalone.serve.RunningServices;
import io.sluice.standalone.serve.StandaloneApplication;
import io.sluice.system.kamailio.SipCallScript.Request;
import io.sluice.system.kamailio.SipCallScript.Served;
import io.sluice.testing.Checkout;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** SIPp calls through Kamailio, which runs examples/kamailio against Sluice; the GGSN emulator shows the effect. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class KamailioIT {
    private static final String KEY = "key-of-the-kamailio-test";
    private static final String TOKEN = "P-Media-Authorization";
    private static final String CHARGING = "P-Charging-Vector";
    private static final Media ALICE = new Media("192.0.2.11", 41000);
    private static final Media BOB = new Media("198.51.100.22", 42000);
    private static final Media VOICEMAIL = new Media("203.0.113.33", 43000);

    @TempDir
    static Path directory;

    private static RunningServices sluice;
    private static KamailioProcess kamailio;
    private static Ggsn ggsn;

    private final Ue alice = new Ue(ALICE);
    private final Ue bob = new Ue(BOB);

    @BeforeAll
    static void start() throws IOException {
        Checkout.program("kamailio");
        Checkout.program("sipp");
        sluice = RunningServices.start(
                StandaloneApplication.temporary(),
                List.of("--sluice.timers.session-release=300ms", "--sluice.api.keys=" + KEY));
        kamailio = new KamailioProcess(directory, sluice.rest(), KEY);
        ggsn = Ggsn.builder().pepId("ggsn1").pdf("pdf.localhost", sluice.go()).build();
        ggsn.connect("pdf.localhost").join();
    }

    @AfterAll
    static void stop() throws Exception {
        for (AutoCloseable started : new AutoCloseable[] {ggsn, kamailio, sluice}) {
            if (started != null) {
                started.close();
            }
        }
    }

    @AfterEach
    void theLogHasNoTokenKeyOrScriptError() throws IOException {
        assertThat(kamailio.log())
                .doesNotContain(KEY)
                .doesNotContainPattern("[0-9A-Fa-f]{64}")
                .doesNotContain("ERROR");
    }

    @Test
    void theCallersMediaPassesFromThe200UntilByeAndOneWayOnHold() throws IOException {
        SipCallScript call = call(Served.CALLER);
        Request invite = call.invite(TOKEN + ": 00AA", CHARGING + ": icid-value=forged", ALICE.sdp("sendrecv"));
        call.onArrival(
                message -> assertThat(message).doesNotContain(TOKEN, "forged").contains(CHARGING));
        call.respond(invite, 183, TOKEN + ": 00BB", CHARGING + ": icid-value=core", BOB.sdp("sendrecv"));
        call.onArrival(alice::activate);
        call.onArrival(message -> assertThat(message).doesNotContain(CHARGING));
        call.respond(invite, 180);
        call.onArrival(message -> assertThat(header(message, TOKEN)).isEqualTo(alice.token));
        call.then(() -> alice.awaitPassing(BOB));
        call.respond(invite, 200);
        call.ack(invite);
        call.then(() -> alice.awaitPassing(BOB, UPLINK, DOWNLINK));
        call.then(() -> awaiting().until(() -> session(call).has("chargingVector")));

        Request hold = call.send(call.caller, "INVITE", ALICE.sdp("sendonly"));
        call.onArrival(message -> assertThat(header(message, CHARGING))
                .startsWith("icid-value=" + alice.bearer().icids().get(0) + ";ggsn=")
                .containsIgnoringCase("gcid=" + alice.bearer().gcid()));
        call.respond(hold, 200, BOB.sdp("recvonly"));
        call.ack(hold);
        call.then(() -> alice.awaitPassing(BOB, UPLINK));

        call.respond(call.send(call.caller, "BYE"), 200);
        call.then(alice::awaitRevocation);
        call.play();
    }

    @Test
    void theCalleesMediaPassesFromThe200UntilByeAndOneWayOnHold() throws IOException {
        SipCallScript call = call(Served.CALLEE);
        call.dialog("b+%41");
        Request invite =
                call.invite(CHARGING + ": icid-value=\"a&from=ue $ci\";orig-ioi=ims.example", ALICE.sdp("sendrecv"));
        call.onArrival(bob::keepToken);
        call.onArrival(message -> assertThat(message).doesNotContain(CHARGING));
        call.respond(invite, 183, "P-Early-Media: sendrecv", BOB.sdp("sendrecv"));
        call.onArrival(message ->
                assertThat(message).doesNotContain(TOKEN, "P-Early-Media").contains("icid-value=\"a&from=ue $ci\""));
        call.then(bob::activate);
        call.then(() -> bob.awaitPassing(ALICE));
        call.then(() -> assertThat(bob.bearer().icids()).containsExactly("a&from=ue $ci"));
        call.then(() -> assertThat(get(path(call) + "/explain").toString()).contains("\"b+%41\""));
        call.respond(invite, 200, BOB.sdp("sendrecv"));
        call.ack(invite);
        call.then(() -> bob.awaitPassing(ALICE, UPLINK, DOWNLINK));

        Request hold = call.send(call.callee, "INVITE", BOB.sdp("sendonly"));
        call.respond(hold, 200, ALICE.sdp("recvonly"));
        call.ack(hold);
        call.then(() -> bob.awaitPassing(ALICE, UPLINK));

        call.respond(call.send(call.callee, "BYE"), 200);
        call.then(bob::awaitRevocation);
        call.play();
    }

    @Test
    void oneProxyGivesCallerAndCalleeASessionEach() throws IOException {
        SipCallScript call = call(Served.BOTH);
        establish(call);
        call.then(() -> assertThat(alice.token).isNotEqualTo(bob.token));
        call.respond(call.send(call.callee, "UPDATE", BOB.sdp("sendonly")), 200, ALICE.sdp("recvonly"));
        call.then(() -> alice.awaitPassing(BOB, DOWNLINK));
        call.then(() -> bob.awaitPassing(ALICE, UPLINK));
        call.respond(call.send(call.caller, "BYE"), 200);
        call.then(alice::awaitRevocation);
        call.then(bob::awaitRevocation);
        call.play();
    }

    @Test
    void aForkedCallFollowsEarlyMediaAndThenTheForkThatAnswers() throws IOException {
        Media announcement = new Media("203.0.113.44", 44000);
        SipCallScript call = call(Served.CALLER);
        Request invite = call.invite("P-Early-Media: supported", ALICE.sdp("sendrecv"));
        call.onArrival(message -> assertThat(message).contains("P-Early-Media: supported"));
        call.dialog("announcement");
        call.respond(invite, 183, "P-Early-Media: gated", "P-Early-Media: sendonly", announcement.sdp("sendrecv"));
        call.onArrival(alice::activate);
        call.then(() -> alice.awaitPassing(announcement, DOWNLINK));
        call.respond(invite, 199);
        call.then(() -> alice.awaitPassing(announcement));

        call.dialog("phone");
        call.respond(invite, 183, BOB.sdp("sendrecv"));
        call.respond(invite, 180, "P-Early-Media: sendrecv");
        call.then(() -> alice.awaitPassing(BOB, UPLINK, DOWNLINK));
        call.dialog("voicemail");
        call.respond(invite, 200, VOICEMAIL.sdp("sendrecv"));
        call.ack(invite);
        call.then(() -> alice.awaitPassing(VOICEMAIL, UPLINK, DOWNLINK));
        call.then(() -> assertThat(alice.passing(BOB)).doesNotContain(UPLINK));

        call.dialog("phone");
        call.respond(invite, 200, BOB.sdp("sendrecv"));
        call.onArrival(message -> assertThat(message).doesNotContain(TOKEN));
        call.ack(invite);
        call.respond(call.send(call.caller, "BYE"), 200);
        call.then(() -> assertThat(session(call).path("state").asString()).isEqualTo("confirmed"));
        call.dialog("voicemail");
        call.respond(call.send(call.callee, "BYE"), 200);
        call.then(alice::awaitRevocation);
        call.play();
    }

    @Test
    void aByeOnAnEarlyDialogLeavesTheOtherForks() throws IOException {
        SipCallScript call = call(Served.CALLER);
        Request invite = call.invite(ALICE.sdp("sendrecv"));
        call.dialog("voicemail");
        call.respond(invite, 183, "P-Early-Media: sendrecv", VOICEMAIL.sdp("sendrecv"));
        call.onArrival(alice::activate);
        call.then(() -> alice.awaitPassing(VOICEMAIL, UPLINK, DOWNLINK));
        call.respond(call.send(call.caller, "BYE"), 200);
        call.then(() -> alice.awaitPassing(VOICEMAIL));
        call.dialog("phone");
        call.respond(invite, 200, BOB.sdp("sendrecv"));
        call.then(() -> alice.awaitPassing(BOB, UPLINK, DOWNLINK));
        call.play();
    }

    @Test
    void aCanceledCallLosesItsBearers() throws IOException {
        SipCallScript call = call(Served.BOTH);
        Request invite = ring(call);
        call.cancel(invite);
        call.respond(invite, 487);
        call.then(alice::awaitRevocation);
        call.then(bob::awaitRevocation);
        call.play();
    }

    @Test
    void aBusyCalleeLosesItsBearer() throws IOException {
        SipCallScript call = call(Served.BOTH);
        call.respond(ring(call), 486);
        call.then(bob::awaitRevocation);
        call.play();
    }

    @Test
    void anOfferInThe200IsAnsweredInTheAck() throws IOException {
        SipCallScript call = call(Served.BOTH);
        Request invite = call.invite();
        call.respond(invite, 180);
        call.respond(invite, 200, BOB.sdp("sendrecv"));
        call.onArrival(alice::keepToken);
        call.ack(invite, ALICE.sdp("sendrecv"));
        call.onArrival(bob::activate);
        call.then(alice::activate);
        call.then(() -> alice.awaitPassing(BOB, UPLINK, DOWNLINK));
        call.then(() -> bob.awaitPassing(ALICE, UPLINK, DOWNLINK));
        call.play();
    }

    @Test
    void aPrackAnswersTheOfferOfAReliable183AndTheNextMakesItsOwn() throws IOException {
        SipCallScript call = call(Served.CALLER);
        Request invite = call.invite("Supported: 100rel");
        call.respond(invite, 183, "Require: 100rel", "RSeq: 7", "P-Early-Media: sendrecv", BOB.sdp("sendrecv"));
        call.onArrival(alice::keepToken);
        call.respond(call.send(call.caller, "PRACK", "RAck: 7 1 INVITE", ALICE.sdp("sendrecv")), 200);
        call.then(alice::activate);
        call.then(() -> alice.awaitPassing(BOB, UPLINK, DOWNLINK));
        call.respond(invite, 180, "Require: 100rel", "RSeq: 8");
        call.respond(
                call.send(call.caller, "PRACK", "RAck: 8 1 INVITE", ALICE.sdp("recvonly")), 200, BOB.sdp("sendonly"));
        call.then(() -> alice.awaitPassing(BOB, DOWNLINK));

        // The 200 repeats the SDP of the 183. Taken for an offer, it would make the UPDATE glare.
        call.respond(invite, 200, BOB.sdp("sendrecv"));
        call.ack(invite);
        call.respond(call.send(call.caller, "UPDATE", ALICE.sdp("sendonly")), 200, BOB.sdp("recvonly"));
        call.then(() -> alice.awaitPassing(BOB, UPLINK));
        call.play();
    }

    @Test
    void aRejectedReinviteIsRolledBackAndGlareGets491() throws IOException {
        SipCallScript call = call(Served.BOTH);
        establish(call);
        Request hold = call.send(call.caller, "INVITE", ALICE.sdp("sendonly"));
        call.reinviteRefused(call.callee, 491, BOB.sdp("inactive"));
        call.respond(hold, 183, BOB.sdp("recvonly"));
        call.then(() -> alice.awaitPassing(BOB, UPLINK));
        call.respond(hold, 488);
        call.then(() -> alice.awaitPassing(BOB, UPLINK, DOWNLINK));
        call.then(() -> bob.awaitPassing(ALICE, UPLINK, DOWNLINK));

        call.respond(call.send(call.callee, "UPDATE", BOB.sdp("inactive")), 488);
        call.respond(call.send(call.caller, "UPDATE", ALICE.sdp("recvonly")), 200, BOB.sdp("sendonly"));
        call.then(() -> alice.awaitPassing(BOB, DOWNLINK));
        call.play();
    }

    @Test
    void sdpIsFoundInAMultipartBody() throws IOException {
        SipCallScript call = call(Served.CALLEE);
        Request invite = call.invite(
                "Content-Type: multipart/mixed;boundary=part",
                "",
                "--part",
                "Content-Type: text/plain",
                "",
                "m=video 9 RTP/AVP 31",
                "--part",
                ALICE.sdp("sendrecv"),
                "--part--");
        call.onArrival(bob::keepToken);
        call.respond(invite, 200, BOB.sdp("sendrecv"));
        call.then(bob::activate);
        call.then(() -> bob.awaitPassing(ALICE, UPLINK, DOWNLINK));
        call.play();
    }

    @Test
    void anOfferLargerThanKamailiosDefaultBufferGetsAToken() throws IOException {
        SipCallScript call = call(Served.CALLEE);
        Request invite = call.invite(ALICE.sdp("sendrecv")
                + "\nm=audio 5000 RTP/AVP 8\na=label:%s"
                        .formatted("x".repeat(400))
                        .repeat(24));
        call.onArrival(bob::keepToken);
        call.then(() -> assertThat(session(call).path("token").asString()).isEqualTo(bob.token));
        call.respond(invite, 486);
        call.play();
    }

    @Test
    void anUpdateWithoutSdpRefreshesTheSession() throws IOException {
        SipCallScript call = call(Served.BOTH);
        establish(call);
        call.respond(call.send(call.caller, "UPDATE", "Session-Expires: 1800"), 200);
        // The token can only have come from Sluice's reply to the refresh.
        call.onArrival(message -> assertThat(header(message, TOKEN)).isEqualTo(alice.token));
        call.play();
    }

    @Test
    void unusableSdpGets488() throws IOException {
        SipCallScript call = call(Served.CALLER);
        call.inviteRefused(488, new Media("192.0.2.11", 70000).sdp("sendrecv"));
        call.play();
    }

    @Test
    void aWrongApiKeyGets503AndTheLogSaysWhy(@TempDir Path own) throws IOException {
        try (KamailioProcess stranger = new KamailioProcess(own, sluice.rest(), "not-the-key")) {
            SipCallScript call = new SipCallScript(stranger, own, Served.CALLER);
            call.inviteRefused(503, ALICE.sdp("sendrecv"));
            call.play();
            assertThat(stranger.log()).contains("Sluice: 401").doesNotContain("not-the-key");
        }
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void whileSluiceIsDownCallsAndOffersGet503AndByePasses() throws IOException {
        SipCallScript call = call(Served.BOTH);
        establish(call);
        call.then(sluice::close);
        call.reinviteRefused(call.caller, 503, ALICE.sdp("sendonly"));
        call.respond(call.send(call.caller, "UPDATE"), 200);
        call.then(() -> alice.awaitPassing(BOB, UPLINK, DOWNLINK));
        call.respond(call.send(call.caller, "BYE"), 200);
        call.inviteRefused(503, ALICE.sdp("sendrecv"));
        call.inviteRefused(503);
        call.play();
    }

    private Request ring(SipCallScript call) {
        Request invite = call.invite(ALICE.sdp("sendrecv"));
        call.onArrival(bob::keepToken);
        call.respond(invite, 183, BOB.sdp("sendrecv"));
        call.onArrival(alice::activate);
        call.then(bob::activate);
        return invite;
    }

    private void establish(SipCallScript call) {
        Request invite = ring(call);
        call.respond(invite, 200);
        call.ack(invite);
        call.then(() -> alice.awaitPassing(BOB, UPLINK, DOWNLINK));
        call.then(() -> bob.awaitPassing(ALICE, UPLINK, DOWNLINK));
    }

    private static SipCallScript call(Served served) throws IOException {
        return new SipCallScript(kamailio, directory, served);
    }

    private static JsonNode session(SipCallScript call) {
        return get(path(call));
    }

    private static String path(SipCallScript call) {
        JsonNode found = get("/v1/sessions?callId=" + URLEncoder.encode(call.callId, UTF_8))
                .path("sessions");
        assertThat(found).hasSize(1);
        return "/v1/sessions/" + found.path(0).path("id").asString();
    }

    private static JsonNode get(String path) {
        return new PcscfClient(sluice.rest(), KEY).get(path).ok();
    }

    private static String header(String message, String name) {
        List<String> lines =
                message.lines().filter(line -> line.startsWith(name + ": ")).toList();
        assertThat(lines).as(name).hasSize(1);
        return lines.get(0).substring(name.length() + 2);
    }

    /** Where a party receives audio. */
    private record Media(String address, int port) {
        String sdp(String direction) {
            return String.join(
                    "\n",
                    "Content-Type: application/sdp",
                    "",
                    "v=0",
                    "s=$ru",
                    "c=IN IP4 " + address,
                    "t=0 0",
                    "m=audio " + port + " RTP/AVP 8",
                    "b=AS:80",
                    "a=" + direction);
        }

        Packet to(Media other) {
            return Packet.udp(address, port, other.address, other.port);
        }
    }

    /** The GPRS half of a UE, which knows of Sluice only what SIP has told it. */
    private static final class Ue {
        private final Media media;
        private String token = "";
        private @Nullable PdpContext context;

        Ue(Media media) {
            this.media = media;
        }

        void keepToken(String message) {
            token = header(message, TOKEN);
        }

        void activate(String message) {
            keepToken(message);
            activate();
        }

        void activate() {
            context = ggsn.activate(
                            List.of(new Binding(Octets.ofHex(token), List.of(new FlowId(1, 1), new FlowId(1, 2)))))
                    .join();
        }

        PdpContext bearer() {
            return Objects.requireNonNull(context);
        }

        /** Waits until packets pass in exactly these directions. */
        void awaitPassing(Media peer, Direction... directions) {
            awaiting().untilAsserted(() -> assertThat(passing(peer)).containsExactlyInAnyOrder(directions));
            assertThat(bearer().isActive()).isTrue();
        }

        List<Direction> passing(Media peer) {
            return Stream.of(UPLINK, DOWNLINK)
                    .filter(direction ->
                            bearer().passes(direction, direction == UPLINK ? media.to(peer) : peer.to(media)))
                    .toList();
        }

        void awaitRevocation() {
            assertThat(bearer().whenEnded())
                    .succeedsWithin(Duration.ofSeconds(60))
                    .isEqualTo(Ending.REVOKED);
        }
    }
}
