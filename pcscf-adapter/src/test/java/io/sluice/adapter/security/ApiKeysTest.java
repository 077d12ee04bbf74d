package io.sluice.adapter.security;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import io.sluice.adapter.rest.TestAdapter;
import io.sluice.adapter.rest.TestAdapter.Reply;
import io.sluice.service.security.ApiSettings;
import io.sluice.testing.TestRedis;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;
import org.springframework.core.env.Environment;

class ApiKeysTest {
    private static final String OLD = "old-7f3a91";
    private static final String NEW = "new-c20be4:x=";
    private static final String BASIC =
            "Basic " + Base64.getEncoder().encodeToString(("anyone:" + NEW).getBytes(UTF_8));

    private static TestRedis redis;
    private static TestAdapter adapter;

    @BeforeAll
    static void start() {
        redis = TestRedis.start();
        adapter = new TestAdapter(
                redis.arguments(), "--sluice.api.keys=" + OLD + "," + NEW, "--logging.level.io.sluice=TRACE");
    }

    @AfterAll
    static void stop() {
        adapter.close();
        redis.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"Bearer " + OLD, "Bearer " + NEW, "bearer  " + OLD})
    void anyOneOfTheKeysAdmitsACallerAndNoCookieIsSet(String authorization) {
        Reply reply = send(offer("admitted"), authorization);

        assertThat(reply.status()).isIn(200, 201);
        assertThat(reply.header("Set-Cookie")).isNull();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Bearer wrong",
                "Bearer old",
                "Bearer " + OLD + "1",
                "Bearer OLD-7F3A91",
                "Bearer " + OLD + "," + NEW,
                "Bearer",
                OLD,
                "Digest " + OLD,
                "Basic !",
                "Basic"
            })
    void anythingElseGetsA401ProblemAndChangesNothing(String authorization) {
        for (HttpRequest.Builder request : List.of(offer("stranger"), adapter.request("/v1/sessions"))) {
            Reply reply = send(request, authorization);

            assertThat(reply.status()).isEqualTo(401);
            assertThat(reply.header("Content-Type")).isEqualTo("application/problem+json");
            assertThat(reply.header("WWW-Authenticate")).startsWith("Bearer");
            assertThat(reply.at("/status")).isEqualTo("401");
            assertThat(reply.at("/title")).isEqualTo("Unauthorized");
            assertThat(reply.response().body()).doesNotContain(OLD);
        }
        assertThat(adapter.stored("stranger")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/v1/sessions",
                "/v1/sessions/a",
                "/v1/sessions/a/events",
                "/v1/ggsns",
                "/v3/api-docs",
                "/console",
                "/console/console.js",
                "/console/overview",
                "/actuator/health",
                "/error",
                "/nothing"
            })
    void everyPathOfTheRestPortNeedsAKey(String path) {
        Reply reply = adapter.get(path);

        assertThat(reply.status()).isEqualTo(401);
        assertThat(reply.at("/detail")).contains("Authorization: Bearer");
    }

    @Test
    void theConsoleAsksABrowserForAPassword() {
        assertThat(adapter.get("/console").response().headers().allValues("WWW-Authenticate"))
                .contains("Basic realm=\"Sluice: the password is an API key\"");
    }

    @Test
    void aBrowsersPasswordReads() {
        assertThat(send(adapter.request("/v1/sessions"), BASIC).status()).isEqualTo(200);
    }

    static Stream<Arguments> aBrowsersPasswordNeverWrites() {
        return Stream.of(
                argumentSet("POST", offer("browser")),
                argumentSet("DELETE", adapter.request("/v1/sessions/browser").DELETE()));
    }

    @ParameterizedTest
    @MethodSource
    void aBrowsersPasswordNeverWrites(HttpRequest.Builder write) {
        Reply reply = send(write, BASIC);

        assertThat(reply.status()).isEqualTo(401);
        assertThat(reply.response().headers().allValues("WWW-Authenticate")).containsExactly("Bearer realm=\"Sluice\"");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/actuator/health/liveness", "/actuator/health/readiness", "/actuator/prometheus"})
    void theManagementPortShowsHealthAndMetricsWithNoKey(String path) {
        Reply reply = adapter.send(management(adapter, path));

        assertThat(reply.status()).isEqualTo(200);
        assertThat(reply.response().body()).doesNotContain(OLD, NEW);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/actuator",
                "/actuator/env",
                "/actuator/configprops",
                "/actuator/heapdump",
                "/v1/sessions",
                "/v1/ggsns",
                "/console",
                "/console/overview",
                "/v3/api-docs"
            })
    void theManagementPortShowsNothingElse(String path) {
        assertThat(adapter.send(management(adapter, path)).status()).isEqualTo(404);
    }

    @Test
    void keysAndTokensStayOutOfTheLog() {
        PrintStream out = System.out;
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        System.setOut(new PrintStream(log, true, UTF_8));
        String token;
        try {
            token = send(offer("logged"), "Bearer " + OLD).at("/token");
            send(offer("logged"), "Bearer " + NEW + "x");
            for (String query : List.of(
                    "?token=" + token,
                    "?token=" + token + "z",
                    "?limit=x&token=" + token,
                    "/logged/nothing?token=" + token)) {
                send(adapter.request("/v1/sessions" + query), "Bearer " + OLD);
            }
            LoggerFactory.getLogger(ApiKeysTest.class).info("Settings: {}", adapter.bean(ApiSettings.class));
        } finally {
            System.setOut(out);
        }

        assertThat(log.toString(UTF_8)).contains("2 keys").doesNotContain(OLD, NEW, token);
    }

    static HttpRequest.Builder management(TestAdapter adapter, String path) {
        String port = adapter.bean(Environment.class).getProperty("local.management.port");
        return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path));
    }

    private static HttpRequest.Builder offer(String id) {
        return adapter.request("/v1/sessions/" + id + "/offer?from=ue")
                .header("Content-Type", "application/sdp")
                .POST(HttpRequest.BodyPublishers.ofString("v=0\r\nc=IN IP4 192.0.2.1\r\nm=audio 4000 RTP/AVP 0\r\n"));
    }

    private static Reply send(HttpRequest.Builder request, String authorization) {
        return adapter.send(request.header("Authorization", authorization));
    }
}
