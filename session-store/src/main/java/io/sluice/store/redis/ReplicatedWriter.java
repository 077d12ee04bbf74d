package io.sluice.store.redis;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.lettuce.core.RedisChannelHandler;
import io.lettuce.core.RedisConnectionStateListener;
import io.lettuce.core.RedisException;
import io.lettuce.core.RedisFuture;
import io.lettuce.core.api.StatefulRedisConnection;
import java.time.Duration;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Commits sessions on one primary, and waits until its replicas have them. WAIT holds up all that is behind it on its
 * connection, so nothing else uses this one, and one WAIT serves every commit that was sent before it.
 */
final class ReplicatedWriter {
    private static final Duration LONGEST_WAIT = Duration.ofMillis(400);

    final StatefulRedisConnection<byte[], byte[]> connection;
    private final AtomicInteger disconnections = new AtomicInteger();
    private @Nullable RedisFuture<Long> lastWait;

    /** The primary has the write, but it may not outlast a failover. */
    static final class UnacknowledgedException extends RedisException {
        private static final long serialVersionUID = 1;

        UnacknowledgedException(String message) {
            super(message);
        }
    }

    ReplicatedWriter(StatefulRedisConnection<byte[], byte[]> connection) {
        this.connection = connection;
        connection.addListener(new RedisConnectionStateListener() {
            @Override
            public void onRedisDisconnected(RedisChannelHandler<?, ?> closed) {
                disconnections.incrementAndGet();
            }
        });
    }

    /** Completes with the reply of {@link LuaScript#COMMIT}; if that wrote, only once so many replicas have the write. */
    CompletionStage<byte @Nullable []> commit(CommandList commit, int replicas) {
        int disconnectionsBefore = disconnections.get();
        return LuaScript.COMMIT
                .run(connection.async(), commit.keys(), commit.arguments())
                .thenCompose(current -> {
                    if (current != null) {
                        return completedFuture(current);
                    }
                    return waitBehindLastReply(replicas).thenApply(acknowledged -> {
                        if (disconnections.get() != disconnectionsBefore) {
                            throw new UnacknowledgedException("WAIT ran on a later connection than the write");
                        }
                        if (acknowledged < replicas) {
                            throw new UnacknowledgedException(acknowledged + " of " + replicas + " did");
                        }
                        return null;
                    });
                });
    }

    /** Redis answers in order. So a WAIT that is unanswered when a commit has been answered was sent after it. */
    private synchronized RedisFuture<Long> waitBehindLastReply(int replicas) {
        if (lastWait == null || lastWait.isDone()) {
            lastWait = connection.async().waitForReplication(replicas, LONGEST_WAIT.toMillis());
        }
        return lastWait;
    }
}
