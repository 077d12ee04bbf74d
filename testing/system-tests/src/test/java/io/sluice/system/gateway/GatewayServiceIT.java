package io.sluice.system.gateway;

import static io.sluice.gateway.lab.LabNetwork.CORE;
import static io.sluice.gateway.lab.LabNetwork.UE;
import static io.sluice.testing.Polling.eventually;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.lab.RtpEndpoint;
import io.sluice.standalone.client.GatewayClient;
import io.sluice.standalone.client.PcscfClient;
import io.sluice.standalone.client.SampleSdp;
import io.sluice.testing.Checkout;
import io.sluice.testing.Polling;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** The gateway's routes, metrics and restarts, with the real PDF and real packets. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class GatewayServiceIT {
    private final List<GatedCall> calls = new ArrayList<>();
    private @Nullable GatewayLab started;

    @BeforeAll
    void start(@TempDir Path directory) {
        started = new GatewayLab(directory);
    }

    @AfterAll
    void stop() {
        calls.forEach(GatedCall::close);
        if (started != null) {
            started.close();
        }
    }

    @Test
    void eachLiveComponentHasAContextAndARepeatChangesNothing() {
        GatedCall call = newCall();
        JsonNode voice =
                call.askGateway(call.negotiate(call.g711(UE), call.g711(CORE))).ok();
        call.answer();

        JsonNode withVideo = call.negotiate(
                call.g711(UE).video(call.port + 2, 512), call.g711(CORE).video(call.port + 2, 512));
        JsonNode both = call.askGateway(withVideo).ok();
        assertThat(both.findValues("flows")).map(JsonNode::toString).containsExactly("[[1,1],[1,2]]", "[[2,1],[2,2]]");
        assertThat(both.findValues("handle")).startsWith(voice.findValue("handle"));
        assertThat(call.askGateway(withVideo).ok().findValues("handle")).isEqualTo(both.findValues("handle"));

        JsonNode again = call.askGateway(call.negotiate(
                        call.g711(UE).video(0, 512), call.g711(CORE).video(0, 512)))
                .ok();
        assertThat(again.findValues("handle")).isEqualTo(voice.findValues("handle"));
    }

    @Test
    void componentsThatShareAFilterShareAContext() {
        GatedCall call = newCall();

        JsonNode bearers = call.askGateway(call.negotiate(
                        call.g711(UE).video(call.port, 512), call.g711(CORE).video(call.port, 512)))
                .ok();

        assertThat(bearers.findValues("flows")).map(JsonNode::toString).containsExactly("[[1,1],[1,2],[2,1],[2,2]]");
    }

    @Test
    void requestsAtTheSameTimeMakeOneContext() {
        GatedCall call = newCall();
        JsonNode session = call.negotiate(call.g711(UE), call.g711(CORE));

        List<JsonNode> handles = lab().network.router.call(() -> {
            GatewayClient client =
                    new GatewayClient(URI.create("http://127.0.0.1:" + lab().gatewayPort), GatewayLab.API_KEY);
            ExecutorService threads = Executors.newCachedThreadPool();
            List<CompletableFuture<JsonNode>> replies = Stream.generate(() -> CompletableFuture.supplyAsync(
                            () -> client.update(session, UE).ok(), threads))
                    .limit(8)
                    .toList();
            threads.shutdown();
            return replies.stream()
                    .flatMap(reply -> reply.join().findValues("handle").stream())
                    .toList();
        });

        assertThat(handles).hasSize(8).containsOnly(handles.get(0));
    }

    @Test
    void anOfferAloneNeedsNoBearer() {
        GatedCall call = newCall();
        JsonNode offered = lab().adapter(client -> client.post(
                        call.id,
                        "offer?from=ue",
                        "application/sdp",
                        call.g711(UE).bytes()))
                .ok();

        assertThat(call.askGateway(offered).ok().path("bearers")).isEmpty();
    }

    @Test
    void deleteEndsTheContextsAndThePdfIsTold() {
        GatedCall call = newCall().ring().answer();

        assertThat(lab().gateway(client -> client.deactivate(call.id)).status()).isEqualTo(204);

        assertThat(lab().gateway(client -> client.show(call.id)).status()).isEqualTo(404);
        assertThat(nft("list table inet sluice")).doesNotContain(" . " + call.port + " ");
        eventually(() -> assertThat(session(call).path("bearers")).isEmpty());
        assertThat(lab().gateway(client -> client.deactivate(call.id)).status()).isEqualTo(204);
    }

    @Test
    void anSdpThatNamesANeighborGetsNoBearer() {
        GatedCall call = newCall();

        PcscfClient.Reply reply = call.askGateway(call.negotiate(call.g711(GatewayLab.NEIGHBOR), call.g711(CORE)));

        assertThat(reply.status()).isEqualTo(422);
        assertThat(reply.body().path("detail").asString())
                .contains("names 10.45.1.2, which is not the UE at 10.45.0.2");
        assertThat(nft("list table inet sluice")).doesNotContain(GatewayLab.NEIGHBOR);
    }

    /** This change comes over Go, whether or not the P-CSCF asks the gateway again. */
    @Test
    void aLaterOfferThatNamesANeighborEndsTheBearer() {
        GatedCall call = newCall().ring().answer();

        call.negotiate(call.g711(GatewayLab.NEIGHBOR), call.g711(CORE));

        lab().awaitGate(call.id, "downlink", "absent");
        assertThat(nft("list table inet sluice")).doesNotContain(GatewayLab.NEIGHBOR);
    }

    @Test
    void aTokenThatThePdfDoesNotKnowIsRefused() {
        GatedCall call = newCall();
        JsonNode session = call.negotiate(call.g711(UE), call.g711(CORE));
        call.post("revoke");

        PcscfClient.Reply reply = call.askGateway(session);

        assertThat(reply.status()).isEqualTo(422);
        assertThat(reply.body().path("detail").asString()).contains("the PDF refused");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a     | ue.example.net            | {}                                                | the parameter ue
            a     | 10.45.0.2%20%7D%20flush   | {}                                                | the parameter ue
            a     | 0.0.0.0                   | {}                                                | the parameter ue
            a%20b | 10.45.0.2                 | {}                                                | an id is
            a     | 10.45.0.2                 | ''                                                | no token
            a     | 10.45.0.2                 | v=0                                               | not JSON
            a     | 10.45.0.2                 | [1]                                               | no token
            a     | 10.45.0.2                 | {"token": "00"}                                   | list of components
            a     | 10.45.0.2                 | {"token": "00", "components": [{"number": 0}]}    | no number
            a     | 10.45.0.2                 | {"token": "00", "components": [{"number": 1}]}    | list of flows
            """)
    void aRequestThatCannotBeReadIsRefusedWithItsCause(String id, String ue, String body, String cause) {
        PcscfClient.Reply reply = lab().gateway(client -> client.update(id, ue, body));

        assertThat(reply.status()).isEqualTo(400);
        assertThat(reply.body().path("detail").asString()).contains(cause);
    }

    @Test
    void aBodyOverTheLimitIsRefused() {
        assertThat(lab().gateway(client -> client.update("a", UE, " ".repeat((1 << 20) + 1)))
                        .status())
                .isEqualTo(413);
    }

    @Test
    void manyLargeBodiesAtOnceEachGetA4xxAndTheGatewayLivesOn() {
        String nodes = "[" + "{},".repeat(((1 << 20) - 4) / 3) + "{}]";

        List<Integer> statuses = lab().network.router.call(() -> {
            GatewayClient client =
                    new GatewayClient(URI.create("http://127.0.0.1:" + lab().gatewayPort), GatewayLab.API_KEY);
            ExecutorService threads = Executors.newCachedThreadPool();
            List<CompletableFuture<Integer>> replies = Stream.generate(() -> CompletableFuture.supplyAsync(
                            () -> client.update("a", UE, nodes).status(), threads))
                    .limit(16)
                    .toList();
            threads.shutdown();
            return replies.stream().map(CompletableFuture::join).toList();
        });

        assertThat(statuses).contains(413).isSubsetOf(413, 429);
        newCall().ring().answer();
    }

    @ParameterizedTest
    @CsvSource({"50000, 413, JSON tokens", "2049, 400, more than 2048 flows", "2048, 422, the PDF refused"})
    void aSessionOfVeryManyFlowsIsRefusedAndThePdfStaysConnected(int flows, int status, String cause) {
        String token = newCall()
                .negotiate(SampleSdp.at(UE).audio(9000, 64), SampleSdp.at(CORE).audio(9000, 64))
                .path("token")
                .asString();
        String body = IntStream.rangeClosed(2, flows)
                .mapToObj(flow -> "{\"number\":" + flow + "}")
                .collect(Collectors.joining(
                        ",",
                        "{\"token\":\"" + token
                                + "\",\"components\":[{\"number\":1,\"flows\":[{\"number\":1,\"uplink\":{\"filters\":[{}]}},",
                        "]}]}"));
        String log = lab().gatewayProcess().output();

        PcscfClient.Reply reply = lab().gateway(client -> client.update("many", UE, body));

        assertThat(reply.status()).isEqualTo(status);
        assertThat(reply.body().path("detail").asString()).contains(cause);
        assertThat(lab().gatewayProcess().output().substring(log.length())).doesNotContain("PDF:");
    }

    @Test
    void aRequestWithoutTheKeyIsRefused() {
        URI gateway = URI.create("http://127.0.0.1:" + lab().gatewayPort);

        assertThat(lab().network
                        .router
                        .call(() ->
                                new GatewayClient(gateway, null).deactivate("a").status()))
                .isEqualTo(401);
    }

    /** At the IP level G.711 is 80 kbit/s. Policed at the authorized rate, it would begin to lose within these 8 s. */
    @Test
    void g711UnderAs64LosesNothingBesideAFloodThatIsCutToItsRate() {
        GatedCall quiet = newCall().ring().answer();
        GatedCall loud = newCall().ring().answer();
        long start = System.nanoTime();
        CompletableFuture<Void> talk = CompletableFuture.runAsync(() -> RtpEndpoint.talk(quiet.ue, quiet.farEnd, 400));

        for (int i = 0; i < 2_000_000 && !talk.isDone(); i++) {
            loud.ue.send(loud.farEnd.address);
            loud.farEnd.received();
        }

        // b=AS:64, 5% for RTCP and 50% of headroom are 63 of these packets a second. The bucket starts with 70.
        assertThat(loud.farEnd.received()).isBetween(70, 71 + (int) (63 * Polling.secondsSince(start)));
        assertThat(loud.ue.sent()).isGreaterThan(10 * loud.farEnd.received());
        talk.join();
        quiet.assertNothingLost();
        assertThat(lab().bearer(quiet.id).path("packets").toString())
                .contains("\"passed\":800,\"gated\":0,\"policed\":0");
        assertThat(lab().bearer(loud.id).at("/packets/policed").asInt())
                .isEqualTo(loud.ue.sent() - loud.farEnd.received());
    }

    @ParameterizedTest
    @ValueSource(strings = {"SIGKILL", "SIGTERM"})
    void aRestartLosesNoPacketAndAppliesWhatHappenedMeanwhile(String signal) {
        GatedCall live = newCall().ring().answer();
        GatedCall answeredMeanwhile = newCall().ring();
        GatedCall heldMeanwhile = newCall().ring().answer();
        GatedCall endedMeanwhile = newCall().ring().answer();
        JsonNode gcid = lab().bearer(live.id).path("gcid");
        AtomicBoolean talking = new AtomicBoolean(true);
        CompletableFuture<Void> talk = CompletableFuture.runAsync(() -> {
            while (talking.get()) {
                RtpEndpoint.talk(live.ue, live.farEnd, 25);
            }
        });

        try {
            if (signal.equals("SIGKILL")) {
                lab().gatewayProcess().close();
            } else {
                lab().gatewayProcess().stop();
            }
            answeredMeanwhile.post("confirm");
            heldMeanwhile.negotiate(
                    heldMeanwhile.g711(UE).with("a=inactive"),
                    heldMeanwhile.g711(CORE).with("a=inactive"));
            endedMeanwhile.post("release");
            lab().startGateway("ue0,ue1");

            lab().awaitGate(answeredMeanwhile.id, "uplink", "open");
            lab().awaitGate(heldMeanwhile.id, "uplink", "closed");
            lab().awaitGate(endedMeanwhile.id, "uplink", "absent");
        } finally {
            talking.set(false);
        }

        talk.join();
        assertThat(live.ue.sent()).isPositive();
        live.assertNothingLost();
        RtpEndpoint.talk(answeredMeanwhile.ue, answeredMeanwhile.farEnd, 5);
        answeredMeanwhile.assertNothingLost();
        assertThat(live.askGateway(session(live)).ok().findValues("gcid")).containsExactly(gcid);
        live.post("release");
        lab().awaitGate(live.id, "uplink", "absent");
    }

    @Test
    void everyMetricThatTheDashboardAndTheAlertsUseIsThere() throws IOException {
        GatedCall call = newCall().ring().answer();
        RtpEndpoint.talk(call.ue, call.farEnd, 2);
        String queries = Files.readString(Checkout.file("linux-gateway/deploy/dashboard.json"))
                + Files.readString(Checkout.file("linux-gateway/deploy/alerts.yml"));

        eventually(() -> assertThat(lab().metrics())
                .containsPattern("sluice_gateway_packets_total\\{outcome=\"passed\"} [1-9]"));
        String metrics = lab().metrics();
        assertThat(Pattern.compile("sluice_gateway_\\w+").matcher(queries).results())
                .isNotEmpty()
                .allSatisfy(name -> assertThat(metrics).containsPattern("(?m)^" + name.group() + "[{ ]"));
    }

    private GatedCall newCall() {
        GatedCall call = new GatedCall(lab());
        calls.add(call);
        return call;
    }

    private JsonNode session(GatedCall call) {
        return lab().adapter(client -> client.get("/v1/sessions/" + call.id)).ok();
    }

    private String nft(String commands) {
        return GatewayLab.nft(lab().network.router, commands);
    }

    private GatewayLab lab() {
        return requireNonNull(started);
    }
}
