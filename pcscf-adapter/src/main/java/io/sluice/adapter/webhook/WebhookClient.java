package io.sluice.adapter.webhook;

import io.netty.util.concurrent.DefaultThreadFactory;
import io.sluice.store.redis.StoreException;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpTimeoutException;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundles;

/** The receiver of events, one POST at a time. */
final class WebhookClient {
    /** The client's own {@code sendAsync} starts a new thread for each request on a machine with two cores. */
    private final ExecutorService senders =
            Executors.newCachedThreadPool(new DefaultThreadFactory("sluice-webhook-sender", true));

    private final HttpClient client;
    private final URI url;
    private final @Nullable WebhookSigner signer;
    private final Duration timeout;
    private final Clock clock;

    WebhookClient(WebhookSettings settings, SslBundles bundles, Clock clock) {
        this.clock = clock;
        url = URI.create(settings.webhookUrl());
        signer = settings.webhookSecret() == null ? null : new WebhookSigner(settings.webhookSecret());
        timeout = settings.webhookTimeout();
        HttpClient.Builder http = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .executor(Runnable::run)
                .followRedirects(HttpClient.Redirect.NEVER)
                .connectTimeout(timeout);
        if (settings.webhookSslBundle() != null) {
            SslBundle bundle = bundles.getBundle(settings.webhookSslBundle());
            http.sslContext(bundle.createSslContext())
                    .sslParameters(new SSLParameters(
                            bundle.getOptions().getCiphers(),
                            bundle.getOptions().getEnabledProtocols()));
        }
        client = http.build();
    }

    Duration timeout() {
        return timeout;
    }

    /** Completes within the timeout, and never exceptionally. */
    CompletableFuture<DeliveryAttempt> post(byte[] body) {
        StatusBodyHandler reply = new StatusBodyHandler();
        CompletableFuture<Object> exchange = new CompletableFuture<>();
        Future<?> sending = senders.submit(() -> {
            try {
                exchange.complete(client.send(request(body), reply));
            } catch (IOException | InterruptedException | RuntimeException e) {
                exchange.completeExceptionally(e);
            }
        });
        // A request's own timeout ends with the headers, and would let a body drip for ever.
        return exchange.orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS).handle((response, failure) -> {
            if (failure != null) {
                sending.cancel(true);
            }
            return reply.status()
                    .map(DeliveryAttempt::answered)
                    .orElseGet(() -> unanswered(StoreException.unwrap(failure)));
        });
    }

    private HttpRequest request(byte[] body) {
        HttpRequest.Builder request = HttpRequest.newBuilder(url)
                .header("Content-Type", "application/json")
                .header("User-Agent", "Sluice")
                .POST(HttpRequest.BodyPublishers.ofByteArray(body));
        if (signer != null) {
            String timestamp = Long.toString(clock.instant().getEpochSecond());
            request.header("Sluice-Timestamp", timestamp).header("Sluice-Signature", signer.sign(timestamp, body));
        }
        return request.build();
    }

    private DeliveryAttempt unanswered(Throwable failure) {
        return failure instanceof TimeoutException || failure instanceof HttpTimeoutException
                ? new DeliveryAttempt(DeliveryAttempt.Outcome.TIMEOUT, "no answer in " + timeout.toMillis() + " ms")
                : new DeliveryAttempt(
                        DeliveryAttempt.Outcome.UNREACHABLE, failure.getClass().getSimpleName());
    }
}
