package io.sluice.adapter.webhook;

import static java.util.Objects.requireNonNull;

import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/** Takes the status of one response and throws its body away. A short body is read, so that the connection is reused. */
final class StatusBodyHandler implements HttpResponse.BodyHandler<Integer>, HttpResponse.BodySubscriber<Integer> {
    private static final int MOST_BYTES = 16 * 1024;

    private final CompletableFuture<Integer> read = new CompletableFuture<>();
    private final CompletableFuture<Integer> status = new CompletableFuture<>();
    private Flow.@Nullable Subscription subscription;
    private long bytes;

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
    public void onSubscribe(Flow.Subscription body) {
        subscription = body;
        body.request(Long.MAX_VALUE);
    }

    @Override
    public void onNext(List<ByteBuffer> buffers) {
        bytes += buffers.stream().mapToLong(ByteBuffer::remaining).sum();
        if (bytes > MOST_BYTES) {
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
