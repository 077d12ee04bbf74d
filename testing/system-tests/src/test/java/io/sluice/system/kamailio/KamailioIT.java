package io.sluice.system.kamailio;

import static io.sluice.go.Direction.DOWNLINK;
import static io.sluice.go.Direction.UPLINK;
import static io.sluice.testing.Polling.awaiting;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.system.kamailio.SipCallScript.Request;
import io.sluice.system.kamailio.SipCallScript.Served;
import io.sluice.testing.Checkout;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** SIPp calls through Kamailio, which runs examples/kamailio against Sluice; the GGSN emulator shows the effect. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class KamailioIT extends KamailioFixture {
    @BeforeAll
    static void startKamailio() throws IOException {
        Checkout.program("sipp");
        kamailio = new KamailioProcess(directory, sluice.rest(), KEY);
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
        call.onArrival(message -> assertThat(header(message, TOKEN)).isEqualTo(alice.token()));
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
        call.then(
                () -> assertThat(get(path(call.callId) + "/explain").toString()).contains("\"b+%41\""));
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
        call.then(() -> assertThat(alice.token()).isNotEqualTo(bob.token()));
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
        AudioEndpoint announcement = new AudioEndpoint("203.0.113.44", 44000);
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
        call.then(() -> assertThat(session(call).path("token").asString()).isEqualTo(bob.token()));
        call.respond(invite, 486);
        call.play();
    }

    @Test
    void anUpdateWithoutSdpRefreshesTheSession() throws IOException {
        SipCallScript call = call(Served.BOTH);
        establish(call);
        call.respond(call.send(call.caller, "UPDATE", "Session-Expires: 1800"), 200);
        // The token can only have come from Sluice's reply to the refresh.
        call.onArrival(message -> assertThat(header(message, TOKEN)).isEqualTo(alice.token()));
        call.play();
    }

    @Test
    void unusableSdpGets488() throws IOException {
        SipCallScript call = call(Served.CALLER);
        call.inviteRefused(488, new AudioEndpoint("192.0.2.11", 70000).sdp("sendrecv"));
        call.play();
    }

    @Test
    void aUesCallToTheProxysOwnAddressGoesToTheCore() throws IOException {
        SipCallScript call = call(Served.CALLER);
        call.dialTheProxy();
        Request invite = call.invite(ALICE.sdp("sendrecv"));
        call.then(() -> assertThat(path(call.callId)).endsWith("-originating"));
        call.respond(invite, 486);
        call.play();
    }

    @Test
    void theCoresCallToTheProxysOwnAddressGets404() throws IOException {
        SipCallScript call = call(Served.CALLEE);
        call.dialTheProxy();
        call.inviteRefused(404, ALICE.sdp("sendrecv"));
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
        return get(path(call.callId));
    }
}
