package io.sluice.store.redis;

import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Joins futures without blocking. */
final class Futures {
    private Futures() {}

    static <T> CompletableFuture<List<T>> all(List<CompletableFuture<T>> futures) {
        if (futures.size() == 1) {
            return futures.get(0).thenApply(Collections::singletonList);
        }
        return CompletableFuture.allOf(futures.toArray(CompletableFuture[]::new))
                .thenApply(done -> futures.stream().map(CompletableFuture::join).toList());
    }

    static <T> CompletableFuture<List<T>> ofEachPartition(Function<Partition, CompletableFuture<T>> query) {
        return all(Partition.ALL.stream().map(query).toList());
    }
}
