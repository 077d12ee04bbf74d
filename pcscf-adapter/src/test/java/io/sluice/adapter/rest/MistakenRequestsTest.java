package io.sluice.adapter.rest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What someone who is new to the adapter may send it. */
class MistakenRequestsTest {
    private final TestAdapter adapter = TestAdapter.shared();

    @Test
    void theRootLeadsToTheConsole() {
        TestAdapter.Reply reply = adapter.get("/");

        assertThat(reply.status()).isEqualTo(302);
        assertThat(reply.response().uri().resolve(reply.header("Location"))).hasPath("/console");
    }

    @ParameterizedTest
    @CsvSource({"application/sdp, 422", "application/json, 400"})
    void aGzipBodyIsToldThatItIsOne(String type, int status) throws IOException {
        ByteArrayOutputStream compressed = new ByteArrayOutputStream();
        try (GZIPOutputStream gzip = new GZIPOutputStream(compressed)) {
            gzip.write("v=0\r\n".getBytes(UTF_8));
        }

        TestAdapter.Reply reply = adapter.postBody("zipped/offer?from=ue", type, compressed.toByteArray());

        assertThat(reply.status()).isEqualTo(status);
        assertThat(reply.at("/detail")).contains("compressed with gzip");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a%2Fb", "{id}", "a|b", "a%5Cb", "a%00b", "a%zzb", "<b>"})
    void anIdThatTomcatRefusesGetsAProblem(String id) throws IOException {
        assertThat(exchange("GET /v1/sessions/" + id + " HTTP/1.1\r\nHost: a\r\n"))
                .startsWith("HTTP/1.1 400")
                .contains("Content-Type: application/problem+json", "\"status\":400", "the URL is not valid")
                .doesNotContain("<");
    }

    @Test
    void aBrokenHeaderGetsAProblemThatDoesNotRepeatIt() throws IOException {
        assertThat(exchange("GET /v1/sessions/a HTTP/1.1\r\nHost: a\r\nAuthorization Bearer secret-key\r\n"))
                .startsWith("HTTP/1.1 400")
                .contains("application/problem+json", "the request is not valid HTTP")
                .doesNotContain("secret-key");
    }

    /** Java's HTTP client would refuse to send these. */
    private String exchange(String head) throws IOException {
        URI server = adapter.request("/").build().uri();
        try (Socket socket = new Socket(server.getHost(), server.getPort())) {
            socket.getOutputStream().write((head + "Connection: close\r\n\r\n").getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }
}
