package io.sluice.adapter.outbox;

import io.netty.util.concurrent.DefaultThreadFactory;
import io.sluice.store.redis.StoreException;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundle;

/** Sends requests to one service, each of which ends within a timeout. */
public final class HttpSender {

    /** The client's own {@code sendAsync} starts a new thread for each request on a machine with two cores. */
    private final ExecutorService senders =
            Executors.newCachedThreadPool(new DefaultThreadFactory("sluice-http-sender", true));

    private final HttpClient client;
    private final Duration timeout;

    /**
     * What came of a request.
     *
     * @param status 0 if none came, and {@code failure} then says why
     * @param body its first 16 KiB or so
     */
    public record HttpOutcome(
            int status, String body, @Nullable Throwable failure) {
        public boolean timedOut() {
            return failure instanceof TimeoutException || failure instanceof HttpTimeoutException;
        }
    }

    /** Without a bundle, an https service is trusted by the Java runtime's authorities. */
    public HttpSender(Duration timeout, @Nullable SslBundle bundle) {
        this.timeout = timeout;
        HttpClient.Builder http = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .executor(Runnable::run)
                .followRedirects(HttpClient.Redirect.NEVER)
                .connectTimeout(timeout);
        if (bundle != null) {
            http.sslContext(bundle.createSslContext())
                    .sslParameters(new SSLParameters(
                            bundle.getOptions().getCiphers(),
                            bundle.getOptions().getEnabledProtocols()));
        }
        client = http.build();
    }

    /** Whether it is an http or https URL with a host, and with no user or password. */
    public static boolean isUsable(String text) {
        try {
            URI url = new URI(text);
            return ("http".equalsIgnoreCase(url.getScheme()) || "https".equalsIgnoreCase(url.getScheme()))
                    && url.getHost() != null
                    && url.getPort() <= 0xFFFF
                    && url.getUserInfo() == null;
        } catch (URISyntaxException e) {
            return false;
        }
    }

    /** Completes within the timeout, and never exceptionally. The request is made on the thread that sends it. */
    public CompletableFuture<HttpOutcome> send(Supplier<HttpRequest.Builder> request) {
        ShortBodyHandler reply = new ShortBodyHandler();
        CompletableFuture<Object> exchange = new CompletableFuture<>();
        Future<?> sending = senders.submit(() -> {
            try {
                exchange.complete(
                        client.send(request.get().header("User-Agent", "Sluice").build(), reply));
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
                    .map(status -> new HttpOutcome(status, reply.text(), null))
                    .orElseGet(() -> new HttpOutcome(0, "", StoreException.unwrap(failure)));
        });
    }
}
