package io.sluice.adapter.outbox;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/** Takes the status of one response, and its body if that is short. A long body costs the connection. */
final class ShortBodyHandler implements HttpResponse.BodyHandler<Integer>, HttpResponse.BodySubscriber<Integer> {
    private static final int MOST_BYTES = 16 * 1024;

    private final CompletableFuture<Integer> read = new CompletableFuture<>();
    private final CompletableFuture<Integer> status = new CompletableFuture<>();
    private Flow.@Nullable Subscription subscription;
    private final ByteArrayOutputStream body = new ByteArrayOutputStream();

    String text() {
        return body.toString(UTF_8);
    }

    /** The status, if it has come, whatever became of the body. */
    Optional<Integer> status() {
        return status.isDone() ? Optional.of(status.join()) : Optional.empty();
    }

    @Override
    public HttpResponse.BodySubscriber<Integer> apply(HttpResponse.ResponseInfo response) {
        status.complete(response.statusCode());
        return this;
    }

    @Override
    public CompletionStage<Integer> getBody() {
        return read;
    }

    @Override
    public void onSubscribe(Flow.Subscription source) {
        subscription = source;
        source.request(Long.MAX_VALUE);
    }

    @Override
    public void onNext(List<ByteBuffer> buffers) {
        for (ByteBuffer buffer : buffers) {
            byte[] bytes = new byte[buffer.remaining()];
            buffer.get(bytes);
            body.writeBytes(bytes);
        }
        if (body.size() > MOST_BYTES) {
            requireNonNull(subscription).cancel();
            onComplete();
        }
    }

    @Override
    public void onError(Throwable failure) {
        read.completeExceptionally(failure);
    }

    @Override
    public void onComplete() {
        read.complete(status.join());
    }
}
