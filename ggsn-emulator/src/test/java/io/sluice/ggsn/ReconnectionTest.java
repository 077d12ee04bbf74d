package io.sluice.ggsn;

import static io.sluice.ggsn.Calls.CLOSED;
import static io.sluice.ggsn.Calls.FROM_UE;
import static io.sluice.ggsn.Calls.OPEN;
import static io.sluice.ggsn.Calls.PDF;
import static io.sluice.ggsn.Calls.VOICE;
import static io.sluice.ggsn.Calls.authorize;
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
            PdpContext context = call(OPEN);
            peer.drop();

            peer = replica.connection();
            assertThat(peer.next(Open.class).lastPdp()).isEqualTo(first);
            assertThat(context.passes(Direction.UPLINK, FROM_UE)).isTrue();
            peer.accept().send(SSQ);
            peer.provision();
            assertThat(peer.next(AuthorizationRequest.class))
                    .isEqualTo(new AuthorizationRequest(context.handle(), VOICE));
            peer.answer(context.handle(), Installed.UNKNOWN.authorize(List.of(), CLOSED));
            assertThat(peer.next(Report.class).charging().gcid()).isEqualTo(context.gcid());
            assertThat(peer.next(GoMessage.class)).isEqualTo(SSC);
            assertThat(context.passes(Direction.UPLINK, FROM_UE)).isFalse();
        }
    }

    @Test
    void aGgsnWithNoContextsNamesNoLastPdf() {
        connect();
        call(OPEN).deactivate().join();
        peer.drop();
        assertThat(pdf.connection().next(Open.class).lastPdp()).isNull();
    }

    @Test
    void theGgsnGoesOnTryingAndAnActivationWaitsForTheConnection() {
        connect();
        peer.drop();
        pdf.connection().drop();
        pdf.connection().drop();
        peer = pdf.connection();
        CompletableFuture<PdpContext> activation = ggsn.activate(VOICE);
        peer.open();

        assertThat(authorized(activation, OPEN).isActive()).isTrue();
    }

    @Test
    void aRedirectIsFollowed() {
        try (FakePdf preferred = new FakePdf()) {
            connect();
            peer.send(new Close(GoMessage.CLIENT_TYPE, ErrorCode.REDIRECT_TO_PREFERRED_SERVER, 0, preferred.address()));
            peer = preferred.connection().open();

            assertThat(call(OPEN).isActive()).isTrue();
            assertThat(pdf.connectionCount()).isOne();
        }
    }

    @Test
    void whatHappenedWhileDisconnectedIsReportedAfterwards() {
        connect();
        PdpContext ended = call(OPEN);
        PdpContext silent = call(OPEN);
        peer.drop();
        peer = pdf.connection();
        ended.deactivate().join();
        silent.loseRadio().join();
        peer.open();

        assertThat(peer.next(Delete.class)).isEqualTo(new Delete(ended.handle(), DeleteReason.TEAR));
        assertThat(peer.next(UsageReport.class)).isEqualTo(new UsageReport(silent.handle(), Usage.TO_ZERO));
    }

    @Test
    void repeatsGoOutInAWindowAndSscFollowsTheLastAnswer() {
        connect();
        List<Handle> handles =
                Stream.generate(() -> call(OPEN).handle()).limit(300).toList();
        peer.send(SSQ);
        for (Handle handle : handles.subList(0, 256)) {
            assertThat(peer.next(AuthorizationRequest.class).handle()).isEqualTo(handle);
        }
        peer.hearsNothingMore();

        for (int i = 0; i < 300; i++) {
            peer.answer(handles.get(i), authorize(OPEN));
            assertThat(peer.next(Report.class).handle()).isEqualTo(handles.get(i));
            if (i + 256 < 300) {
                assertThat(peer.next(AuthorizationRequest.class).handle()).isEqualTo(handles.get(i + 256));
            }
        }
        assertThat(peer.next(GoMessage.class)).isEqualTo(SSC);
    }

    @Test
    void aRepeatThatGetsError4KeepsItsContextForTheNextSsq() {
        connect();
        PdpContext context = call(OPEN);
        peer.send(SSQ);
        peer.answer(new Decision.Failure(ErrorCode.UNABLE_TO_PROCESS, 0));
        assertThat(peer.next(GoMessage.class)).isEqualTo(SSC);
        assertThat(context.isActive()).isTrue();

        peer.send(SSQ);
        assertThat(peer.answer(authorize(OPEN))).isEqualTo(context.handle());
        peer.next(Report.class);
        assertThat(peer.next(GoMessage.class)).isEqualTo(SSC);
    }

    @Test
    void anSsqDuringAnotherStartsAfreshAndOneSscEndsBoth() {
        connect();
        PdpContext context = call(OPEN);
        peer.send(SSQ);
        peer.send(SSQ);
        for (int round = 0; round < 2; round++) {
            assertThat(peer.answer(authorize(OPEN))).isEqualTo(context.handle());
            peer.next(Report.class);
        }
        assertThat(peer.next(GoMessage.class)).isEqualTo(SSC);
        peer.hearsNothingMore();
    }

    @Test
    void aRefusedRepeatEndsItsContext() {
        connect();
        PdpContext context = call(OPEN);
        peer.send(new SynchronizeRequest(context.handle()));
        peer.answer(new Decision.Refuse(Refusal.NO_CORRESPONDING_SESSION));

        peer.next(Report.class);
        assertThat(peer.next(Delete.class).handle()).isEqualTo(context.handle());
        assertThat(peer.next(GoMessage.class)).isEqualTo(new SynchronizeComplete(context.handle()));
        assertThat(context.whenEnded().join()).isEqualTo(Ending.REVOKED);
    }

    @Test
    void aConnectionLostDuringResynchronizationLosesNoContext() {
        connect();
        PdpContext context = call(OPEN);
        peer.send(SSQ);
        peer.next(AuthorizationRequest.class);
        peer.drop();

        peer = pdf.connection().open();
        peer.hearsNothingMore();
        peer.send(SSQ);
        assertThat(peer.next(AuthorizationRequest.class).handle()).isEqualTo(context.handle());
    }

    @Test
    void contextsAreDroppedWhenTheHoldTimePassesWithNoPdf() {
        builder.holdTime(BRIEF);
        connect();
        PdpContext context = call(OPEN);
        peer.drop();

        assertThat(context.whenEnded().join()).isEqualTo(Ending.PDF_LOST);
        assertThat(ggsn.contexts()).isEmpty();
    }
}
