package io.sluice.adapter.webhook;

import io.sluice.adapter.outbox.HttpSender;
import java.net.URI;
import java.net.http.HttpRequest;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundles;

/** The receiver of events, one POST at a time. */
final class WebhookClient {
    private final HttpSender sender;
    private final URI url;
    private final @Nullable WebhookSigner signer;
    private final Duration timeout;
    private final Clock clock;

    WebhookClient(WebhookSettings settings, SslBundles bundles, Clock clock) {
        this.clock = clock;
        url = URI.create(settings.webhookUrl());
        signer = settings.webhookSecret() == null ? null : new WebhookSigner(settings.webhookSecret());
        timeout = settings.webhookTimeout();
        String bundle = settings.webhookSslBundle();
        sender = new HttpSender(timeout, bundle == null ? null : bundles.getBundle(bundle));
    }

    Duration timeout() {
        return timeout;
    }

    /** Completes within the timeout, and never exceptionally. */
    CompletableFuture<DeliveryAttempt> post(byte[] body) {
        return sender.send(() -> request(body)).thenApply(this::attempt);
    }

    private HttpRequest.Builder request(byte[] body) {
        HttpRequest.Builder request = HttpRequest.newBuilder(url)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofByteArray(body));
        if (signer != null) {
            String timestamp = Long.toString(clock.instant().getEpochSecond());
            request.header("Sluice-Timestamp", timestamp).header("Sluice-Signature", signer.sign(timestamp, body));
        }
        return request;
    }

    private DeliveryAttempt attempt(HttpSender.HttpOutcome outcome) {
        Throwable failure = outcome.failure();
        if (failure == null) {
            return DeliveryAttempt.answered(outcome.status());
        }
        return outcome.timedOut()
                ? new DeliveryAttempt(DeliveryAttempt.Outcome.TIMEOUT, "no answer in " + timeout.toMillis() + " ms")
                : new DeliveryAttempt(
                        DeliveryAttempt.Outcome.UNREACHABLE, failure.getClass().getSimpleName());
    }
}
