package io.sluice.adapter.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sluice.adapter.webhook.DeliveryAttempt.Outcome;
import io.sluice.service.launch.StartupException;
import io.sluice.testing.TestClock;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.ssl.DefaultSslBundleRegistry;

@Timeout(60)
class WebhookClientTest {
    private static final Duration AMPLE = Duration.ofMinutes(5);

    @AutoClose
    private FakeWebhook webhook;

    @BeforeEach
    void listen() throws IOException {
        webhook = new FakeWebhook();
    }

    @Test
    void theSignatureIsAnHmacOfTheTimestampAndTheBody() {
        post(new WebhookSettings(webhook.url(), "s3cret", AMPLE, null));

        FakeWebhook.Post post = webhook.posts.get(0);
        assertThat(post.method()).isEqualTo("POST");
        assertThat(post.headers().getFirst("Content-Type")).isEqualTo("application/json");
        assertThat(post.headers().getFirst("Sluice-Timestamp")).isEqualTo("1767225600");
        // printf '1767225600.{"id":"1"}' | openssl dgst -sha256 -hmac s3cret
        assertThat(post.headers().getFirst("Sluice-Signature"))
                .isEqualTo("sha256=fbad12cb3701be81b3d3427b7c2c742c7b2678a38221977287333a4964d16fc6");
    }

    @Test
    void withNoSecretNothingIsSigned() {
        post(AMPLE);

        assertThat(webhook.posts.get(0).headers().getFirst("Sluice-Signature")).isNull();
    }

    @ParameterizedTest
    @CsvSource({
        "200, DELIVERED",
        "202, DELIVERED",
        "204, DELIVERED",
        "299, DELIVERED",
        "400, REJECTED",
        "401, REJECTED",
        "410, REJECTED",
        "503, REJECTED"
    })
    void onlyA2xxIsSuccess(int status, Outcome outcome) {
        webhook.respondWith(FakeWebhook.status(status));

        assertThat(post(AMPLE)).isEqualTo(outcome);
    }

    @Test
    void aRedirectIsNotFollowed() {
        webhook.respondWith((post, exchange) -> {
            exchange.getResponseHeaders().add("Location", webhook.url() + "/moved");
            exchange.sendResponseHeaders(307, -1);
        });

        assertThat(post(AMPLE)).isEqualTo(Outcome.REJECTED);
        assertThat(webhook.posts).extracting(FakeWebhook.Post::path).containsExactly("/events");
    }

    @Test
    void aHugeResponseIsCutOffAndItsStatusCounts() {
        CompletableFuture<Boolean> cutOff = new CompletableFuture<>();
        webhook.respondWith((post, exchange) -> {
            exchange.sendResponseHeaders(200, 0);
            try {
                for (int mebibytes = 0; mebibytes < 256; mebibytes++) {
                    exchange.getResponseBody().write(new byte[1 << 20]);
                }
                cutOff.complete(false);
            } catch (IOException closed) {
                cutOff.complete(true);
            }
        });

        assertThat(post(AMPLE)).isEqualTo(Outcome.DELIVERED);
        assertThat(cutOff.join()).isTrue();
    }

    @Test
    void aResponseBodyThatStallsEndsWithTheTimeout() {
        webhook.respondWith((post, exchange) -> {
            exchange.sendResponseHeaders(200, 10);
            exchange.getResponseBody().flush();
            new CountDownLatch(1).await();
        });

        // A slow machine may not even have the status in time; what matters is that the attempt ends.
        assertThat(post(Duration.ofMillis(500))).isIn(Outcome.DELIVERED, Outcome.TIMEOUT);
    }

    @Test
    void aSilentReceiverTimesOutAndItsConnectionIsClosed() throws IOException {
        try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            String url = "http://127.0.0.1:" + silent.getLocalPort();

            assertThat(post(new WebhookSettings(url, null, Duration.ofSeconds(2), null)))
                    .isEqualTo(Outcome.TIMEOUT);

            try (Socket connection = silent.accept()) {
                connection.setSoTimeout(30_000);
                assertThat(connection.getInputStream().readAllBytes())
                        .asString(UTF_8)
                        .startsWith("POST ");
            }
        }
    }

    @Test
    void aConnectionClosedWithNoStatusIsUnreachable() {
        webhook.respondWith((post, exchange) -> {});

        assertThat(post(AMPLE)).isEqualTo(Outcome.UNREACHABLE);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "localhost/hush",
                "ftp://localhost/hush",
                "http:///hush",
                "http://user:hush@localhost/",
                "http://localhost/hush hush",
                "http://localhost:70000/hush"
            })
    void anUnusableUrlIsRefusedWithoutBeingRepeated(String url) {
        assertThatThrownBy(() -> new WebhookSettings(url, null, AMPLE, null))
                .isInstanceOf(StartupException.class)
                .hasMessageContaining("sluice.events.webhook-url")
                .hasMessageNotContaining("hush");
    }

    @Test
    void aBlankSecretIsRefused() {
        assertThatThrownBy(() -> new WebhookSettings(webhook.url(), " ", AMPLE, null))
                .hasMessageContaining("sluice.events.webhook-secret");
    }

    @ParameterizedTest
    @CsvSource({"1, 250", "2, 500", "3, 1000", "7, 16000", "8, 30000", "65, 30000", "2147483647, 30000"})
    void retriesBackOffFromAQuarterOfASecondToThirty(int failures, long millis) {

        assertThat(Stream.generate(() -> WebhookDispatcher.retryDelay(failures).toMillis())
                        .limit(100))
                .allMatch(wait -> wait >= millis * 3 / 4 && wait <= millis);
    }

    private Outcome post(Duration timeout) {
        return post(new WebhookSettings(webhook.url(), null, timeout, null));
    }

    private static Outcome post(WebhookSettings settings) {
        return new WebhookClient(settings, new DefaultSslBundleRegistry(), new TestClock())
                .post("{\"id\":\"1\"}".getBytes(UTF_8))
                .join()
                .outcome();
    }
}
