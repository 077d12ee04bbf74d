package io.sluice.ggsn;

import static io.sluice.ggsn.SampleCall.OPEN;
import static io.sluice.ggsn.SampleCall.PDF;
import static io.sluice.ggsn.SampleCall.TWO_CALLS;
import static io.sluice.ggsn.SampleCall.VOICE;
import static io.sluice.ggsn.SampleCall.binding;
import static io.sluice.ggsn.SampleCall.ip;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.ggsn.FakePdf.GgsnConnection;
import io.sluice.go.Capabilities;
import io.sluice.go.Decision;
import io.sluice.go.ErrorCode;
import io.sluice.go.GoMessage;
import io.sluice.go.GoMessage.Accept;
import io.sluice.go.GoMessage.AuthorizationRequest;
import io.sluice.go.GoMessage.CapabilityRequest;
import io.sluice.go.GoMessage.Close;
import io.sluice.go.GoMessage.KeepAlive;
import io.sluice.go.GoMessage.Open;
import io.sluice.go.GoMessage.Report;
import io.sluice.go.Handle;
import io.sluice.go.Prefix;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class ConnectionTest extends GgsnFixture {
    @Test
    void theGgsnOpensGoStatesItsCapabilitiesAndWaitsToBeProvisioned() {
        Capabilities capabilities = new Capabilities(4, 16, 2, "test", 65_536);
        builder.capabilities(capabilities);
        start();
        ggsn.activate(VOICE);
        connection = pdf.nextConnection();

        assertThat(connection.expect(Open.class)).isEqualTo(new Open(0x8009, "ggsn7", null, false));
        CapabilityRequest request = connection.accept().expect(CapabilityRequest.class);
        assertThat(request.capabilities()).isEqualTo(capabilities);
        connection.answer(request.handle(), new Decision.Provision(true, 4));
        assertThat(connection.expect(Report.class)).isEqualTo(new Report(request.handle(), true, null, null));
        assertThat(connection.expect(AuthorizationRequest.class).handle()).isNotEqualTo(request.handle());
    }

    @Test
    void eachPdfHasOneConnectionWhichLaterContextsShare() {
        try (FakePdf other = new FakePdf()) {
            builder.pdf("other.example.net", other.address());
            connect();
            activeContext(OPEN);
            ggsn.activate(List.of(binding("other.example.net", 1)));
            other.nextConnection().open().expect(AuthorizationRequest.class);
            activeContext(OPEN);

            assertThat(pdf.connectionCount()).isOne();
            assertThat(other.connectionCount()).isOne();
        }
    }

    @Test
    void aPdfThatIsNotListedIsNotDialed() {
        start();
        assertThat(failure(ggsn.activate(List.of(binding("stranger.invalid", 1)))))
                .hasMessageContainingAll("error 3", "stranger.invalid is in neither the host map nor the allow-list");
    }

    @Test
    void anAddressOutsideTheAllowedNetworksIsNotDialed() {
        builder.allowNetwork(new Prefix(ip("192.0.2.0"), 24));
        start();
        assertRejected(ggsn.activate(VOICE), 3, "allow");
        assertThat(pdf.connectionCount()).isZero();
    }

    @Test
    void theGgsnKeepsToWhatThePdfProvisioned() {
        start();
        CompletableFuture<PdpContext> tooMany = ggsn.activate(TWO_CALLS);
        connection = pdf.nextConnection();
        connection.expect(Open.class);
        Handle configuration =
                connection.accept().expect(CapabilityRequest.class).handle();
        connection.push(configuration, new Decision.Provision(true, 1));
        assertRejected(tooMany, 1, "at most 1 bindings");

        connection.push(configuration, new Decision.Provision(false, 1));
        assertRejected(ggsn.activate(VOICE), 4, "turned authorization requests off");
        connection.expectNothing();
    }

    @Test
    void theGgsnKeepsToItsOwnStatedLimits() {
        builder.capabilities(new Capabilities(0, 3, 0, "", Capabilities.ANY_MESSAGE_SIZE));
        connect();
        assertRejected(ggsn.activate(TWO_CALLS), 1, "than the GGSN's capabilities state");
        connection.expectNothing();
    }

    @Test
    void keepAlivesAreSentAndAPdfThatEchoesNoneIsClosedWithError9() {
        start();
        ggsn.connect(PDF);
        connection = pdf.nextConnection();
        connection.expect(Open.class);
        connection.send(new Accept(GoMessage.CLIENT_TYPE, 1, false));
        connection.expect(CapabilityRequest.class);

        GoMessage message = connection.expect(KeepAlive.class);
        while (message instanceof KeepAlive) {
            message = connection.expect(GoMessage.class);
        }
        assertThat(message).isEqualTo(new Close(GoMessage.CLIENT_TYPE, ErrorCode.COMMUNICATION_FAILURE, 0, null));
        connection.awaitClosed();
    }

    @Test
    void aPdfThatNeverAcceptsIsGivenUpOn() {
        builder.openTimeout(SHORT_TIMEOUT);
        start();
        assertThat(failure(ggsn.connect(PDF))).hasMessageContaining("not open in time");
    }

    @Test
    void bytesThatAreNotCopsCloseTheConnectionAndKeepTheContexts() {
        connect();
        PdpContext context = activeContext(OPEN);
        connection.sendBytes("48545450 2F312E31");

        assertThat(connection.expect(Close.class).error()).isEqualTo(ErrorCode.BAD_MESSAGE_FORMAT);
        pdf.nextConnection().open();
        assertThat(context.isActive()).isTrue();
    }

    @Test
    void closingTheGgsnSendsCcAndEndsEverything() {
        connect();
        PdpContext context = activeContext(OPEN);
        CompletableFuture<PdpContext> pending = ggsn.activate(VOICE);
        connection.expect(AuthorizationRequest.class);
        ggsn.close();

        assertThat(connection.expect(Close.class).error()).isEqualTo(ErrorCode.SHUTTING_DOWN);
        assertThat(context.whenEnded()).isCompletedWithValue(Ending.SHUT_DOWN);
        assertRejected(pending, 5, "a decision came: SHUT_DOWN");
        assertThat(failure(ggsn.activate(VOICE))).hasMessage("the GGSN is closed");
    }

    @Test
    void ggsnsShareACallersEventLoopAndLeaveItRunning() {
        builder.eventLoopGroup(FakePdf.EVENT_LOOP);
        connect();
        try (Ggsn second = builder.pepId("ggsn8").build()) {
            second.connect(PDF);
            GgsnConnection other = pdf.nextConnection();
            assertThat(other.expect(Open.class).pepId()).isEqualTo("ggsn8");
        }
        assertThat(activeContext(OPEN).isActive()).isTrue();
    }
}
