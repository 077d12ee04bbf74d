package io.sluice.system.faults;

import static io.sluice.testing.Polling.awaiting;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import io.sluice.ggsn.Ggsn;
import io.sluice.go.Binding;
import io.sluice.go.Decision;
import io.sluice.go.ErrorCode;
import io.sluice.go.FlowId;
import io.sluice.go.GoCodec;
import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import io.sluice.standalone.client.SampleSdp;
import io.sluice.system.harness.RawGgsn;
import io.sluice.system.harness.RawHttp;
import io.sluice.testing.RedisProcess;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Peers that misbehave towards {@code serve} with a heap of 256 MB, while a bystander's calls go on. Its webhook never answers. */
class BadPeersIT {
    private static final int COPS_LIMIT = 256 * 1024;
    private static final int SLOW_PEERS = 100;
    private static ServerSocket deadWebhook;
    private static RedisProcess redis;
    private static ReplicaProcess serve;
    private static RetryingPcscf pcscf;
    private static Ggsn bystander;

    private final List<AutoCloseable> connections = new ArrayList<>();

    @BeforeAll
    static void start() throws IOException {
        deadWebhook = new ServerSocket(0, 1024, InetAddress.getLoopbackAddress());
        redis = RedisProcess.start();
        serve = new ReplicaProcess(
                        "serve",
                        InProcessServices.redisArguments(redis),
                        "--sluice.go.open-timeout=3s",
                        "--sluice.go.keep-alive=4s",
                        "--server.tomcat.connection-timeout=3s",
                        "--sluice.events.webhook-timeout=2s",
                        "--sluice.events.webhook-url=http://127.0.0.1:" + deadWebhook.getLocalPort())
                .ready();
        pcscf = new RetryingPcscf(serve.rest());
        bystander = Ggsn.builder()
                .pepId("bystander")
                .pdf(VoiceCall.PDF_NAME, serve.go())
                .build();
        bystanderCalls();
    }

    @AfterAll
    static void stop() throws IOException {
        bystander.close();
        redis.close();
        deadWebhook.close();
        serve.kill();
    }

    @AfterEach
    void theBystanderIsUnharmed() throws Exception {
        bystanderCalls();
        for (AutoCloseable connection : connections) {
            connection.close();
        }
    }

    @Test
    void anOversizeBodyIsRefusedBeforeItHasArrived() throws IOException {
        assertThat(http().sendHead("big/offer", "Content-Length: 2000000000").status())
                .isEqualTo(413);
    }

    @Test
    void anOversizeChunkIsRefusedBeforeItHasArrived() throws IOException {
        RawHttp endless = http().sendHead("big/offer", "Transfer-Encoding: chunked");
        assertThat(endless.send("7fffffff\r\n" + " ".repeat(300_000)).status()).isEqualTo(413);
    }

    @Test
    void deeplyNestedJsonIsRefused() throws IOException {
        byte[] nested = ("{\"groups\":" + "[".repeat(200_000)).getBytes(UTF_8);

        assertThat(http().post("deep/offer", "application/json", nested).status())
                .isEqualTo(400);
    }

    static Stream<Arguments> sdpThatMultipliesIsRefused() {
        return Stream.of(
                argumentSet("30,000 ports", "m=audio 2/30000 RTP/AVP 0\r\n"),
                argumentSet("10,000 components", "m=audio 2 RTP/AVP 0\r\n".repeat(10_000)));
    }

    @ParameterizedTest
    @MethodSource
    void sdpThatMultipliesIsRefused(String media) throws IOException {
        byte[] sdp = (SampleSdp.at("192.0.2.1").text() + media).getBytes(UTF_8);

        assertThat(http().post("wide/offer?from=ue", "application/sdp", sdp).status())
                .isEqualTo(422);
    }

    @Test
    void requestsThatStopHalfWayAreGivenUpOn() throws IOException {
        List<RawHttp> slow = new ArrayList<>();
        for (int i = 0; i < SLOW_PEERS; i++) {
            slow.add(http().send("POST /v1/sessions/slow/offer HTTP/1.1\r\nHost: slu"));
            slow.add(http().sendHead("slow/offer", "Content-Length: 262144").send(" ".repeat(200_000)));
        }
        bystanderCalls();

        for (RawHttp each : slow) {
            assertThat(each.status()).isIn(0, 400, 408);
        }
    }

    @Test
    void anOversizeCopsMessageIsRefusedFromItsHeader() {
        RawGgsn ggsn = openGgsn();

        ggsn.send(startOfRequest(Integer.MAX_VALUE - 3, 8));

        ggsn.expectClose(ErrorCode.BAD_MESSAGE_FORMAT);
    }

    @Test
    void aRequestWhoseRowsLoopGetsAnErrorAndCostsNothingMore() {
        RawGgsn ggsn = openGgsn();
        Binding threeFlows = new Binding(
                new VoiceCall(pcscf).binding.token(), List.of(new FlowId(1, 1), new FlowId(1, 2), new FlowId(1, 3)));
        String request = HexFormat.of()
                .formatHex(GoCodec.encode(new GoMessage.AuthorizationRequest(Handle.of(1), List.of(threeFlows))));
        String flowIdEntry = "2b06010401d12f010104010201"; // 1.3.6.1.4.1.10415.1.1.4.1.2.1

        // The rows are 101 to 103; the second now leads back to the first.
        ggsn.send(HexFormat.of().parseHex(request.replaceFirst(flowIdEntry + "67", flowIdEntry + "65")));

        assertThat(ggsn.expect(GoMessage.DecisionMessage.class).decision())
                .isEqualTo(new Decision.Failure(ErrorCode.BAD_MESSAGE_FORMAT, 0));
        ggsn.expectNothing();
    }

    @Test
    void copsMessagesThatStopHalfWayAreGivenUpOn() {
        List<RawGgsn> slow = new ArrayList<>();
        for (int i = 0; i < SLOW_PEERS; i++) {
            for (RawGgsn each : List.of(ggsn(), openGgsn())) {
                each.send(startOfRequest(COPS_LIMIT, COPS_LIMIT - 4));
                slow.add(each);
            }
        }
        bystanderCalls();

        slow.forEach(each -> each.expectClose(ErrorCode.COMMUNICATION_FAILURE));
    }

    @Test
    void aGgsnThatStopsReadingIsNoLongerReadAndThenDropped() {
        RawGgsn deaf = openGgsn();
        byte[] keepAlive = GoCodec.encode(new GoMessage.KeepAlive());
        ByteBuffer megabyte = ByteBuffer.allocate(1 << 20);
        while (megabyte.hasRemaining()) {
            megabyte.put(keepAlive);
        }

        // The echoes of all these would not fit in the heap.
        CompletableFuture<Void> flood =
                CompletableFuture.runAsync(() -> IntStream.range(0, 300).forEach(i -> deaf.send(megabyte.array())));
        bystanderCalls();

        awaiting().until(flood::isDone);
        assertThatThrownBy(flood::join).hasCauseInstanceOf(UncheckedIOException.class);
    }

    @Test
    void eventsForADeadWebhookWaitInRedis() {
        int calls = 300; // More than an adapter has deliveries in flight.
        IntStream.range(0, calls).forEach(i -> new VoiceCall(pcscf).activate(bystander));

        ActuatorClient management = serve.management();
        awaiting().until(() -> management.metric("sluice_webhook_backlog") >= calls);
        awaiting().until(() -> management.metric("sluice_webhook_deliveries_total\\{.*outcome=\"timeout\".*}") > 0);
    }

    private static void bystanderCalls() {
        new VoiceCall(pcscf)
                .activate(bystander)
                .confirm()
                .awaitGates()
                .release()
                .awaitGates();
    }

    /** The first bytes of a REQ that announces the given length. */
    private static byte[] startOfRequest(int length, int sent) {
        return ByteBuffer.allocate(sent).putInt(0x1001_8009).putInt(length).array();
    }

    private RawHttp http() throws IOException {
        RawHttp connection = new RawHttp(serve.rest());
        connections.add(connection);
        return connection;
    }

    private RawGgsn ggsn() {
        RawGgsn connection = new RawGgsn(serve.go());
        connections.add(connection);
        return connection;
    }

    private RawGgsn openGgsn() {
        return ggsn().open("ggsn-" + UUID.randomUUID());
    }
}
