package io.sluice.store.redis;

import static io.sluice.store.redis.LuaScript.argument;
import static java.nio.charset.StandardCharsets.US_ASCII;

import io.sluice.session.SessionKey;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A member claimed from an index of times, and the time it was due. */
public record DueEntry<T>(T member, Instant time) {
    static CompletableFuture<List<DueEntry<SessionKey>>> claimSessions(
            StoreConnection redis, byte[] index, Instant now, Duration lease, int limit) {
        return claim(redis, index, now, lease, limit, member -> SessionKey.read(ByteBuffer.wrap(member)));
    }

    static <T> CompletableFuture<List<DueEntry<T>>> claim(
            StoreConnection redis, byte[] index, Instant now, Duration lease, int limit, Function<byte[], T> reader) {
        return redis.run(
                        LuaScript.CLAIM,
                        new byte[][] {index},
                        argument(now),
                        argument(now.plus(lease)),
                        argument(limit))
                .thenApply(reply -> IntStream.range(0, reply.size() / 2)
                        .mapToObj(i -> new DueEntry<>(reader.apply(reply.get(2 * i)), time(reply.get(2 * i + 1))))
                        .toList());
    }

    private static Instant time(byte[] score) {
        return Instant.ofEpochMilli((long) Double.parseDouble(new String(score, US_ASCII)));
    }
}
