package io.sluice.system.procedures;

import static io.sluice.system.harness.HandWrittenMessages.FAILURE;
import static io.sluice.system.harness.HandWrittenMessages.SUCCESS;
import static io.sluice.system.harness.HandWrittenMessages.report;
import static io.sluice.system.harness.HandWrittenMessages.request;
import static io.sluice.system.procedures.RestCall.NETWORK;
import static io.sluice.system.procedures.RestCall.NETWORK_VOICE;
import static io.sluice.system.procedures.RestCall.UE;
import static io.sluice.system.procedures.RestCall.UE_VOICE;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.Decision;
import io.sluice.go.GoMessage;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** RFC 3084 3.3: every decision is owed its report, in order, however late. */
class LateReportTest extends ProcedureFixture {
    private static final Duration LATE = Duration.ofSeconds(11);

    @Test
    void aHoldBehindALateReportClosesItsGateAndTheReleaseClosesTheRest() {
        RestCall call = callWhoseOpeningIsNotReportedInTime();

        call.hold();
        assertThat(gates(ggsn.receive(2, Decision.Authorize.class)))
                .containsExactly(
                        "uplink 30000 open", "uplink 30001 open", "downlink 49170 closed", "downlink 49171 open");
        ggsn.send(report(2, SUCCESS));
        ggsn.send(report(2, SUCCESS));
        call.post("release");

        assertThat(gates(ggsn.receive(2, Decision.ChangeGates.class)))
                .containsExactly("uplink 30000 closed", "uplink 30001 closed", "downlink 49171 closed");
    }

    @Test
    void aLateSuccessIsNotTakenForTheAnswerToTheNextDecision() {
        RestCall call = callWhoseOpeningIsNotReportedInTime().hold();
        ggsn.receive(2, Decision.Authorize.class);

        ggsn.send(report(2, SUCCESS));
        ggsn.send(report(2, FAILURE));

        ggsn.receive(2, Decision.Revoke.class);
        call.expectEvents("bearer-authorized", "decision-failed", "decision-failed", "bearer-revoked decision-failed");
    }

    @Test
    void aHoldThatIsNotReportedInTimeRevokes() {
        RestCall call = voiceCall(2).hold();
        ggsn.receive(2, Decision.ChangeGates.class);

        elapse(LATE);

        ggsn.receive(2, Decision.Revoke.class);
        call.expectEvents("bearer-authorized", "decision-failed", "bearer-revoked decision-failed");
    }

    @Test
    void aModificationThatFailsWithAGateDecisionBehindItLeavesOnlyTheEarlierFlows() {
        RestCall first = voiceCall(2);
        RestCall second = joinSecondCall(first);
        first.hold();
        ggsn.receive(2, Decision.ChangeGates.class);

        ggsn.send(report(2, FAILURE));
        ggsn.send(report(2, SUCCESS));

        assertThat(gates(ggsn.receive(2, Decision.Authorize.class)))
                .containsExactly(
                        "uplink 30000 open", "uplink 30001 open", "downlink 49170 closed", "downlink 49171 open");
        ggsn.send(report(2, SUCCESS));
        second.expectBearers();
        ggsn.expectNothing();
    }

    @Test
    void aFailedRequestForAComponentAddedAgainLeavesThatComponentClosed() {
        RestCall call = videoCall(2).exchange(RestCall.UE_VOICE.video(0, 0), RestCall.NETWORK_VOICE.video(0, 0));
        ggsn.enforce(2, Decision.ChangeGates.class);
        call.exchange(RestCall.UE_VOICE.video(49180, 400), RestCall.NETWORK_VOICE.video(30010, 200))
                .awaitReconciled();
        ggsn.send(request(2, call.binding())); // Byte for byte the first request.
        assertThat(ggsn.expect(GoMessage.DecisionMessage.class).decision()).isInstanceOf(Decision.Authorize.class);

        ggsn.send(report(2, FAILURE));

        assertThat(gates(ggsn.receive(2, Decision.Authorize.class)))
                .containsExactly(
                        "uplink 30000 open", "uplink 30001 open", "downlink 49170 open", "downlink 49171 open");
    }

    @Test
    void aModificationWhoseSuccessComesLateStands() {
        RestCall second = joinSecondCall(voiceCall(2));
        elapse(LATE);
        second.expectEvents("decision-failed");

        ggsn.send(report(2, SUCCESS));

        second.expectEvents("decision-failed", "bearer-authorized");
        second.post("release");
        assertThat(gates(ggsn.receive(2, Decision.ChangeGates.class)))
                .containsExactly(
                        "uplink 30200 closed", "uplink 30201 closed", "downlink 49200 closed", "downlink 49201 closed");
    }

    @Test
    void aGgsnThatOwesMoreThan64ReportsOnOneHandleLosesTheBearer() {
        RestCall call = voiceCall(2);

        for (int i = 0; i < 65; i++) {
            ggsn.send(request(2, call.binding()));
            assertThat(ggsn.expect(GoMessage.DecisionMessage.class).decision()).isInstanceOf(Decision.Authorize.class);
        }

        ggsn.receive(2, Decision.Revoke.class);
        call.expectEvents("bearer-authorized", "decision-failed", "bearer-revoked decision-failed");
    }

    private RestCall callWhoseOpeningIsNotReportedInTime() {
        RestCall call = call().exchange(UE_VOICE, NETWORK_VOICE);
        ggsn.activate(2, call.binding());
        call.post("confirm");
        ggsn.receive(2, Decision.ChangeGates.class);
        elapse(LATE);
        call.expectEvents("bearer-authorized", "decision-failed");
        return call;
    }

    /** Asks for a second confirmed call on handle 2, and does not report on the authorization. */
    private RestCall joinSecondCall(RestCall first) {
        RestCall second =
                call().exchange(UE.audio(49200, 20), NETWORK.audio(30200, 10)).post("confirm");
        ggsn.send(request(2, first.binding(), second.binding()));
        assertThat(ggsn.expect(GoMessage.DecisionMessage.class).decision()).isInstanceOf(Decision.Authorize.class);
        return second;
    }
}
