package io.sluice.store.redis;

import static io.sluice.store.redis.LuaScript.argument;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.sluice.session.SessionKey;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * What was taken from an index of times.
 *
 * @param left what the index still holds
 */
public record IndexClaim<T>(List<DueEntry<T>> entries, PartitionPoller.Found left) {
    static CompletableFuture<IndexClaim<SessionKey>> ofSessions(
            StoreConnection redis, byte[] index, Instant now, Duration lease, int limit) {
        return of(redis, index, now, lease, limit, member -> SessionKey.read(ByteBuffer.wrap(member)));
    }

    /** Looks before it claims. Mostly nothing is due, and then the look is one plain command. */
    static <T> CompletableFuture<IndexClaim<T>> of(
            StoreConnection redis, byte[] index, Instant now, Duration lease, int limit, Function<byte[], T> reader) {
        return redis.call(commands -> commands.zrangeWithScores(index, 0, 0)).thenCompose(earliest -> {
            if (earliest.isEmpty() || earliest.get(0).getScore() > now.toEpochMilli()) {
                return completedFuture(new IndexClaim<>(
                        List.of(), earliest.isEmpty() ? PartitionPoller.Found.EMPTY : PartitionPoller.Found.WAITING));
            }
            return redis.run(
                            LuaScript.CLAIM,
                            new byte[][] {index},
                            argument(now),
                            argument(now.plus(lease)),
                            argument(limit))
                    .thenApply(reply -> read(reply, limit, reader));
        });
    }

    private static <T> IndexClaim<T> read(List<byte[]> reply, int limit, Function<byte[], T> reader) {
        List<DueEntry<T>> entries = IntStream.range(0, reply.size() / 2)
                .mapToObj(i -> new DueEntry<>(reader.apply(reply.get(2 * i)), time(reply.get(2 * i + 1))))
                .toList();
        return new IndexClaim<>(
                entries, entries.size() == limit ? PartitionPoller.Found.MORE : PartitionPoller.Found.WAITING);
    }

    private static Instant time(byte[] score) {
        return Instant.ofEpochMilli((long) Double.parseDouble(new String(score, US_ASCII)));
    }
}
