package io.sluice.system.procedures;

import static io.sluice.system.harness.HandWrittenMessages.ACCOUNTING;
import static io.sluice.system.harness.HandWrittenMessages.FAILURE;
import static io.sluice.system.harness.HandWrittenMessages.SUCCESS;
import static io.sluice.system.harness.HandWrittenMessages.chargingRows;
import static io.sluice.system.harness.HandWrittenMessages.delete;
import static io.sluice.system.harness.HandWrittenMessages.malformedRequest;
import static io.sluice.system.harness.HandWrittenMessages.report;
import static io.sluice.system.harness.HandWrittenMessages.synchronizeComplete;
import static io.sluice.system.harness.HandWrittenMessages.toZeroRows;
import static io.sluice.system.harness.HandWrittenMessages.unsolicitedReport;
import static io.sluice.system.procedures.RestCall.NETWORK_VOICE;
import static io.sluice.system.procedures.RestCall.UE_VOICE;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.Decision;
import io.sluice.go.GoMessage;
import org.junit.jupiter.api.Test;

/** Reports that answer no decision, or answer an Error, must not be taken for the answer to another. */
class StrayReportTest extends ProcedureFixture {
    private static final String CHARGING = chargingRows(1, "c000024d");

    @Test
    void anAccountingReportDoesNotHideAFailureToClose() {
        RestCall call = voiceCall(2).hold();
        ggsn.receive(2, Decision.ChangeGates.class);

        ggsn.send(unsolicitedReport(2, ACCOUNTING, CHARGING));
        ggsn.send(report(2, FAILURE));

        expectRevocation(call);
    }

    @Test
    void aSuccessReportOnAnErrorDoesNotHideAFailureToClose() {
        RestCall call = heldBehindAnError();

        ggsn.send(report(2, SUCCESS));
        ggsn.send(report(2, FAILURE));

        expectRevocation(call);
    }

    @Test
    void aFailureReportOnAnErrorIsNotChargedToTheNextDecision() {
        RestCall call = heldBehindAnError();

        ggsn.send(report(2, FAILURE));
        ggsn.send(report(2, SUCCESS));

        expectTheHeldCallToGoOn(call);
    }

    @Test
    void aGgsnNeedNotReportOnAnError() {
        RestCall call = heldBehindAnError();

        ggsn.send(report(2, SUCCESS));
        awaitReportTimeout();

        ggsn.expectNothing();
        call.exchange(UE_VOICE, NETWORK_VOICE);
        // The report may have answered the Error after all, so the PDF builds on nothing.
        assertThat(gates(ggsn.receive(2, Decision.Authorize.class)))
                .containsExactly(
                        "uplink 30000 open", "uplink 30001 open", "downlink 49170 open", "downlink 49171 open");
        call.expectEvents("bearer-authorized");
    }

    @Test
    void aFailureToCloseRevokesThoughTheErrorBeforeItGotNoReport() {
        RestCall call = heldBehindAnError();

        ggsn.send(report(2, FAILURE));
        elapse(SluiceUnderTest.REPORT_TIMEOUT);

        expectRevocation(call);
    }

    @Test
    void anUnsolicitedFailureBringsTheWholeAuthorizationAgain() {
        voiceCall(2);

        ggsn.send(unsolicitedReport(2, FAILURE));

        assertThat(gates(ggsn.receive(2, Decision.Authorize.class))).hasSize(4).allMatch(gate -> gate.endsWith("open"));
    }

    @Test
    void aGcidThatComesAfterTheFirstReportReachesThePcscf() {
        RestCall call = call().exchange(UE_VOICE, NETWORK_VOICE);
        ggsn.ask(2, call.binding());
        ggsn.send(report(2, SUCCESS));

        ggsn.send(unsolicitedReport(2, ACCOUNTING, CHARGING));

        assertThat(call.expectEvents("bearer-authorized", "bearer-authorized").toString())
                .containsIgnoringCase("0000a1b2")
                .contains("192.0.2.77");
    }

    @Test
    void aReportOfZeroKilobitsAheadOfItsHandlesRepeatCounts() {
        RestCall call = voiceCall(2);
        ggsn = connect().reopen(pep);

        ggsn.send(unsolicitedReport(2, ACCOUNTING, toZeroRows()));
        ggsn.activate(2, call.binding());
        ggsn.send(synchronizeComplete());

        call.expectEvents("bearer-authorized", "bearer-lost");
    }

    @Test
    void aDeleteOfAHandleThatIsNotYetRepeatedCountsBeforeSynchronizationEnds() {
        RestCall call = voiceCall(2);
        ggsn = connect().reopen(pep);

        ggsn.send(delete(2));

        call.expectEvents("bearer-authorized", "bearer-released tear");
    }

    @Test
    void aDeleteRightAheadOfSscKeepsItsReason() {
        RestCall call = voiceCall(2);
        ggsn = connect().reopen(pep);

        ggsn.send(delete(2));
        ggsn.send(synchronizeComplete());

        call.expectEvents("bearer-authorized", "bearer-released tear");
    }

    /** Leaves two messages unreported: an Error, and the gate decision of a hold. */
    private RestCall heldBehindAnError() {
        RestCall call = voiceCall(2);
        ggsn.send(malformedRequest(2));
        assertThat(ggsn.expect(GoMessage.DecisionMessage.class).decision()).isInstanceOf(Decision.Failure.class);
        call.hold();
        ggsn.receive(2, Decision.ChangeGates.class);
        return call;
    }

    /** Nothing shows that the timeout has passed for a held-back report, so another call leaves a decision unreported. */
    private void awaitReportTimeout() {
        RestCall other = call().exchange(UE_VOICE, NETWORK_VOICE);
        ggsn.activate(3, other.binding());
        other.post("confirm");
        ggsn.receive(3, Decision.ChangeGates.class);
        elapse(SluiceUnderTest.REPORT_TIMEOUT);
        other.expectEvents("bearer-authorized", "decision-failed");
    }

    private void expectRevocation(RestCall call) {
        ggsn.receive(2, Decision.Revoke.class);
        call.expectEvents("bearer-authorized", "decision-failed", "bearer-revoked decision-failed");
    }

    private void expectTheHeldCallToGoOn(RestCall call) {
        ggsn.expectNothing();
        call.exchange(UE_VOICE, NETWORK_VOICE);
        assertThat(gates(ggsn.receive(2, Decision.ChangeGates.class))).containsExactly("downlink 49170 open");
        call.expectEvents("bearer-authorized");
    }
}
