package io.sluice.ggsn;

import static io.sluice.ggsn.SampleCall.CLOSED;
import static io.sluice.ggsn.SampleCall.OPEN;
import static io.sluice.ggsn.SampleCall.PDF;
import static io.sluice.ggsn.SampleCall.VOICE;
import static io.sluice.ggsn.SampleCall.authorization;
import static io.sluice.ggsn.SampleCall.authorize;
import static io.sluice.ggsn.SampleCall.binding;
import static io.sluice.ggsn.SampleCall.gates;
import static io.sluice.ggsn.SampleCall.ip;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sluice.go.Binding;
import io.sluice.go.Charging;
import io.sluice.go.Decision;
import io.sluice.go.DeleteReason;
import io.sluice.go.ErrorCode;
import io.sluice.go.FlowId;
import io.sluice.go.GoMessage.AuthorizationRequest;
import io.sluice.go.GoMessage.DecisionMessage;
import io.sluice.go.GoMessage.Delete;
import io.sluice.go.GoMessage.Report;
import io.sluice.go.Handle;
import io.sluice.go.Octets;
import io.sluice.go.QosClass;
import io.sluice.go.Refusal;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ActivationTest extends GgsnFixture {
    private static final Binding NAMELESS =
            new Binding(Octets.ofHex("00040008020001020304"), List.of(new FlowId(1, 1)));

    @Test
    void activationSendsEveryBindingToThePdfOfTheFirstTokenThatNamesOne() {
        start();
        List<Binding> bindings = List.of(NAMELESS, binding("PDF.Example.NET.", 1), binding("other.example.net", 2));
        ggsn.activate(bindings);
        assertThat(pdf.nextConnection()
                        .open()
                        .expect(AuthorizationRequest.class)
                        .bindings())
                .isEqualTo(bindings);
    }

    @Test
    void anAuthorizedContextIsActiveAndItsReportCarriesGcidAndGgsnAddress() {
        connect();
        CompletableFuture<PdpContext> activation = ggsn.activate(VOICE);
        Handle handle = connection.answer(new Decision.Authorize(List.of("icid-1"), CLOSED));

        PdpContext context = activation.join();
        assertThat(connection.expect(Report.class))
                .isEqualTo(new Report(handle, true, new Charging(ip("192.0.2.77"), context.gcid()), null, true));
        assertThat(context.gcid().length()).isEqualTo(4);
        assertThat(context.handle()).isEqualTo(handle);
        assertThat(context.bindings()).isEqualTo(VOICE);
        assertThat(context.icids()).containsExactly("icid-1");
        assertThat(context.authorization()).isEqualTo(CLOSED);
        assertThat(ggsn.contexts()).containsExactly(context);
    }

    @ParameterizedTest
    @CsvSource({"AUTHORIZATION_FAILURE, 1", "NO_CORRESPONDING_SESSION, 6", "INVALID_BUNDLING, 7"})
    void aRefusalIsReportedItsHandleDeletedAndTheUeGetsTheMatchingCode(Refusal reason, int code) {
        connect();
        CompletableFuture<PdpContext> activation = ggsn.activate(VOICE);
        Handle handle = connection.answer(new Decision.Refuse(reason));
        connection.send(new DecisionMessage(handle, false, new Decision.Revoke()));

        assertRejected(activation, code, "the PDF refused with " + reason.pibName());
        assertThat(connection.expect(Report.class)).isEqualTo(new Report(handle, true, null, null));
        assertThat(connection.expect(Delete.class).handle()).isEqualTo(handle);
        connection.expectNothing(); // The revocation crossed the DRQ.
        assertThat(ggsn.contexts()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"UNABLE_TO_PROCESS, 5", "BAD_MESSAGE_FORMAT, 1"})
    void aCopsErrorGetsNoReportAndDeletesAFirstRequestsHandle(ErrorCode error, int code) {
        connect();
        CompletableFuture<PdpContext> activation = ggsn.activate(VOICE);
        Handle handle = connection.answer(new Decision.Failure(error, 0));

        assertRejected(activation, code, "COPS error " + error);
        assertThat(connection.expect(Delete.class).handle()).isEqualTo(handle);
    }

    @Test
    void aSilentPdfMeansError5AndItsLateDecisionIsIgnored() {
        builder.decisionTimeout(SHORT_TIMEOUT);
        connect();
        CompletableFuture<PdpContext> activation = ggsn.activate(VOICE);
        Handle handle = connection.expect(AuthorizationRequest.class).handle();

        assertRejected(activation, 5, "did not answer in time");
        assertThat(connection.expect(Delete.class)).isEqualTo(new Delete(handle, DeleteReason.TIMEOUT));
        connection.answer(handle, authorize(OPEN));
        connection.expectNothing();
        assertThat(ggsn.contexts()).isEmpty();
    }

    @Test
    void aConnectionThatFailsBeforeTheDecisionMeansError5() {
        connect();
        CompletableFuture<PdpContext> activation = ggsn.activate(VOICE);
        connection.expect(AuthorizationRequest.class);
        connection.drop();
        assertRejected(activation, 5, "the connection was lost");
    }

    @Test
    void anUnreachablePdfMeansError5() {
        pdf.stopListening();
        start();
        assertRejected(ggsn.activate(VOICE), 5, "refused");
    }

    @Test
    void connectingToAnUnreachablePdfFailsWithTheCause() {
        pdf.stopListening();
        start();

        assertThat(failure(ggsn.connect(PDF))).isInstanceOf(IOException.class).hasMessageContaining("refused");
    }

    @Test
    void tokensThatNameNoPdfMeanError3() {
        start();
        Binding notAuthSession = new Binding(Octets.ofHex("0008000500040103"), List.of(new FlowId(1, 1)));
        assertRejected(ggsn.activate(List.of(NAMELESS, notAuthSession)), 3, "no token names a PDF");
    }

    @Test
    void aTokenTooLongForCopsMeansError3AndDisturbsNothing() {
        connect();
        Binding huge = new Binding(Octets.of(new byte[70_000]), List.of(new FlowId(1, 1)));
        assertRejected(ggsn.activate(List.of(VOICE.get(0), huge)), 3, "a token is longer than");
        connection.expectNothing();
    }

    @Test
    void missingBindingInformationMeansError2() {
        start();
        assertRejected(ggsn.activate(List.of()), 2, "the local policy requires it");
    }

    @Test
    void localPolicyMayAcceptAContextWithoutBindingsWithinItsLimit() {
        builder.acceptWithoutBindings(TrafficClass.INTERACTIVE_3, new BitRates(16_000, 32_000));
        start();
        PdpContext context = ggsn.activate(List.of(), conversational(64_000, 64_000), List.of())
                .join();

        assertThat(context.isPolicyControlled()).isFalse();
        assertThat(context.negotiatedQos()).isEqualTo(UmtsQos.of(TrafficClass.INTERACTIVE_3, 16_000, 32_000));
        assertThatThrownBy(context::handle).hasMessageContaining("not under the control of a PDF");
    }

    @Test
    void withGoDisabledBindingInformationMeansError4() {
        builder.disableGo();
        start();

        assertRejected(ggsn.activate(VOICE), 4, "the Go interface is disabled");
    }

    @Test
    void withGoDisabledAModificationThatAddsBindingInformationMeansError4() {
        builder.disableGo();
        start();
        PdpContext plain = ggsn.activate(List.of()).join();

        assertRejected(plain.modify(VOICE), 4, "the Go interface is disabled");
    }

    @Test
    void excessQosIsDowngradedToTheAuthorization() {
        connect();
        PdpContext context = authorized(
                ggsn.activate(VOICE, conversational(64_000, 32_000), List.of()),
                authorization(QosClass.B, 41_000, 49_000));

        assertThat(context.negotiatedQos())
                .isEqualTo(new UmtsQos(
                        TrafficClass.STREAMING, new BitRates(64_000, 32_000), new BitRates(41_000, 32_000)));
    }

    @Test
    void excessQosIsRejectedAndReportedAsFailureWhereSoConfigured() {
        builder.excessQos(ExcessQos.REJECT);
        connect();
        CompletableFuture<PdpContext> activation = ggsn.activate(VOICE, conversational(41_001, 49_000), List.of());
        Handle handle = connection.answer(authorize(OPEN));

        assertRejected(activation, 1, "the requested QoS is above");
        assertThat(connection.expect(Report.class).success()).isFalse();
        assertThat(connection.expect(Delete.class).handle()).isEqualTo(handle);
    }

    @Test
    void aGateDecisionCannotStandInForTheFirstAuthorization() {
        connect();
        CompletableFuture<PdpContext> activation = ggsn.activate(VOICE);
        connection.answer(gates(CLOSED, OPEN));

        assertRejected(activation, 1, "authorizes nothing");
        assertThat(connection.expect(Report.class).success()).isFalse();
    }

    @Test
    void pipelinedActivationsMayBeAnsweredInAnyOrderAndNeverShareAHandleOrGcid() {
        connect();
        List<CompletableFuture<PdpContext>> activations =
                Stream.generate(() -> ggsn.activate(VOICE)).limit(1000).toList();
        List<Handle> handles = Stream.generate(
                        () -> connection.expect(AuthorizationRequest.class).handle())
                .limit(1000)
                .toList();
        for (int i = 999; i >= 0; i--) {
            connection.answer(handles.get(i), authorize(authorization(QosClass.A, i, i)));
        }

        for (int i = 0; i < 1000; i++) {
            assertThat(activations.get(i).join().negotiatedQos()).isEqualTo(conversational(i, i));
        }
        assertThat(handles).doesNotHaveDuplicates();
        assertThat(ggsn.contexts()).hasSize(1000).extracting(PdpContext::gcid).doesNotHaveDuplicates();
    }

    @Test
    void aCallbackMayDeactivateAtOnceAndTheReportStillComesFirst() {
        connect();
        ggsn.activate(VOICE).thenAccept(PdpContext::deactivate);
        Handle handle = connection.answer(authorize(OPEN));

        assertThat(connection.expect(Report.class).handle()).isEqualTo(handle);
        assertThat(connection.expect(Delete.class).handle()).isEqualTo(handle);
        ggsn.activate(VOICE);
        assertThat(connection.expect(AuthorizationRequest.class).handle()).isNotEqualTo(handle);
    }
}
