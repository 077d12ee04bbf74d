package io.sluice.ggsn;

import static io.sluice.ggsn.SampleCall.CLOSED;
import static io.sluice.ggsn.SampleCall.FROM_UE;
import static io.sluice.ggsn.SampleCall.OPEN;
import static io.sluice.ggsn.SampleCall.PDF;
import static io.sluice.ggsn.SampleCall.VOICE;
import static io.sluice.ggsn.SampleCall.authorize;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.Decision;
import io.sluice.go.DeleteReason;
import io.sluice.go.Direction;
import io.sluice.go.ErrorCode;
import io.sluice.go.GoMessage;
import io.sluice.go.GoMessage.AuthorizationRequest;
import io.sluice.go.GoMessage.Close;
import io.sluice.go.GoMessage.Delete;
import io.sluice.go.GoMessage.Open;
import io.sluice.go.GoMessage.Report;
import io.sluice.go.GoMessage.SynchronizeComplete;
import io.sluice.go.GoMessage.SynchronizeRequest;
import io.sluice.go.GoMessage.UsageReport;
import io.sluice.go.Handle;
import io.sluice.go.Installed;
import io.sluice.go.Refusal;
import io.sluice.go.Usage;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ReconnectionTest extends GgsnFixture {
    private static final SynchronizeRequest SSQ = new SynchronizeRequest(null);
    private static final SynchronizeComplete SSC = new SynchronizeComplete(null);

    @Test
    void theGgsnKeepsEnforcingAndTurnsToTheNextAddressNamingTheLastPdf() {
        try (FakePdf replica = new FakePdf()) {
            InetSocketAddress first = pdf.address();
            builder.pdf(PDF, first, replica.address());
            connect();
            PdpContext context = activeContext(OPEN);
            connection.drop();

            connection = replica.nextConnection();
            assertThat(connection.expect(Open.class).lastPdp()).isEqualTo(first);
            assertThat(context.passes(Direction.UPLINK, FROM_UE)).isTrue();
            connection.accept().send(SSQ);
            connection.provision();
            assertThat(connection.expect(AuthorizationRequest.class))
                    .isEqualTo(new AuthorizationRequest(context.handle(), VOICE));
            connection.answer(context.handle(), Installed.UNKNOWN.authorize(List.of(), CLOSED));
            assertThat(connection.expect(Report.class).charging().gcid()).isEqualTo(context.gcid());
            assertThat(connection.expect(GoMessage.class)).isEqualTo(SSC);
            assertThat(context.passes(Direction.UPLINK, FROM_UE)).isFalse();
        }
    }

    @Test
    void aGgsnWithNoContextsNamesNoLastPdf() {
        connect();
        activeContext(OPEN).deactivate().join();
        connection.drop();
        assertThat(pdf.nextConnection().expect(Open.class).lastPdp()).isNull();
    }

    @Test
    void theGgsnGoesOnTryingAndAnActivationWaitsForTheConnection() {
        connect();
        connection.drop();
        pdf.nextConnection().drop();
        pdf.nextConnection().drop();
        connection = pdf.nextConnection();
        CompletableFuture<PdpContext> activation = ggsn.activate(VOICE);
        connection.open();

        assertThat(authorized(activation, OPEN).isActive()).isTrue();
    }

    @Test
    void aRedirectIsFollowed() {
        try (FakePdf preferred = new FakePdf()) {
            connect();
            connection.send(
                    new Close(GoMessage.CLIENT_TYPE, ErrorCode.REDIRECT_TO_PREFERRED_SERVER, 0, preferred.address()));
            connection = preferred.nextConnection().open();

            assertThat(activeContext(OPEN).isActive()).isTrue();
            assertThat(pdf.connectionCount()).isOne();
        }
    }

    @Test
    void whatHappenedWhileDisconnectedIsReportedAfterwards() {
        connect();
        PdpContext ended = activeContext(OPEN);
        PdpContext silent = activeContext(OPEN);
        connection.drop();
        connection = pdf.nextConnection();
        ended.deactivate().join();
        silent.loseRadio().join();
        connection.open();

        assertThat(connection.expect(Delete.class)).isEqualTo(new Delete(ended.handle(), DeleteReason.TEAR));
        assertThat(connection.expect(UsageReport.class)).isEqualTo(new UsageReport(silent.handle(), Usage.TO_ZERO));
    }

    @Test
    void repeatsGoOutInAWindowAndSscFollowsTheLastAnswer() {
        connect();
        List<Handle> handles =
                Stream.generate(() -> activeContext(OPEN).handle()).limit(300).toList();
        connection.synchronize();
        for (Handle handle : handles.subList(0, 256)) {
            assertThat(connection.expect(AuthorizationRequest.class).handle()).isEqualTo(handle);
        }
        connection.expectNothing();

        for (int i = 0; i < 300; i++) {
            connection.answer(handles.get(i), authorize(OPEN));
            assertThat(connection.expect(Report.class).handle()).isEqualTo(handles.get(i));
            if (i + 256 < 300) {
                assertThat(connection.expect(AuthorizationRequest.class).handle())
                        .isEqualTo(handles.get(i + 256));
            }
        }
        assertThat(connection.expect(GoMessage.class)).isEqualTo(SSC);
    }

    @Test
    void aRepeatThatGetsError4KeepsItsContextForTheNextSsq() {
        connect();
        PdpContext context = activeContext(OPEN);
        connection.synchronize();
        connection.answer(new Decision.Failure(ErrorCode.UNABLE_TO_PROCESS, 0));
        assertThat(connection.expect(GoMessage.class)).isEqualTo(SSC);
        assertThat(context.isActive()).isTrue();

        connection.synchronize();
        assertThat(connection.answer(authorize(OPEN))).isEqualTo(context.handle());
        connection.expect(Report.class);
        assertThat(connection.expect(GoMessage.class)).isEqualTo(SSC);
    }

    @Test
    void anSsqDuringAnotherStartsAfreshAndOneSscEndsBoth() {
        connect();
        PdpContext context = activeContext(OPEN);
        connection.synchronize();
        connection.expect(AuthorizationRequest.class);
        connection.synchronize();
        connection.answer(context.handle(), authorize(OPEN));
        connection.expect(Report.class);
        assertThat(connection.answer(authorize(OPEN))).isEqualTo(context.handle());
        connection.expect(Report.class);
        assertThat(connection.expect(GoMessage.class)).isEqualTo(SSC);
        connection.expectNothing();
    }

    @Test
    void aRefusedRepeatEndsItsContext() {
        connect();
        PdpContext context = activeContext(OPEN);
        connection.send(new SynchronizeRequest(context.handle()));
        connection.answer(new Decision.Refuse(Refusal.NO_CORRESPONDING_SESSION));

        connection.expect(Report.class);
        assertThat(connection.expect(Delete.class).handle()).isEqualTo(context.handle());
        assertThat(connection.expect(GoMessage.class)).isEqualTo(new SynchronizeComplete(context.handle()));
        assertThat(context.whenEnded().join()).isEqualTo(Ending.REVOKED);
    }

    @Test
    void aConnectionLostDuringResynchronizationLosesNoContext() {
        connect();
        PdpContext context = activeContext(OPEN);
        connection.synchronize();
        connection.expect(AuthorizationRequest.class);
        connection.drop();

        connection = pdf.nextConnection().open();
        connection.expectNothing();
        connection.synchronize();
        assertThat(connection.expect(AuthorizationRequest.class).handle()).isEqualTo(context.handle());
    }

    @Test
    void contextsAreDroppedWhenTheHoldTimePassesWithNoPdf() {
        builder.holdTime(SHORT_TIMEOUT);
        connect();
        PdpContext context = activeContext(OPEN);
        connection.drop();

        assertThat(context.whenEnded().join()).isEqualTo(Ending.PDF_LOST);
        assertThat(ggsn.contexts()).isEmpty();
    }
}
