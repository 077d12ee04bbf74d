package io.sluice.ggsn;

import io.netty.channel.EventLoop;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** The one thread that changes a GGSN's state, and its clock. */
record GgsnEventLoop(EventLoop eventLoop) implements TimeoutQueue.Scheduler {
    /**
     * Runs an action on the event loop, inline if the caller is already on it. The action completes the returned
     * future.
     */
    <T> CompletableFuture<T> call(Consumer<CompletableFuture<T>> action) {
        CompletableFuture<T> result = new CompletableFuture<>();
        if (eventLoop.inEventLoop()) {
            run(action, result);
            return result;
        }
        try {
            eventLoop.execute(() -> run(action, result));
        } catch (RejectedExecutionException e) {
            result.completeExceptionally(new IllegalStateException(Pep.CLOSED, e));
        }
        return result;
    }

    private static <T> void run(Consumer<CompletableFuture<T>> action, CompletableFuture<T> result) {
        try {
            action.accept(result);
        } catch (RuntimeException e) {
            result.completeExceptionally(e);
        }
    }

    @Override
    public long nanoTime() {
        return eventLoop.ticker().nanoTime();
    }

    @Override
    public Future<?> after(long nanos, Runnable task) {
        return eventLoop.schedule(task, nanos, TimeUnit.NANOSECONDS);
    }
}
