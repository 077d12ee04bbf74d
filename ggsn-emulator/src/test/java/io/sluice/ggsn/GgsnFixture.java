package io.sluice.ggsn;

import static io.sluice.ggsn.Calls.PDF;
import static io.sluice.ggsn.Calls.VOICE;
import static io.sluice.ggsn.Calls.authorize;
import static io.sluice.ggsn.Calls.ip;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.ggsn.FakePdf.Peer;
import io.sluice.go.Authorization;
import io.sluice.go.GoMessage.Report;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;

/** A GGSN and the scripted PDF that its host map leads to. */
@Timeout(value = 90, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class GgsnFixture {
    static final Duration BRIEF = Duration.ofMillis(50);
    static final Duration LONG = Duration.ofHours(1);

    final FakePdf pdf = new FakePdf();
    final GgsnBuilder builder = Ggsn.builder()
            .pepId("ggsn7")
            .address(ip("192.0.2.77"))
            .pdf(PDF, pdf.address())
            .openTimeout(LONG)
            .decisionTimeout(LONG)
            .shrinkAfter(LONG)
            .backOff(Duration.ofMillis(5), BRIEF);
    Ggsn ggsn;
    Peer peer;

    @AfterEach
    void stop() {
        if (ggsn != null) {
            ggsn.close();
        }
        pdf.close();
    }

    void start() {
        ggsn = builder.build();
    }

    void connect() {
        start();
        CompletableFuture<Void> connected = ggsn.connect(PDF);
        peer = pdf.connection().open();
        connected.join();
    }

    PdpContext call(Authorization authorization) {
        return authorized(ggsn.activate(VOICE), authorization);
    }

    /** The PDF authorizes the next request, and the GGSN reports success. */
    PdpContext authorized(CompletableFuture<PdpContext> request, Authorization authorization) {
        peer.answer(authorize(authorization));
        assertThat(peer.next(Report.class).success()).isTrue();
        return request.join();
    }

    static Throwable failure(CompletableFuture<?> request) {
        Throwable failure = request.handle((result, thrown) -> thrown).join();
        assertThat(failure).as("the request's failure").isNotNull();
        return failure;
    }

    /** The error code of annex D with which a request is rejected. */
    static int errorCode(CompletableFuture<?> request) {
        return ((RejectedException) failure(request)).code();
    }

    static UmtsQos conversational(long uplink, long downlink) {
        return UmtsQos.of(TrafficClass.CONVERSATIONAL, uplink, downlink);
    }
}
