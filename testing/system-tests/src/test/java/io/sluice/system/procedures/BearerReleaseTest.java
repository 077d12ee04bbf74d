package io.sluice.system.procedures;

import static io.sluice.system.procedures.RestCall.NETWORK;
import static io.sluice.system.procedures.RestCall.NETWORK_VOICE;
import static io.sluice.system.procedures.RestCall.UE;
import static io.sluice.system.procedures.RestCall.UE_VOICE;
import static io.sluice.testing.Polling.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.Binding;
import io.sluice.go.Decision;
import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import io.sluice.go.Refusal;
import io.sluice.go.Usage;
import io.sluice.session.BearerTimers;
import io.sluice.session.Session;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** TS 29.207 5.2.1.3 and 4.3.2.1: release, removal, and what the GGSN reports. */
class BearerReleaseTest extends ProcedureFixture {
    @Test
    void releaseClosesTheGatesAtOnceAndRevokesWhenItsTimerRunsOut() {
        RestCall call = voiceCall(2).post("release");
        assertThat(gates(ggsn.enforce(2, Decision.ChangeGates.class)))
                .hasSize(4)
                .allMatch(gate -> gate.endsWith("closed"));
        call.expectBearers("active");

        elapse(SluiceUnderTest.SESSION_RELEASE_TIMER);

        ggsn.enforce(2, Decision.Revoke.class);
        ggsn.delete(2);
        call.expectBearers();
        call.expectEvents("bearer-authorized", "bearer-revoked session-release");
        elapse(Session.RETENTION_AFTER_RELEASE);
        eventually(() -> assertThat(call.get().status()).isEqualTo(404));
    }

    @Test
    void aDeleteAfterTheReleaseIsReportedAndNothingIsRevoked() {
        RestCall call = voiceCall(2).post("release");
        ggsn.enforce(2, Decision.ChangeGates.class);

        ggsn.delete(2);

        expectReleasedByTheGgsnAndThenForgotten(call);
    }

    @Test
    void aDeleteBeforeTheReleaseIsReportedAndNothingIsRevoked() {
        RestCall call = voiceCall(2);

        ggsn.delete(2);
        call.expectBearers();
        call.post("release");

        expectReleasedByTheGgsnAndThenForgotten(call);
    }

    private void expectReleasedByTheGgsnAndThenForgotten(RestCall call) {
        call.expectEvents("bearer-authorized", "bearer-released tear");
        elapse(Session.RETENTION_AFTER_RELEASE);
        eventually(() -> assertThat(call.get().status()).isEqualTo(404));
        ggsn.expectNothing();
    }

    @Test
    void releasingOneOfTwoSessionsTakesOnlyItsFlowsOffTheBearer() {
        RestCall first = voiceCall(2);
        RestCall second =
                call().exchange(UE.audio(49200, 20), NETWORK.audio(30200, 10)).post("confirm");
        ggsn.activate(2, first.binding(), second.binding());

        first.post("release");
        assertThat(gates(ggsn.enforce(2, Decision.ChangeGates.class)))
                .containsExactly(
                        "uplink 30000 closed", "uplink 30001 closed", "downlink 49170 closed", "downlink 49171 closed");
        elapse(SluiceUnderTest.SESSION_RELEASE_TIMER);

        assertThat(rates(ggsn.enforce(2, Decision.Authorize.class)))
                .containsExactly("A uplink 12600", "A downlink 22600");
        first.expectEvents("bearer-authorized", "bearer-revoked session-release");
        second.expectEvents("bearer-authorized");
    }

    @Test
    void aRemovedComponentStaysClosedThoughItsNumberIsReusedAndItsTimerRevokes() {
        RestCall call = videoCall(2).exchange(UE_VOICE.video(0, 0), NETWORK_VOICE.video(0, 0));
        assertThat(gates(ggsn.enforce(2, Decision.ChangeGates.class)))
                .containsExactly(
                        "uplink 30010 closed", "uplink 30011 closed", "downlink 49180 closed", "downlink 49181 closed");

        call.exchange(UE_VOICE.video(49180, 400), NETWORK_VOICE.video(30010, 200))
                .awaitReconciled();
        ggsn.activate(3, call.binding(2));
        elapse(SluiceUnderTest.MEDIA_REMOVAL_TIMER);

        ggsn.enforce(2, Decision.Revoke.class);
        call.expectEvents("bearer-authorized", "bearer-authorized", "bearer-revoked media-removal");
    }

    @Test
    void aRequestWithoutTheRemovedComponentStopsItsTimer() {
        RestCall call = videoCall(2).exchange(UE_VOICE.video(0, 0), NETWORK_VOICE.video(0, 0));
        ggsn.enforce(2, Decision.ChangeGates.class);

        assertThat(gates(ggsn.activate(2, call.binding(1)))).hasSize(4);

        assertThat(call.stored().bearers().get(0).timers()).isEqualTo(BearerTimers.NONE);
    }

    @Test
    void anOperatorRevokesWithNoGrace() {
        RestCall call = voiceCall(2).post("revoke");

        ggsn.enforce(2, Decision.Revoke.class);
        call.expectEvents("bearer-authorized", "bearer-revoked operator");
    }

    @Test
    void aRevokedHandleThatIsNeverDeletedIsForgotten() {
        RestCall call = voiceCall(2).post("revoke");
        ggsn.receive(2, Decision.Revoke.class);
        call.expectBearers("revoked");

        elapse(SluiceUnderTest.REPORT_TIMEOUT);

        call.expectBearers();
    }

    @Test
    void aRefreshKeepsALongCallAliveAndSilenceEndsIt() {
        RestCall refreshed = voiceCall(2);
        RestCall silent = voiceCall(3);
        elapse(SluiceUnderTest.SESSION_LIFETIME.minusSeconds(1));
        refreshed.post("refresh");

        elapse(Duration.ofSeconds(1));

        assertThat(gates(ggsn.enforce(3, Decision.ChangeGates.class))).allMatch(gate -> gate.endsWith("closed"));
        silent.expectEvents("bearer-authorized", "session-expired");
        assertThat(refreshed.get().ok().path("state").asString()).isEqualTo("confirmed");
    }

    @Test
    void aReusedSessionIdKillsTheOldTokenAndLetsItsBearerRunOut() {
        RestCall call = voiceCall(2);
        Binding old = call.binding();
        call.post("release");
        ggsn.enforce(2, Decision.ChangeGates.class);
        call.exchange(UE_VOICE, NETWORK_VOICE).post("confirm");

        expectRefusal(3, Refusal.NO_CORRESPONDING_SESSION, old);
        ggsn.activate(4, call.binding());
        elapse(SluiceUnderTest.SESSION_RELEASE_TIMER);

        ggsn.enforce(2, Decision.Revoke.class);
        call.expectBearers("revoked", "active");
    }

    @Test
    void theLossAndRecoveryOfABearerReachThePcscf() {
        RestCall call = voiceCall(2);

        ggsn.send(new GoMessage.UsageReport(Handle.of(2), Usage.TO_ZERO));
        call.expectBearers("lost");
        ggsn.send(new GoMessage.UsageReport(Handle.of(2), Usage.FROM_ZERO));

        call.expectEvents("bearer-authorized", "bearer-lost", "bearer-recovered");
    }

    @Test
    void aFailureToOpenIsToldAndNotRetriedBeforeTheNextChange() {
        RestCall call = call().exchange(UE_VOICE, NETWORK_VOICE);
        ggsn.activate(2, call.binding());
        call.post("confirm");
        ggsn.receive(2, Decision.ChangeGates.class);

        ggsn.report(2, false);

        call.expectEvents("bearer-authorized", "decision-failed");
        ggsn.expectNothing();
        call.exchange(UE_VOICE.with("a=sendonly"), NETWORK_VOICE.with("a=recvonly"));
        assertThat(gates(ggsn.enforce(2, Decision.ChangeGates.class)))
                .containsExactly("uplink 30000 open", "uplink 30001 open", "downlink 49171 open");
    }

    @Test
    void aFailureToCloseAGateRevokes() {
        RestCall held = voiceCall(2).exchange(UE_VOICE.with("a=sendonly"), NETWORK_VOICE.with("a=recvonly"));
        ggsn.receive(2, Decision.ChangeGates.class);
        ggsn.report(2, false);
        ggsn.enforce(2, Decision.Revoke.class);
        held.expectEvents("bearer-authorized", "decision-failed", "bearer-revoked decision-failed");
    }

    @Test
    void aFailureToLowerARateRevokes() {
        RestCall lowered = voiceCall(3).exchange(UE_VOICE, NETWORK.audio(30000, 20));
        ggsn.receive(3, Decision.Authorize.class);
        ggsn.report(3, false);
        ggsn.enforce(3, Decision.Revoke.class);
        lowered.expectEvents("bearer-authorized", "decision-failed", "bearer-revoked decision-failed");
    }

    @Test
    void aFailedModificationLeavesTheEarlierBindingsInForce() {
        RestCall first = voiceCall(2);
        RestCall second = call().exchange(UE.audio(49200, 20), NETWORK.audio(30200, 10));
        ggsn.ask(2, first.binding(), second.binding());

        ggsn.report(2, false);

        second.expectEvents("decision-failed");
        second.expectBearers();
        first.post("release");
        assertThat(gates(ggsn.enforce(2, Decision.ChangeGates.class))).hasSize(4);
    }

    @Test
    void noReportOnAFirstDecisionRevokes() {
        RestCall call = call().exchange(UE_VOICE, NETWORK_VOICE);
        ggsn.ask(2, call.binding());
        call.expectBearers("pending");

        elapse(SluiceUnderTest.REPORT_TIMEOUT);

        ggsn.enforce(2, Decision.Revoke.class);
        call.expectEvents("decision-failed", "bearer-revoked decision-failed");
    }

    @Test
    void gatesThatALateReportShowsToBeOpenAreClosedOnRelease() {
        RestCall call = call().exchange(UE_VOICE, NETWORK_VOICE);
        ggsn.activate(2, call.binding());
        call.post("confirm");
        ggsn.receive(2, Decision.ChangeGates.class);
        elapse(SluiceUnderTest.REPORT_TIMEOUT);
        call.expectEvents("bearer-authorized", "decision-failed");

        ggsn.report(2, true);
        ggsn.expectNothing();
        call.post("release");

        assertThat(gates(ggsn.enforce(2, Decision.ChangeGates.class)))
                .hasSize(4)
                .allMatch(gate -> gate.endsWith("closed"));
    }
}
