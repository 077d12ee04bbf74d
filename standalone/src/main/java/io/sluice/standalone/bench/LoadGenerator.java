package io.sluice.standalone.bench;

import io.netty.channel.EventLoop;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;

/** Runs an operation repeatedly on the load generator's thread. If any operation fails, the measurement fails. */
final class LoadGenerator {
    /** The number of operations outstanding at full load. */
    static final int WINDOW = 512;

    private static final Duration DRAIN_TIMEOUT = Duration.ofMinutes(2);

    private final EventLoop loop;
    private final Supplier<CompletableFuture<?>> operation;
    private final CompletableFuture<Void> done = new CompletableFuture<>();
    private long started;
    private long finished;

    private LoadGenerator(EventLoop loop, Supplier<CompletableFuture<?>> operation) {
        this.loop = loop;
        this.operation = operation;
    }

    /** Keeps {@code window} operations under way for a time, and returns how many finished a second. */
    static double saturate(EventLoop loop, int window, Duration length, Supplier<CompletableFuture<?>> operation) {
        long start = System.nanoTime();
        LoadGenerator load = new LoadGenerator(loop, operation);
        load.keepBusy(window, () -> System.nanoTime() - start < length.toNanos(), length);
        return load.finished * 1e9 / (System.nanoTime() - start);
    }

    /** Runs {@code count} operations, {@code window} at a time. */
    static void repeat(EventLoop loop, int window, int count, IntFunction<CompletableFuture<?>> operation) {
        AtomicInteger next = new AtomicInteger();
        new LoadGenerator(loop, () -> operation.apply(next.getAndIncrement()))
                .keepBusy(Math.min(window, count), () -> next.get() < count, Duration.ofHours(1));
    }

    /**
     * Starts operations at a fixed rate, whether or not earlier ones have finished. Each is timed from when it should
     * have started, so that a stall counts against every operation that it delays.
     */
    static Histogram runAtRate(
            EventLoop loop, double perSecond, Duration length, Supplier<CompletableFuture<?>> operation) {
        Histogram nanos = newHistogram();
        LoadGenerator load = new LoadGenerator(loop, operation);
        long count = Math.max(1, (long) (perSecond * length.toMillis() / 1000));
        long start = System.nanoTime();
        for (long i = 0; i < count && !load.done.isDone(); i++) {
            long due = start + (long) (i * 1e9 / perSecond);
            awaitTime(due);
            loop.execute(() -> load.start(() -> {
                nanos.recordValue(System.nanoTime() - due);
                if (load.finished == count) {
                    load.done.complete(null);
                }
            }));
        }
        load.awaitDone(Duration.ZERO);
        return nanos;
    }

    /**
     * Runs a blocking operation at a fixed rate, one at a time, and returns its median time in microseconds. The
     * operation returns its own time in nanoseconds.
     */
    static double medianSerialLatency(double perSecond, Duration length, LongSupplier operation) {
        Histogram nanos = newHistogram();
        long start = System.nanoTime();
        for (long i = 0; i <= perSecond * length.toMillis() / 1000; i++) {
            awaitTime(start + (long) (i * 1e9 / perSecond));
            nanos.recordValue(operation.getAsLong());
        }
        return percentileMicros(nanos, 50);
    }

    static Histogram newHistogram() {
        return new Histogram(3);
    }

    static double percentileMicros(Histogram nanos, double percentile) {
        return nanos.getValueAtPercentile(percentile) / 1000.0;
    }

    static void awaitTime(long nanoTime) {
        for (long left = nanoTime - System.nanoTime(); left > 0; left = nanoTime - System.nanoTime()) {
            LockSupport.parkNanos(left);
        }
    }

    private void keepBusy(int window, BooleanSupplier more, Duration expected) {
        loop.execute(() -> IntStream.range(0, window).forEach(i -> continueWhile(more)));
        awaitDone(expected);
    }

    private void continueWhile(BooleanSupplier more) {
        if (more.getAsBoolean() && !done.isDone()) {
            start(() -> continueWhile(more));
        } else if (finished == started) {
            done.complete(null);
        }
    }

    private void start(Runnable then) {
        started++;
        operation.get().whenComplete((result, failure) -> {
            Runnable count = () -> {
                finished++;
                then.run();
            };
            if (failure != null) {
                done.completeExceptionally(failure);
            } else if (loop.inEventLoop()) {
                count.run();
            } else {
                loop.execute(count);
            }
        });
    }

    private void awaitDone(Duration expected) {
        done.orTimeout(expected.plus(DRAIN_TIMEOUT).toMillis(), TimeUnit.MILLISECONDS)
                .join();
    }
}
