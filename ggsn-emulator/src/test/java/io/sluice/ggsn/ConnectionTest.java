package io.sluice.ggsn;

import static io.sluice.ggsn.Calls.OPEN;
import static io.sluice.ggsn.Calls.PDF;
import static io.sluice.ggsn.Calls.TWO_CALLS;
import static io.sluice.ggsn.Calls.VOICE;
import static io.sluice.ggsn.Calls.binding;
import static io.sluice.ggsn.Calls.ip;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.ggsn.FakePdf.Peer;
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
import io.sluice.testing.Checkout;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConnectionTest extends GgsnFixture {
    @Test
    void theGgsnOpensGoStatesItsCapabilitiesAndWaitsToBeProvisioned() {
        Capabilities capabilities = new Capabilities(4, 16, 2, "test", 65_536);
        builder.capabilities(capabilities);
        start();
        ggsn.activate(VOICE);
        peer = pdf.connection();

        assertThat(peer.next(Open.class)).isEqualTo(new Open(0x8009, "ggsn7", null, false));
        CapabilityRequest request = peer.accept().next(CapabilityRequest.class);
        assertThat(request.capabilities()).isEqualTo(capabilities);
        peer.answer(request.handle(), new Decision.Provision(true, 4));
        assertThat(peer.next(Report.class)).isEqualTo(new Report(request.handle(), true, null, null));
        assertThat(peer.next(AuthorizationRequest.class).handle()).isNotEqualTo(request.handle());
    }

    @Test
    void eachPdfHasOneConnectionWhichLaterContextsShare() {
        try (FakePdf other = new FakePdf()) {
            builder.pdf("other.example.net", other.address());
            connect();
            call(OPEN);
            ggsn.activate(List.of(binding("other.example.net", 1)));
            other.connection().open().next(AuthorizationRequest.class);
            call(OPEN);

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
        assertThat(errorCode(ggsn.activate(VOICE))).isEqualTo(3);
        assertThat(pdf.connectionCount()).isZero();
    }

    @Test
    void theGgsnKeepsToWhatThePdfProvisioned() {
        start();
        CompletableFuture<PdpContext> tooMany = ggsn.activate(TWO_CALLS);
        peer = pdf.connection();
        peer.next(Open.class);
        Handle configuration = peer.accept().next(CapabilityRequest.class).handle();
        peer.push(configuration, new Decision.Provision(true, 1));
        assertThat(errorCode(tooMany)).isEqualTo(1);

        peer.push(configuration, new Decision.Provision(false, 1));
        assertThat(errorCode(ggsn.activate(VOICE))).isEqualTo(4);
        peer.hearsNothingMore();
    }

    @Test
    void theGgsnKeepsToItsOwnStatedLimits() {
        builder.capabilities(new Capabilities(0, 3, 0, "", Capabilities.ANY_MESSAGE_SIZE));
        connect();
        assertThat(errorCode(ggsn.activate(TWO_CALLS))).isEqualTo(1);
        peer.hearsNothingMore();
    }

    @Test
    void keepAlivesAreSentAndAPdfThatEchoesNoneIsClosedWithError9() {
        start();
        ggsn.connect(PDF);
        peer = pdf.connection();
        peer.next(Open.class);
        peer.send(new Accept(GoMessage.CLIENT_TYPE, 1, false));
        peer.next(CapabilityRequest.class);

        GoMessage message = peer.next(KeepAlive.class);
        while (message instanceof KeepAlive) {
            message = peer.next(GoMessage.class);
        }
        assertThat(message).isEqualTo(new Close(GoMessage.CLIENT_TYPE, ErrorCode.COMMUNICATION_FAILURE, 0, null));
        peer.awaitClosed();
    }

    @Test
    void aPdfThatNeverAcceptsIsGivenUpOn() {
        builder.openTimeout(BRIEF);
        start();
        assertThat(failure(ggsn.connect(PDF))).hasMessageContaining("not open in time");
    }

    @Test
    void bytesThatAreNotCopsCloseTheConnectionAndKeepTheContexts() {
        connect();
        PdpContext context = call(OPEN);
        peer.sendBytes("48545450 2F312E31");

        assertThat(peer.next(Close.class).error()).isEqualTo(ErrorCode.BAD_MESSAGE_FORMAT);
        pdf.connection().open();
        assertThat(context.isActive()).isTrue();
    }

    @Test
    void closingTheGgsnSendsCcAndEndsEverything() {
        connect();
        PdpContext context = call(OPEN);
        CompletableFuture<PdpContext> pending = ggsn.activate(VOICE);
        peer.next(AuthorizationRequest.class);
        ggsn.close();

        assertThat(peer.next(Close.class).error()).isEqualTo(ErrorCode.SHUTTING_DOWN);
        assertThat(context.whenEnded()).isCompletedWithValue(Ending.SHUT_DOWN);
        assertThat(errorCode(pending)).isEqualTo(5);
        assertThat(failure(ggsn.activate(VOICE))).hasMessage("the GGSN is closed");
    }

    @Test
    void ggsnsShareACallersEventLoopAndLeaveItRunning() {
        builder.eventLoopGroup(FakePdf.THREAD);
        connect();
        try (Ggsn second = builder.pepId("ggsn8").build()) {
            second.connect(PDF);
            Peer other = pdf.connection();
            assertThat(other.next(Open.class).pepId()).isEqualTo("ggsn8");
        }
        assertThat(call(OPEN).isActive()).isTrue();
    }

    @Test
    void theListenerSeesEveryMessageAndTsharkReadsTheSameFromTheCapture(@TempDir Path directory) throws Exception {
        Path tshark = Checkout.program("tshark");
        Path file = directory.resolve("go.pcap");
        List<String> seen = new CopyOnWriteArrayList<>();
        builder.capture(file).listener(new GoListener() {
            @Override
            public void sent(String name, GoMessage message) {
                seen.add(">");
            }

            @Override
            public void received(String name, GoMessage message) {
                seen.add("<");
            }
        });
        connect();
        call(OPEN).deactivate().join();
        ggsn.reconnect(PDF);
        pdf.connection().open();
        ggsn.close();

        Process process = new ProcessBuilder(
                        tshark.toString(),
                        "-n",
                        "-r",
                        file.toString(),
                        "-Y",
                        "cops && !_ws.malformed",
                        "-T",
                        "fields",
                        "-e",
                        "cops.op_code")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        String operations = new String(process.getInputStream().readAllBytes(), UTF_8)
                .strip()
                .replaceAll("\\s+", ",");
        assertThat(operations).isEqualTo("6,7,1,2,3,1,2,3,4,8,6,7,1,2,3,8");
        assertThat(String.join("", seen)).isEqualTo("><><>><>>>><><>>");
    }
}
