package io.sluice.adapter.network;

import static io.sluice.testing.Polling.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.micrometer.core.instrument.MeterRegistry;
import io.sluice.adapter.rest.TestAdapter;
import io.sluice.testing.TestRedis;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** An adapter and real Redis, with gateways that hang, fail or are odd. The real one is in the system tests. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class GatewaysTest {

    private final Map<String, Integer> requests = new ConcurrentHashMap<>();
    private final Set<String> keys = ConcurrentHashMap.newKeySet();
    private final CountDownLatch end = new CountDownLatch(1);
    private volatile int oddStatus = 404;

    @AutoClose
    private final TestRedis redis = TestRedis.start();

    private HttpServer server;
    private TestAdapter adapter;

    @BeforeAll
    void start() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.setExecutor(Executors.newCachedThreadPool());
        server.createContext("/", this::handle);
        server.start();
        List<String> settings = new ArrayList<>(List.of(
                "--sluice.networks.plain.addresses=10.9.0.0/16", "--sluice.networks.refusing.gateway-key=its-key"));
        List<String> names = List.of("hung", "refusing", "odd");
        for (String name : names) {
            settings.add("--sluice.networks.%s.addresses=10.%d.0.0/16".formatted(name, names.indexOf(name)));
            settings.add("--sluice.networks.%s.gateway=http://127.0.0.1:%d/%s"
                    .formatted(name, server.getAddress().getPort(), name));
        }
        adapter = new TestAdapter(redis.arguments(), settings.toArray(String[]::new));
    }

    @AfterAll
    void stop() {
        end.countDown();
        adapter.close();
        server.stop(0);
    }

    @Test
    void aHungGatewayIsShownAsAwayIsSentNoMoreCallsAndHoldsUpNoOtherNetwork() {
        eventually(() ->
                assertThat(network("hung").path("gatewayFault").asString("")).contains("does not answer"));

        TestAdapter.Reply answered = call("waits", "10.0.0.1");

        assertThat(answered.at("/network")).isEqualTo("hung");
        assertThat(answered.at("/missingBearers/0/cause")).isEqualTo("the gateway has yet to set it up");
        assertThat(network("hung").path("waitingCalls").asInt()).isOne();
        assertThat(adapter.bean(MeterRegistry.class)
                        .get("sluice.network.gateway.up")
                        .tag("network", "hung")
                        .gauge()
                        .value())
                .isZero();
        assertThat(adapter.bean(Gateways.class).unreachable()).anyMatch(sentence -> sentence.contains("network hung"));
        assertThat(requests).doesNotContainKey("waits");
        adapter.post("waits/release");
        assertThat(network("hung").path("waitingCalls").asInt()).isZero();
    }

    @Test
    void aRefusalEndsTheCallWithItsReasonAsText() {
        call("refused", "10.1.0.1");

        eventually(() ->
                assertThat(adapter.get("/v1/sessions/refused").at("/state")).isEqualTo("released"));

        assertThat(adapter.get("/v1/sessions/refused").at("/missingBearers/0/cause"))
                .isEqualTo("the gateway refused it: no?way");
        assertThat(adapter.get("/v1/sessions/refused/events").json().findValuesAsString("type"))
                .startsWith("gateway-refused", "session-ended");
        assertThat(requests).containsEntry("refused", 1);
        assertThat(keys).containsExactly("refusing Bearer its-key");
    }

    @ParameterizedTest
    @ValueSource(ints = {200, 404, 500})
    void anAnswerThatBringsNoBearerEndsNoCallAndIsFollowedByAnotherRequest(int status) {
        oddStatus = status;
        call("odd" + status, "10.2.0.1");

        eventually(() -> assertThat(requests.getOrDefault("odd" + status, 0)).isGreaterThan(1));

        assertThat(adapter.get("/v1/sessions/odd" + status).at("/state")).isEqualTo("early");
        adapter.post("odd" + status + "/release");
    }

    @Test
    void aNetworkWithoutAGatewayOnlyHoldsItsUesToTheirAddresses() {
        assertThat(call("plain", "10.9.0.1").json().has("missingBearers")).isFalse();
        assertThat(network("plain").propertyNames())
                .containsExactly("name", "addresses", "enforce", "limits", "booked", "refusals");

        TestAdapter.Reply refused =
                adapter.post("stun/offer", "from", "ue", "ue", "10.9.0.1", "sdp", sdp("203.0.113.1"));

        assertThat(refused.status()).isEqualTo(403);
        assertThat(refused.at("/code")).isEqualTo("ue-address");
        assertThat(adapter.stored("stun")).isEmpty();
    }

    private TestAdapter.Reply call(String id, String ue) {
        adapter.post(id + "/offer", "from", "ue", "ue", ue, "sdp", sdp(ue));
        return adapter.post(id + "/answer", "from", "network", "sdp", sdp("198.51.100.9"));
    }

    private JsonNode network(String name) {
        return adapter.get("/v1/networks")
                .json()
                .path("networks")
                .valueStream()
                .filter(each -> each.path("name").asString().equals(name))
                .findFirst()
                .orElseThrow();
    }

    private static String sdp(String address) {
        return "v=0\nc=IN IP4 " + address + "\nm=audio 4000 RTP/AVP 0\n";
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            String[] path = exchange.getRequestURI().getPath().split("/", -1);
            boolean asks = exchange.getRequestMethod().equals("POST");
            if (asks) {
                requests.merge(path[path.length - 1], 1, Integer::sum);
            }
            exchange.getRequestHeaders()
                    .getOrDefault("Authorization", List.of())
                    .forEach(key -> keys.add(path[1] + " " + key));
            if (path[1].equals("hung")) {
                end.await();
            }
            byte[] body = (path[1].equals("odd") ? "<html>" : "{\"detail\": \"no\\nway\"}").getBytes(UTF_8);
            exchange.sendResponseHeaders(!asks ? 404 : path[1].equals("odd") ? oddStatus : 422, body.length);
            exchange.getResponseBody().write(body);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
