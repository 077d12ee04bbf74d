package io.sluice.system.procedures;

import static io.sluice.system.harness.HandWrittenMessages.SUCCESS;
import static io.sluice.system.harness.HandWrittenMessages.report;
import static io.sluice.system.harness.HandWrittenMessages.request;
import static io.sluice.system.harness.HandWrittenMessages.synchronizeComplete;
import static io.sluice.system.procedures.RestCall.NETWORK;
import static io.sluice.system.procedures.RestCall.NETWORK_VOICE;
import static io.sluice.system.procedures.RestCall.UE;
import static io.sluice.system.procedures.RestCall.UE_VOICE;
import static io.sluice.testing.Polling.awaiting;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.Binding;
import io.sluice.go.Decision;
import io.sluice.go.GoMessage;
import io.sluice.standalone.client.PcscfClient;
import io.sluice.standalone.client.SampleSdp;
import io.sluice.standalone.serve.RunningServices;
import io.sluice.standalone.serve.StandaloneApplication;
import io.sluice.system.harness.RawGgsn;
import io.sluice.testing.Polling;
import io.sluice.testing.RedisProcess;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** The time to report runs only while the PDF could read a report, so that the PDF's own delay never ends a call. */
class PdfDelayIT {
    private static final int BEARERS = 24_000;
    private static final int BEARERS_OF_A_SESSION = 16;

    @Test
    void aHoldThatWaitedForRedisLongerThanTheReportTimeoutStillGetsItsWholeTime() throws IOException {
        try (RedisProcess redis = RedisProcess.start();
                PausingRedisProxy proxy = new PausingRedisProxy(redis.port());
                SluiceUnderTest sluice = new SluiceUnderTest(
                        List.of("--spring.data.redis.host=127.0.0.1", "--spring.data.redis.port=" + proxy.port()));
                RawGgsn ggsn = new RawGgsn(sluice.services.go()).open("ggsn1")) {
            RestCall call =
                    new RestCall(sluice).exchange(UE_VOICE, NETWORK_VOICE).post("confirm");
            ggsn.activate(2, call.binding());
            call.expectEvents("bearer-authorized");
            proxy.pauseAtNextPublishedMessage();
            call.hold();
            awaiting().until(proxy::isPaused);
            expectNothingForSeveralTicks(ggsn);

            sluice.clock.advance(SluiceUnderTest.REPORT_TIMEOUT.plusSeconds(1));
            proxy.resume();

            assertThat(ProcedureFixture.gates(ggsn.receive(2, Decision.ChangeGates.class)))
                    .containsExactly("downlink 49170 closed");
            expectNothingForSeveralTicks(ggsn);
            ggsn.send(report(2, SUCCESS));
            call.expectEvents("bearer-authorized");
        }
    }

    /** This one runs by the real clock: it is the PDF's real backlog that must not count. */
    @Test
    void noBearerIsLostWhenAGgsnSendsAllItsRequestsAheadOfItsReports() {
        try (RunningServices services = RunningServices.start(
                StandaloneApplication.temporary(),
                List.of(
                        "--sluice.go.report-timeout=1s",
                        "--sluice.go.keep-alive=0s",
                        "--spring.data.redis.timeout=30s"))) {
            PcscfClient pcscf = new PcscfClient(services.rest(), null);
            List<Binding> bindings = shuffledBindings(pcscf, BEARERS);
            try (RawGgsn ggsn = new RawGgsn(services.go()).open("ggsn1")) {
                requestAllThenReport(ggsn, bindings, new byte[0]);
            }

            try (RawGgsn ggsn = new RawGgsn(services.go()).reopen("ggsn1")) {
                requestAllThenReport(ggsn, bindings, synchronizeComplete());

                expectNothingForSeveralTicks(ggsn);
                assertThat(IntStream.range(0, BEARERS / BEARERS_OF_A_SESSION)
                                .mapToObj(
                                        i -> pcscf.get("/v1/sessions/call" + i).ok())
                                .flatMap(session -> session.path("bearers").valueStream())
                                .filter(bearer ->
                                        bearer.path("state").asString().equals("active"))
                                .count())
                        .isEqualTo(BEARERS);
            }
        }
    }

    /**
     * A small socket buffer lets a burst through in pieces, none of which makes the PDF stop reading. Here the whole burst
     * takes twice the report timeout.
     */
    @Test
    void noBearerIsLostWhenABurstArrivesInPieces() {
        int pieces = 24;
        int requestsOfAPiece = 256;
        try (SluiceUnderTest sluice = new SluiceUnderTest(List.of());
                RawGgsn ggsn = new RawGgsn(sluice.services.go()).open("ggsn1")) {
            List<Binding> bindings = shuffledBindings(sluice.pcscf, pieces * requestsOfAPiece);

            for (int first = 0; first < bindings.size(); first += requestsOfAPiece) {
                ggsn.send(requests(bindings, first, first + requestsOfAPiece).toByteArray());
                expectAuthorization(ggsn, first);
                sluice.clock.advance(SluiceUnderTest.REPORT_TIMEOUT.dividedBy(pieces / 2));
                IntStream.range(first + 1, first + requestsOfAPiece).forEach(i -> expectAuthorization(ggsn, i));
            }

            expectNothingForSeveralTicks(ggsn);
        }
    }

    /** One thread writes, so every report queues behind the whole burst. Every decision must be an authorization. */
    private static void requestAllThenReport(RawGgsn ggsn, List<Binding> bindings, byte[] afterRequests) {
        ByteArrayOutputStream burst = requests(bindings, 0, bindings.size());
        burst.writeBytes(afterRequests);
        BlockingQueue<byte[]> outgoing = new LinkedBlockingQueue<>(List.of(burst.toByteArray()));
        CompletableFuture<Void> written = CompletableFuture.runAsync(() -> write(ggsn, outgoing, 1 + bindings.size()));
        for (int i = 0; i < bindings.size(); i++) {
            outgoing.add(report(expectAuthorization(ggsn, i), SUCCESS));
        }
        written.join();
        ggsn.expectNothing();
    }

    private static ByteArrayOutputStream requests(List<Binding> bindings, int from, int to) {
        ByteArrayOutputStream requests = new ByteArrayOutputStream();
        IntStream.range(from, to).forEach(i -> requests.writeBytes(request(i + 1, bindings.get(i))));
        return requests;
    }

    /** Returns the handle of the next decision. */
    private static int expectAuthorization(RawGgsn ggsn, int number) {
        GoMessage.DecisionMessage message = ggsn.expect(GoMessage.DecisionMessage.class);
        assertThat(message.decision()).as("decision %d", number).isInstanceOf(Decision.Authorize.class);
        return ByteBuffer.wrap(message.handle().value().toByteArray()).getInt();
    }

    /** Writes all that is waiting in one piece, so that the GGSN itself is never late. */
    private static void write(RawGgsn ggsn, BlockingQueue<byte[]> outgoing, int count) {
        for (int left = count; left > 0; ) {
            List<byte[]> waiting = new ArrayList<>();
            awaiting().until(() -> outgoing.drainTo(waiting) > 0);
            ByteArrayOutputStream joined = new ByteArrayOutputStream();
            waiting.forEach(joined::writeBytes);
            ggsn.send(joined.toByteArray());
            left -= waiting.size();
        }
    }

    private static List<Binding> shuffledBindings(PcscfClient pcscf, int count) {
        List<Binding> bindings = IntStream.range(0, count / BEARERS_OF_A_SESSION)
                .mapToObj(i -> confirmedSession(pcscf, "call" + i))
                .flatMap(session -> IntStream.rangeClosed(1, BEARERS_OF_A_SESSION)
                        .mapToObj(component -> PcscfClient.binding(session, component)))
                .collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(bindings, new Random(1));
        return bindings;
    }

    private static JsonNode confirmedSession(PcscfClient pcscf, String id) {
        SampleSdp ue = UE;
        SampleSdp network = NETWORK;
        for (int i = 0; i < BEARERS_OF_A_SESSION; i++) {
            ue = ue.audio(49170 + 2 * i, 49);
            network = network.audio(30000 + 2 * i, 41);
        }
        pcscf.post(id, "offer", Map.of("from", "ue", "sdp", ue.text())).ok();
        pcscf.post(id, "answer", Map.of("from", "network", "sdp", network.text()))
                .ok();
        return pcscf.post(id, "confirm", Map.of()).ok();
    }

    /** The PDF looks at its deadlines four times a second. */
    private static void expectNothingForSeveralTicks(RawGgsn ggsn) {
        long start = System.nanoTime();
        awaiting().until(() -> {
            ggsn.expectNothing();
            return Polling.secondsSince(start) > 1.5;
        });
    }
}
