package io.sluice.store.redis;

import io.lettuce.core.cluster.api.async.RedisClusterAsyncCommands;
import io.lettuce.core.pubsub.StatefulRedisPubSubConnection;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** The connections to Redis, and what differs between one primary and a Cluster in making and mending them. */
sealed interface RedisTopology extends AutoCloseable permits SinglePrimaryTopology, ClusterTopology {
    /** The pipelined connection for everything but commits that wait for replicas. */
    RedisClusterAsyncCommands<byte[], byte[]> commands();

    /** The writer for the primary that serves a key. */
    CompletableFuture<ReplicatedWriter> writer(byte[] key);

    List<CompletableFuture<String>> infoOfPrimaries(String section);

    /** Opens a connection, which the caller must close. */
    StatefulRedisPubSubConnection<byte[], byte[]> connectPubSub();

    /** Takes note of a failed command, without blocking. */
    void failed(FailureCause cause);

    /** Looks for the primaries anew if failures call for that. It blocks, and is for one thread. */
    void recover();

    @Override
    void close();
}
