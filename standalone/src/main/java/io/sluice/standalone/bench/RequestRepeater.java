package io.sluice.standalone.bench;

import io.netty.channel.EventLoop;
import io.sluice.ggsn.RejectedException;
import io.sluice.ggsn.Rejection;
import io.sluice.store.redis.StoreException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/**
 * Repeats a request that Sluice could not take just then, as a P-CSCF and a UE do. That happens when a Redis replica
 * stalls for longer than a write waits for it.
 */
final class RequestRepeater {
    private static final int MOST_ATTEMPTS = 50;
    private static final int PAUSE_MILLIS = 100;

    private final Executor afterPause;
    private final AtomicLong repeats = new AtomicLong();

    RequestRepeater(EventLoop loop) {
        afterPause = task -> loop.schedule(task, PAUSE_MILLIS, TimeUnit.MILLISECONDS);
    }

    <T> CompletableFuture<T> send(Supplier<CompletableFuture<T>> request) {
        return attempt(request, 1);
    }

    long repeats() {
        return repeats.get();
    }

    private <T> CompletableFuture<T> attempt(Supplier<CompletableFuture<T>> request, int number) {
        return request.get().exceptionallyCompose(failure -> {
            if (number == MOST_ATTEMPTS || !isTemporary(StoreException.unwrap(failure))) {
                return CompletableFuture.failedFuture(failure);
            }
            repeats.incrementAndGet();
            return CompletableFuture.completedFuture(number + 1)
                    .thenComposeAsync(next -> attempt(request, next), afterPause);
        });
    }

    private static boolean isTemporary(Throwable failure) {
        return (failure instanceof PooledHttpClient.StatusException response && response.status == 503)
                || (failure instanceof RejectedException rejected
                        && rejected.rejection() == Rejection.AUTHORIZING_ENTITY_TEMPORARILY_UNAVAILABLE);
    }
}
