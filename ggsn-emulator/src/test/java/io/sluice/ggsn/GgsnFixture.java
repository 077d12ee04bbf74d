package io.sluice.ggsn;

import static io.sluice.ggsn.SampleCall.PDF;
import static io.sluice.ggsn.SampleCall.VOICE;
import static io.sluice.ggsn.SampleCall.authorize;
import static io.sluice.ggsn.SampleCall.ip;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.ggsn.FakePdf.GgsnConnection;
import io.sluice.go.Authorization;
import io.sluice.go.GoMessage.Report;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;

/** A GGSN and the scripted PDF that its host map leads to. */
@Timeout(value = 90, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class GgsnFixture {
    static final Duration SHORT_TIMEOUT = Duration.ofMillis(50);
    static final Duration LONG_TIMEOUT = Duration.ofHours(1);

    final FakePdf pdf = new FakePdf();
    final GgsnBuilder builder = Ggsn.builder()
            .pepId("ggsn7")
            .address(ip("192.0.2.77"))
            .pdf(PDF, pdf.address())
            .openTimeout(LONG_TIMEOUT)
            .decisionTimeout(LONG_TIMEOUT)
            .shrinkAfter(LONG_TIMEOUT)
            .backOff(Duration.ofMillis(5), SHORT_TIMEOUT);
    Ggsn ggsn;
    GgsnConnection connection;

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
        connection = pdf.nextConnection().open();
        connected.join();
    }

    PdpContext activeContext(Authorization authorization) {
        return authorized(ggsn.activate(VOICE), authorization);
    }

    /** The PDF authorizes the next request, and the GGSN reports success. */
    PdpContext authorized(CompletableFuture<PdpContext> request, Authorization authorization) {
        connection.answer(authorize(authorization));
        assertThat(connection.expect(Report.class).success()).isTrue();
        return request.join();
    }

    static Throwable failure(CompletableFuture<?> request) {
        Throwable failure = request.handle((result, thrown) -> thrown).join();
        assertThat(failure).as("the request's failure").isNotNull();
        return failure;
    }

    /** Expects the request to be rejected with this error code of annex D, and with a message that names the cause. */
    static void assertRejected(CompletableFuture<?> request, int code, String cause) {
        assertThat(failure(request))
                .isInstanceOfSatisfying(
                        RejectedException.class,
                        rejected -> assertThat(rejected.code()).isEqualTo(code))
                .hasMessageContaining(cause);
    }

    static UmtsQos conversational(long uplink, long downlink) {
        return UmtsQos.of(TrafficClass.CONVERSATIONAL, uplink, downlink);
    }
}
