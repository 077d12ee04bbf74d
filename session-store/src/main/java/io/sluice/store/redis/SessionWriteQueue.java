package io.sluice.store.redis;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.sluice.session.SessionKey;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs this process's writes to one session one after another. If n of them raced, they would need n squared attempts.
 */
final class SessionWriteQueue {
    private final Map<SessionKey, CompletableFuture<?>> lastWrite = new ConcurrentHashMap<>();

    /**
     * If Redis fails the write ahead in the queue, this one fails with it, and does not wait for a timeout of its own.
     */
    <T> CompletableFuture<T> submit(SessionKey key, Supplier<CompletableFuture<T>> write) {
        // One chain of dependent stages, which CompletableFuture unwinds without recursion however long the queue is.
        CompletableFuture<CompletableFuture<Boolean>> ahead = new CompletableFuture<>();
        CompletableFuture<T> result = ahead.thenCompose(Function.identity()).thenCompose(free -> write.get());
        CompletableFuture<?> before = lastWrite.put(key, result);
        result.whenComplete((value, failure) -> lastWrite.remove(key, result));
        ahead.complete(
                before == null
                        ? completedFuture(true)
                        : before.handle((value, failure) -> rethrowStoreFailure(failure)));
        return result;
    }

    private static boolean rethrowStoreFailure(@Nullable Throwable failure) {
        if (failure != null && StoreException.unwrap(failure) instanceof StoreException away) {
            throw away;
        }
        return true;
    }
}
