package io.sluice.adapter.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sluice.adapter.AdapterApplication;
import io.sluice.adapter.rest.TestAdapter;
import io.sluice.service.launch.Launcher;
import io.sluice.testing.RestTlsFixture;
import io.sluice.testing.TestRedis;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.core.env.Environment;

class TlsTest {
    private static TestRedis redis;
    private static RestTlsFixture certificates;

    @BeforeAll
    static void start(@TempDir Path directory) {
        redis = TestRedis.start();
        certificates = new RestTlsFixture(directory);
    }

    @AfterAll
    static void stop() {
        redis.close();
    }

    @Test
    void overTlsAKeyIsStillNeededAndPlainHttpIsNotServed() throws Exception {
        try (TestAdapter adapter = adapter(certificates.server(), "--sluice.api.keys=k1")) {
            assertThat(status(null, https(adapter).header("Authorization", "Bearer k1")))
                    .isEqualTo(200);
            assertThat(status(null, https(adapter))).isEqualTo(401);
            assertThat(adapter.send(adapter.request("/v1/ggsns").header("Authorization", "Bearer k1"))
                            .status())
                    .isEqualTo(400);
        }
    }

    @Test
    void mutualTlsAdmitsOnlyATrustedCertificateWhileProbesStayPlain() throws Exception {
        try (TestAdapter adapter = adapter(certificates.serverAdmitting("pcscf"))) {
            assertThat(status("pcscf", https(adapter))).isEqualTo(200);
            assertThatThrownBy(() -> status("stranger", https(adapter))).isInstanceOf(IOException.class);
            assertThatThrownBy(() -> status(null, https(adapter))).isInstanceOf(IOException.class);

            assertThat(adapter.send(ApiKeysTest.management(adapter, "/actuator/health/readiness"))
                            .at("/status"))
                    .isEqualTo("UP");
        }
    }

    /** The port is taken, so an adapter that tried to listen first would complain of that instead. */
    @Test
    void clientCertificatesWithNoTrustStoreAreRefusedBeforeThePortOpens() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            String[] arguments = Stream.of(
                            redis.arguments(),
                            certificates.server(),
                            List.of(
                                    "--server.ssl.client-auth=need",
                                    "--server.port=" + taken.getLocalPort(),
                                    "--management.server.port=0"))
                    .flatMap(List::stream)
                    .toArray(String[]::new);

            assertThatThrownBy(() -> Launcher.start(AdapterApplication.application(), arguments))
                    .hasMessageStartingWith("server.ssl.client-auth=need has no trust store");
        }
    }

    private static TestAdapter adapter(List<String> tls, String... more) {
        return new TestAdapter(
                redis.arguments(), Stream.concat(tls.stream(), Stream.of(more)).toArray(String[]::new));
    }

    private static HttpRequest.Builder https(TestAdapter adapter) {
        String port = adapter.bean(Environment.class).getProperty("local.server.port");
        return HttpRequest.newBuilder(URI.create("https://127.0.0.1:" + port + "/v1/ggsns"))
                .timeout(Duration.ofSeconds(30));
    }

    private static int status(@Nullable String certificate, HttpRequest.Builder request) throws Exception {
        return HttpClient.newBuilder()
                .sslContext(certificates.client(certificate))
                .build()
                .send(request.build(), HttpResponse.BodyHandlers.discarding())
                .statusCode();
    }
}
