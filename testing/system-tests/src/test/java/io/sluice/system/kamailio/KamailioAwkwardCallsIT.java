package io.sluice.system.kamailio;

import static io.sluice.go.Direction.DOWNLINK;
import static io.sluice.go.Direction.UPLINK;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import io.sluice.system.kamailio.SipCallScript.Served;
import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Messages that come late or twice, and UEs that lie. Each case runs with the UE as caller and as callee. */
class KamailioAwkwardCallsIT extends UdpCallFixture {
    @BeforeAll
    static void startKamailio() throws IOException {
        kamailio = new KamailioProcess(directory, sluice.rest(), KEY, KamailioProcess.ONE_WORKER);
    }

    @ParameterizedTest
    @EnumSource
    void a183AfterThe200MovesNothing(Served served) throws IOException {
        dial(served);
        String early = call.response(invite, 183, "P-Early-Media: sendonly", VOICEMAIL.sdp("sendrecv"));
        String progress = call.deliver(call.callee, early);
        handset.activate(served == Served.CALLEE ? invite : progress);
        call.respond(invite, 200, BOB.sdp("sendrecv"));
        call.ack(invite);

        call.callee.send(early);

        assertPassing(farAudio, UPLINK, DOWNLINK);
        assertThat(session().toString()).doesNotContain(VOICEMAIL.address());
    }

    @ParameterizedTest
    @EnumSource
    void aRepeated200DoesNotAnswerAHoldThatIsThenRefused(Served served) throws IOException {
        establish(served);
        String hold = call.send(call.caller, "INVITE", ALICE.sdp("sendonly"));

        call.respond(invite, 200, BOB.sdp("sendrecv"));
        call.respond(hold, 500);

        assertPassing(farAudio, UPLINK, DOWNLINK);
    }

    @ParameterizedTest
    @EnumSource(names = {"CALLER", "CALLEE"})
    void aUesSecond200ToAnUpdateCannotChangeItsAnswer(Served served) throws IOException {
        establish(served);
        String update = call.send(far, "UPDATE", farAudio.sdp("sendrecv"));
        call.respond(update, 200, ueAudio.sdp("sendrecv"));

        ue.send(call.response(update, 200, greedy(ueAudio)));

        assertThat(session().at("/components/0/flows/0/downlink/rate").asInt()).isEqualTo(80_000);
    }

    @ParameterizedTest
    @EnumSource
    void aUeCannotSendAnOfferToItself(Served served) throws IOException {
        ring(served);
        JsonNode before = session();

        expectForbidden(
                ue,
                toItself(call.request(ue, "INVITE", greedy(ueAudio))),
                "its Route is not|not addressed to the other end");

        assertThat(session().path("components")).isEqualTo(before.path("components"));
        assertPassing(VOICEMAIL);
        assertPassing(farAudio);
    }

    @ParameterizedTest
    @EnumSource(names = {"CALLER", "CALLEE"})
    void aUeCannotHaveTheCoreSendItsOfferBack(Served served) throws IOException {
        establish(served);
        String update = call.request(ue, "UPDATE", greedy(ueAudio));
        expectForbidden(ue, update.replace(far.contact(), ue.contact()), "not addressed to the other end");
    }

    @ParameterizedTest
    @EnumSource
    void aUeCannotSpeakAsTheOtherEnd(Served served) throws IOException {
        establish(served);
        String forged = call.request(far, "UPDATE", greedy(VOICEMAIL))
                .replace("UDP " + far.hostAndPort(), "UDP " + ue.hostAndPort());
        expectForbidden(ue, forged, "no such dialog|not that party");
    }

    @ParameterizedTest
    @EnumSource(names = {"CALLER", "BOTH"})
    void aCallerThatAnswersItsOwnInviteLosesTheSession(Served served) throws IOException {
        ring(served);

        ue.send(call.response(invite, 200, greedy(VOICEMAIL)));

        assertThat(session().path("state").asString()).isEqualTo("released");
        assertThat(session().toString()).doesNotContain(VOICEMAIL.address());
    }

    static Stream<Arguments> aUeCannotHideItsBye() {
        return Stream.of(Served.values())
                .flatMap(served -> Stream.of(
                        argumentSet(served + " drops the parameter", served, ";sluice=[^;>]*", "", "its Route is not"),
                        argumentSet(served + " alters the hash", served, ";sluice=", ";sluice=0", "its Route is not"),
                        argumentSet(
                                served + " drops the sides", served, "(;sluice=\\w*)[-ot]*", "$1", "its Route is not"),
                        argumentSet(
                                served + " adds a hop",
                                served,
                                "(;sluice=.*)",
                                "$1, <sip:127.0.0.9;lr>",
                                "its Route is not"),
                        argumentSet(served + " alters its tag", served, "(From: .*)", "$1x", "no such dialog")));
    }

    @ParameterizedTest
    @MethodSource
    void aUeCannotHideItsBye(Served served, String part, String replacement, String cause) throws IOException {
        establish(served);
        expectForbidden(ue, call.request(ue, "BYE").replaceFirst(part, replacement), cause);
    }

    @ParameterizedTest
    @EnumSource(names = {"CALLER", "CALLEE"})
    void aUeThatAltersTheDirectionParameterStillEndsItsOwnSession(Served served) throws IOException {
        establish(served);
        call.deliver(ue, call.request(ue, "BYE").replace("ftag=alice-tag", "ftag=bob-tag"));
        handset.awaitRevocation();
    }

    @Test
    void aCalleeThatTakesTheProxyOutOfTheRouteGetsNoMedia() throws IOException {
        ring(Served.CALLEE);
        call.deliver(ue, call.response(invite, 200).replaceFirst("Record-Route: .*;sluice=.*\n", ""));
        handset.awaitRevocation();
    }

    @ParameterizedTest
    @EnumSource(names = {"CALLER", "CALLEE"})
    void aUeFollowsTheOtherEndToItsNewContact(Served served) throws IOException {
        establish(served);
        String moved = "sip:+15551234;npdi@127.0.0.9:5999;transport=udp";
        call.respond(call.deliver(far, call.request(far, "UPDATE").replace(far.contact(), moved)), 200);
        call.deliver(ue, call.request(ue, "BYE").replace(far.contact(), moved));
        handset.awaitRevocation();
    }

    @ParameterizedTest
    @EnumSource(names = {"CALLER", "CALLEE"})
    void aRepeatOfTheFirstInviteLeavesTheCallAndItsBye(Served served) throws IOException {
        establish(served);

        call.respond(repeatFirstInvite(), 482);

        assertPassing(farAudio, UPLINK, DOWNLINK);
        call.send(ue, "BYE");
        handset.awaitRevocation();
    }

    @ParameterizedTest
    @EnumSource(names = {"CALLER", "CALLEE"})
    void aRepeatOfTheFirstInviteAfterARestartLeavesTheCallAndItsBye(Served served) throws IOException {
        establish(served);
        kamailio.restart();

        call.respond(repeatFirstInvite(), 482);

        assertPassing(farAudio, UPLINK, DOWNLINK);
        call.send(far, "BYE");
        handset.awaitRevocation();
    }

    @Test
    void anInviteThatTheCoreTriesAgainAfterItFailedGetsANewSession() throws IOException {
        dial(Served.CALLEE);
        call.respond(invite, 480);
        String again = repeatFirstInvite();
        call.respond(again, 200, BOB.sdp("sendrecv"));
        bob.activate(again);
        bob.awaitPassing(ALICE, UPLINK, DOWNLINK);
    }

    @ParameterizedTest
    @EnumSource
    void aCallOutlivesARestartAndItsUeStillCannotAnswerItself(Served served) throws IOException {
        establish(served);
        kamailio.restart();

        ue.send(toItself(call.request(ue, "UPDATE", greedy(ueAudio))));
        ue.send(call.response(ue.receive("UPDATE"), 200, greedy(VOICEMAIL)));
        ue.receive("SIP/2.0 200");

        assertPassing(farAudio, UPLINK, DOWNLINK);
        call.respond(call.send(far, "UPDATE", farAudio.sdp("sendonly")), 200, ueAudio.sdp("recvonly"));
        assertPassing(farAudio, DOWNLINK);
        call.send(ue, "BYE");
        handset.awaitRevocation();
    }

    @ParameterizedTest
    @CsvSource({"CALLER, INVITE", "CALLEE, INVITE", "CALLER, UPDATE", "CALLEE, UPDATE"})
    void anOfferThatGets200WithNoAnswerLeavesTheMediaAndBlocksNobody(Served served, String method) throws IOException {
        establish(served);

        call.respond(call.send(ue, method, ueAudio.sdp("inactive")), 200);
        assertPassing(farAudio, UPLINK, DOWNLINK);

        call.respond(call.send(far, "INVITE", VOICEMAIL.sdp("sendrecv")), 200, ueAudio.sdp("sendrecv"));
        assertPassing(VOICEMAIL, UPLINK, DOWNLINK);
        assertThat(handset.passing(farAudio)).doesNotContain(UPLINK);
    }

    @Test
    void aCallWhoseAnswerIsUnusableIsStillConfirmed() throws IOException {
        dial(Served.CALLER);

        call.respond(invite, 200, new AudioEndpoint(BOB.address(), 70_000).sdp("sendrecv"));

        assertThat(session().path("state").asString()).isEqualTo("confirmed");
    }

    @Test
    void a180WithNoTagStillGivesTheTokenAndEarlyMedia() throws IOException {
        dial(Served.CALLER);
        String ringing = call.response(invite, 180, "P-Early-Media: sendrecv", BOB.sdp("sendrecv"));

        handset.activate(call.deliver(far, ringing.replace(";tag=bob-tag", "")));

        assertPassing(BOB, UPLINK, DOWNLINK);
    }

    @ParameterizedTest
    @ValueSource(strings = {"%s;+sip.instance=\"<urn:gsma:imei:00000000-000000-0>\"", "\"a <b>, c\" <%s;ob>;q=0.5"})
    void aContactIsReadAsRfc3261Says(String contact) throws IOException {
        ring(Served.CALLER);

        call.deliver(
                far, call.response(invite, 200).replace("<" + far.contact() + ">", contact.formatted(far.contact())));

        call.ack(invite);
        call.send(ue, "BYE");
        handset.awaitRevocation();
    }

    @Test
    void sdpIsFoundBehindABinaryPart() throws IOException {
        dial(
                Served.CALLEE,
                "Content-Type: multipart/mixed;boundary=part",
                "",
                "--part",
                "Content-Type: application/isup",
                "",
                "\2$\0\r\\\201",
                "--part",
                ALICE.sdp("sendrecv"),
                "--part--");

        call.respond(invite, 200, BOB.sdp("sendrecv"));
        handset.activate(invite);

        assertPassing(ALICE, UPLINK, DOWNLINK);
    }

    @ParameterizedTest
    @EnumSource(names = {"CALLER", "CALLEE"})
    void aCallThatRangDuringARestartIsNotAnsweredMute(Served served) throws IOException {
        ring(served);
        kamailio.restart();

        call.callee.send(call.response(invite, 200, BOB.sdp("sendrecv")));

        assertThat(call.caller.settle()).noneMatch(message -> message.startsWith("SIP/2.0 200"));
    }

    /** In a transaction of its own, as when the proxy has forgotten the first or it came by another path. */
    private String repeatFirstInvite() throws IOException {
        return call.deliver(call.caller, call.firstInvite.replace("z9hG4bK", "z9hG4bKagain"));
    }

    private String toItself(String request) {
        return request.replace(far.contact(), ue.contact()).replaceAll("Route: <sip:scscf.*\n", "");
    }

    private static String greedy(AudioEndpoint audio) {
        return audio.sdp("sendrecv").replace("b=AS:80", "b=AS:5000");
    }

    private void expectForbidden(UdpUserAgent sender, String request, String cause) throws IOException {
        int logged = kamailio.log().length();
        sender.send(request);
        sender.receive("SIP/2.0 403");
        assertThat(kamailio.log().substring(logged)).containsPattern(cause);
        String method = request.substring(0, request.indexOf(' '));
        assertThat(ue.settle()).noneMatch(message -> message.startsWith(method));
        assertThat(far.settle()).noneMatch(message -> message.startsWith(method));
    }
}
