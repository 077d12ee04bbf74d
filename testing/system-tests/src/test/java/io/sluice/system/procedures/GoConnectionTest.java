package io.sluice.system.procedures;

import static io.sluice.system.procedures.RestCall.NETWORK_VOICE;
import static io.sluice.system.procedures.RestCall.UE_VOICE;
import static io.sluice.testing.Polling.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.Binding;
import io.sluice.go.Decision;
import io.sluice.go.DeleteReason;
import io.sluice.go.ErrorCode;
import io.sluice.go.GoCodec;
import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import io.sluice.go.Refusal;
import io.sluice.session.Session;
import io.sluice.store.redis.ConnectionRegistry;
import io.sluice.system.harness.RawGgsn;
import io.sluice.system.harness.RawHttp;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

/** TS 29.207 4.3.2.2 and 6.3.1, and RFC 2748: the connection, bad input on it, and its loss. */
class GoConnectionTest extends ProcedureFixture {
    @Test
    void messagesSentRightBehindTheOpenAreAnsweredInOrder() throws IOException {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        joined.write(GoCodec.encode(new GoMessage.Open(GoMessage.CLIENT_TYPE, pep + "-eager", null, false)));
        joined.write(GoCodec.encode(new GoMessage.AuthorizationRequest(
                Handle.of(2), List.of(call().exchange(UE_VOICE, NETWORK_VOICE).binding()))));
        RawGgsn eager = connect();

        eager.send(joined.toByteArray());

        eager.expect(GoMessage.Accept.class);
        assertThat(eager.expect(GoMessage.DecisionMessage.class).decision()).isInstanceOf(Decision.Authorize.class);
    }

    @Test
    void aMalformedRequestCostsOnlyThatRequest() {
        RestCall call = voiceCall(2);
        Session before = call.stored();

        ggsn.send(HexFormat.of().parseHex("1001800900000010" + "0008010100000002")); // A REQ with no Context.

        assertThat(ggsn.receive())
                .isEqualTo(new GoMessage.DecisionMessage(
                        Handle.of(2), true, new Decision.Failure(ErrorCode.MANDATORY_COPS_OBJECT_MISSING, 0)));
        assertThat(call.stored()).isEqualTo(before);
        call.post("release");
        ggsn.enforce(2, Decision.ChangeGates.class);
    }

    @Test
    void badFramingCostsOnlyThatConnection() {
        RestCall call = voiceCall(2);
        RawGgsn garbled = connect().open(pep + "-garbled");

        garbled.send("GET / HTTP/1.1\r\n".getBytes(UTF_8));

        garbled.expectClose(ErrorCode.BAD_MESSAGE_FORMAT);
        call.post("release");
        ggsn.enforce(2, Decision.ChangeGates.class);
    }

    @Test
    void aReportAndADeleteInOneSegmentBothCount() throws IOException {
        RestCall call = call().exchange(UE_VOICE, NETWORK_VOICE);
        ggsn.ask(2, call.binding());
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        joined.write(GoCodec.encode(new GoMessage.Report(Handle.of(2), true, RawGgsn.CHARGING, null)));
        joined.write(GoCodec.encode(new GoMessage.Delete(Handle.of(2), DeleteReason.TEAR)));

        ggsn.send(joined.toByteArray());

        call.expectEvents("bearer-authorized", "bearer-released tear");
    }

    @Test
    void aRestBodyThatTricklesIsCutOff() throws IOException {
        try (RawHttp http = new RawHttp(sluice.services.rest())) {
            http.sendHead("slow/offer?from=ue", "Content-Type: application/sdp", "Content-Length: 99999");

            eventually(() -> {
                sluice.clock.advance(Duration.ofSeconds(1));
                if (!http.hasResponse()) {
                    http.send("v");
                }
                assertThat(http.hasResponse()).isTrue();
            });

            assertThat(http.status()).isEqualTo(408);
        }
    }

    @Test
    void aReportOrDeleteForAHandleThatHasGoneIsIgnored() {
        ggsn.report(7, false);
        ggsn.delete(7);

        ggsn.expectNothing();
    }

    @Test
    void aRepeatedRequestGetsWhatChangedWhileTheGgsnWasAway() {
        RestCall call = voiceCall(2);
        Binding binding = call.binding();
        ggsn.close();
        call.exchange(UE_VOICE.with("a=sendonly"), NETWORK_VOICE.with("a=recvonly"));

        ggsn = connect().reopen(pep);
        Decision.Authorize repeated = ggsn.activate(2, binding);
        ggsn.send(new GoMessage.SynchronizeComplete(null));

        assertThat(gates(repeated))
                .containsExactly(
                        "uplink 30000 open", "uplink 30001 open", "downlink 49170 closed", "downlink 49171 open");
        assertThat(repeated.icids()).isEmpty();
        call.post("release");
        ggsn.enforce(2, Decision.ChangeGates.class);
        call.expectEvents("bearer-authorized");
    }

    @Test
    void aRepeatKeepsOnlyWhatIsLiveAndItsTimerRunsOn() {
        RestCall call = videoCall(2);
        Binding binding = call.binding();
        call.exchange(UE_VOICE.video(0, 0), NETWORK_VOICE.video(0, 0));
        ggsn.enforce(2, Decision.ChangeGates.class);
        elapse(SluiceUnderTest.MEDIA_REMOVAL_TIMER.minusSeconds(1));

        ggsn = connect().reopen(pep);
        assertThat(gates(ggsn.activate(2, binding))).hasSize(4);
        elapse(Duration.ofSeconds(1));

        ggsn.enforce(2, Decision.Revoke.class);
    }

    @Test
    void aRepeatIsRefusedIfItsSessionEnded() {
        RestCall released = voiceCall(2);
        ggsn.close();
        released.post("release");

        ggsn = connect().reopen(pep);

        expectRefusal(2, Refusal.NO_CORRESPONDING_SESSION, released.binding());
        assertThat(sluice.pcscf
                        .get("/v1/sessions/" + released.id + "/explain")
                        .ok()
                        .toString())
                .contains("the repeated bearer has ended");
    }

    @Test
    void aRepeatIsRefusedIfItsFlowsWentElsewhereAndRevokesNobody() {
        RestCall moved = voiceCall(2);
        ggsn.close();
        RawGgsn other = connect().open(pep + "-other");
        other.activate(9, moved.binding());

        ggsn = connect().reopen(pep);

        expectRefusal(2, Refusal.NO_CORRESPONDING_SESSION, moved.binding());
        assertThat(sluice.pcscf
                        .get("/v1/sessions/" + moved.id + "/explain")
                        .ok()
                        .toString())
                .contains("the repeated bearer has ended: superseded");
        moved.expectBearers("active");
        other.expectNothing();
    }

    @Test
    void bindingsRepeatedAfterALostModificationAreAuthorizedWhole() {
        RestCall staying = voiceCall(2);
        RestCall leaving = call().exchange(UE_VOICE, RestCall.NETWORK.audio(30200, 41));
        ggsn.activate(2, staying.binding(), leaving.binding());
        ggsn.ask(2, staying.binding());

        ggsn = connect().reopen(pep);

        assertThat(gates(ggsn.activate(2, staying.binding(), leaving.binding())))
                .contains("uplink 30000 open", "uplink 30200 closed");
    }

    @Test
    void handlesNotRepeatedByTheEndOfSynchronizationCountAsDeleted() {
        RestCall kept = voiceCall(2);
        RestCall dropped = voiceCall(3);

        ggsn = connect().reopen(pep);
        ggsn.activate(2, kept.binding());
        ggsn.send(new GoMessage.SynchronizeComplete(null));

        dropped.expectEvents("bearer-authorized", "bearer-released ggsn-gone");
        kept.expectBearers("active");
    }

    @Test
    void theNewestConnectionWinsAndWithoutLastPdpAddrItHoldsNothing() {
        RestCall call = voiceCall(2);

        connect().open(pep);

        ggsn.expectClose(ErrorCode.COMMUNICATION_FAILURE);
        call.expectEvents("bearer-authorized", "bearer-released ggsn-gone");
    }

    @Test
    void theBearersOfAGgsnThatStaysAwayCountAsDeletedAfterTheGrace() {
        RestCall call = voiceCall(2);
        ggsn.close();
        eventually(() -> assertThat(sluice.bean(ConnectionRegistry.class)
                        .connectedGgsns(sluice.clock.instant())
                        .join())
                .noneMatch(ggsn -> ggsn.pep().equals(pep)));

        for (long minute = 0; minute < SluiceUnderTest.PEP_GRACE.toMinutes(); minute++) {
            call.post("refresh").expectBearers("active");
            sluice.clock.advance(Duration.ofMinutes(1));
        }

        call.expectEvents("bearer-authorized", "bearer-released ggsn-gone");
    }
}
