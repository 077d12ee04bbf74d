package io.sluice.ggsn;

import static io.sluice.ggsn.SampleCall.CLOSED;
import static io.sluice.ggsn.SampleCall.FROM_UE;
import static io.sluice.ggsn.SampleCall.OPEN;
import static io.sluice.ggsn.SampleCall.TWO_CALLS;
import static io.sluice.ggsn.SampleCall.VOICE;
import static io.sluice.ggsn.SampleCall.authorization;
import static io.sluice.ggsn.SampleCall.authorize;
import static io.sluice.ggsn.SampleCall.ip;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.Charging;
import io.sluice.go.Decision;
import io.sluice.go.DeleteReason;
import io.sluice.go.Direction;
import io.sluice.go.ErrorCode;
import io.sluice.go.GoMessage.AuthorizationRequest;
import io.sluice.go.GoMessage.Delete;
import io.sluice.go.GoMessage.Report;
import io.sluice.go.GoMessage.UsageReport;
import io.sluice.go.Handle;
import io.sluice.go.QosClass;
import io.sluice.go.Refusal;
import io.sluice.go.Usage;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class ModificationTest extends GgsnFixture {
    @Test
    void aModificationWithinTheStoredAuthorizationIsDecidedLocally() {
        connect();
        PdpContext context = activeContext(OPEN);

        assertThat(context.modify(conversational(24_000, 49_000)).join().negotiatedQos())
                .isEqualTo(conversational(24_000, 49_000));
        connection.expectNothing();
    }

    @Test
    void qosAboveTheAuthorizationIsRequestedFromThePdfOnTheSameHandle() {
        connect();
        PdpContext context = activeContext(OPEN);
        CompletableFuture<PdpContext> modification = context.modify(conversational(80_000, 80_000));

        assertThat(connection.expect(AuthorizationRequest.class))
                .isEqualTo(new AuthorizationRequest(context.handle(), VOICE));
        connection.answer(context.handle(), authorize(authorization(QosClass.A, 80_000, 64_000)));
        assertThat(modification.join().negotiatedQos().guaranteed()).isEqualTo(new BitRates(80_000, 64_000));
        assertThat(connection.expect(Report.class).charging())
                .isEqualTo(new Charging(ip("192.0.2.77"), context.gcid()));
    }

    @Test
    void newBindingInformationIsRequestedFromThePdfOneRequestAtATime() {
        connect();
        PdpContext context = activeContext(OPEN);
        CompletableFuture<PdpContext> join = context.modify(TWO_CALLS);
        CompletableFuture<PdpContext> leave = context.modify(VOICE);

        assertThat(connection.expect(AuthorizationRequest.class).bindings()).isEqualTo(TWO_CALLS);
        connection.expectNothing();
        connection.answer(context.handle(), authorize(authorization(QosClass.A, 82_000, 98_000)));
        connection.expect(Report.class);
        assertThat(join.join().bindings()).isEqualTo(TWO_CALLS);
        assertThat(authorized(leave, OPEN).bindings()).isEqualTo(VOICE);
    }

    @Test
    void aRefusedModificationLeavesTheContextAsItWas() {
        connect();
        PdpContext context = activeContext(OPEN);
        CompletableFuture<PdpContext> modification = context.modify(TWO_CALLS);
        connection.answer(new Decision.Refuse(Refusal.INVALID_BUNDLING));

        assertRejected(modification, 7, "invalidBundling");
        assertThat(connection.expect(Report.class).success()).isTrue();
        connection.expectNothing();
        assertThat(context.bindings()).isEqualTo(VOICE);
        assertThat(context.passes(Direction.UPLINK, FROM_UE)).isTrue();
    }

    @Test
    void aCopsErrorOnAModificationKeepsTheHandle() {
        connect();
        PdpContext context = activeContext(OPEN);
        CompletableFuture<PdpContext> modification = context.modify(TWO_CALLS);
        connection.answer(new Decision.Failure(ErrorCode.UNABLE_TO_PROCESS, 0));

        assertRejected(modification, 5, "COPS error UNABLE_TO_PROCESS");
        connection.expectNothing();
        assertThat(context.isActive()).isTrue();
    }

    @Test
    void aModificationThatThePdfDoesNotAnswerMeansError5AndALateDecisionIsStillEnforced() {
        builder.decisionTimeout(Duration.ofSeconds(2));
        connect();
        PdpContext context = activeContext(OPEN);
        CompletableFuture<PdpContext> modification = context.modify(conversational(80_000, 80_000));

        assertRejected(modification, 5, "did not answer in time");
        connection.answer(authorize(authorization(QosClass.A, 80_000, 80_000)));
        assertThat(connection.expect(Report.class).success()).isTrue();
        assertThat(context.authorization()).isEqualTo(authorization(QosClass.A, 80_000, 80_000));
        assertThat(context.negotiatedQos()).isEqualTo(conversational(41_000, 49_000));
    }

    @Test
    void aContextThatHasHadBindingsCannotBeModifiedWithoutThem() {
        builder.acceptWithoutBindings(TrafficClass.BACKGROUND, new BitRates(8_000, 8_000));
        connect();
        assertRejected(activeContext(OPEN).modify(List.of()), 2, "has had binding information");
    }

    @Test
    void aContextThatNeverHadBindingsIsModifiedWithinTheLocalLimit() {
        builder.acceptWithoutBindings(TrafficClass.BACKGROUND, new BitRates(8_000, 8_000));
        start();
        PdpContext context = ggsn.activate(List.of()).join();

        assertThat(context.modify(conversational(4_000, 64_000)).join().negotiatedQos())
                .isEqualTo(UmtsQos.of(TrafficClass.BACKGROUND, 4_000, 8_000));
    }

    @Test
    void bindingsBringALocalContextUnderThePdfOnceItAuthorizesThem() {
        builder.acceptWithoutBindings(TrafficClass.BACKGROUND, new BitRates(8_000, 8_000));
        connect();
        PdpContext context = ggsn.activate(List.of()).join();
        CompletableFuture<PdpContext> refused = context.modify(VOICE);
        Handle first = connection.answer(new Decision.Refuse(Refusal.NO_CORRESPONDING_SESSION));
        connection.expect(Report.class);
        connection.expect(Delete.class);
        assertRejected(refused, 6, "noCorrespondingSession");
        assertThat(context.passes(Direction.UPLINK, FROM_UE)).isTrue();

        authorized(context.modify(VOICE), CLOSED);
        assertThat(context.handle()).isNotEqualTo(first);
        assertThat(context.passes(Direction.UPLINK, FROM_UE)).isFalse();
    }

    @Test
    void aMaximumBitRateGoingToAndFromZeroIsReportedOnceEachWay() {
        connect();
        PdpContext context = activeContext(OPEN);

        context.loseRadio().join();
        context.loseRadio().join();
        assertThat(context.negotiatedQos()).isEqualTo(conversational(0, 0));
        context.recoverRadio().join();
        assertThat(context.negotiatedQos()).isEqualTo(conversational(41_000, 49_000));
        context.modify(conversational(0, 0)).join();
        context.modify(conversational(8_000, 0)).join();

        for (Usage usage : List.of(Usage.TO_ZERO, Usage.FROM_ZERO, Usage.TO_ZERO, Usage.FROM_ZERO)) {
            assertThat(connection.expect(UsageReport.class)).isEqualTo(new UsageReport(context.handle(), usage));
        }
        connection.expectNothing();
    }

    @Test
    void deactivationSendsOneDrqWithReasonTear() {
        connect();
        PdpContext context = activeContext(OPEN);
        context.deactivate().join();
        context.deactivate().join();

        assertThat(connection.expect(Delete.class)).isEqualTo(new Delete(context.handle(), DeleteReason.TEAR));
        connection.expectNothing();
        assertThat(context.whenEnded()).isCompletedWithValue(Ending.DEACTIVATED);
        assertThat(ggsn.contexts()).isEmpty();
        assertThat(failure(context.modify(VOICE))).hasMessageContaining("no longer active");
    }
}
