package io.sluice.store.redis;

import io.lettuce.core.RedisException;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.cluster.RedisClusterClient;
import io.lettuce.core.cluster.SlotHash;
import io.lettuce.core.cluster.api.StatefulRedisClusterConnection;
import io.lettuce.core.cluster.api.async.RedisClusterAsyncCommands;
import io.lettuce.core.cluster.models.partitions.RedisClusterNode;
import io.lettuce.core.codec.ByteArrayCodec;
import io.lettuce.core.pubsub.StatefulRedisPubSubConnection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * A Redis Cluster. Lettuce routes commands and follows redirections, but does not say where a command ran. A commit
 * that waits for replicas therefore goes straight to its primary; if that redirects it, it is tried again once the map
 * of slots has been read anew.
 */
final class ClusterTopology implements RedisTopology {
    private final RedisClusterClient client;
    private final StatefulRedisClusterConnection<byte[], byte[]> shared;
    private final StatefulRedisClusterConnection<byte[], byte[]> forWriters;
    private final Map<String, ReplicatedWriter> writersByNode = new ConcurrentHashMap<>();
    private final AtomicBoolean refreshing = new AtomicBoolean();
    private final AtomicBoolean mayHaveChanged = new AtomicBoolean();

    ClusterTopology(RedisClusterClient client, boolean needsWriters) {
        this.client = client;
        shared = client.connect(ByteArrayCodec.INSTANCE);
        try {
            forWriters = needsWriters ? client.connect(ByteArrayCodec.INSTANCE) : shared;
        } catch (RedisException e) {
            shared.closeAsync();
            throw e;
        }
    }

    @Override
    public RedisClusterAsyncCommands<byte[], byte[]> commands() {
        return shared.async();
    }

    @Override
    public CompletableFuture<ReplicatedWriter> writer(byte[] key) {
        RedisClusterNode node = forWriters.getPartitions().getMasterBySlot(SlotHash.getSlot(key));
        if (node == null) {
            throw new RedisException("no primary serves the slot");
        }
        return connection(forWriters, node)
                .thenApply(connection -> writersByNode.compute(
                        node.getNodeId(),
                        (id, known) -> known != null && known.connection.equals(connection)
                                ? known
                                : new ReplicatedWriter(connection)));
    }

    @Override
    public List<CompletableFuture<String>> infoOfPrimaries(String section) {
        return shared.getPartitions().stream()
                .filter(node -> node.is(RedisClusterNode.NodeFlag.UPSTREAM))
                .map(node -> connection(shared, node)
                        .thenCompose(connection -> connection.async().info(section)))
                .toList();
    }

    @Override
    public StatefulRedisPubSubConnection<byte[], byte[]> connectPubSub() {
        return client.connectPubSub(ByteArrayCodec.INSTANCE);
    }

    @Override
    public void failed(FailureCause cause) {
        if (cause == FailureCause.TRYAGAIN) {
            refresh(); // A commit is waiting for it.
        } else if (cause != FailureCause.OOM) {
            mayHaveChanged.set(true);
        }
    }

    @Override
    public void recover() {
        if (mayHaveChanged.getAndSet(false)) {
            client.refreshPartitions();
        }
    }

    @Override
    public void close() {
        for (StatefulRedisClusterConnection<byte[], byte[]> connection : List.of(shared, forWriters)) {
            if (connection.isOpen()) {
                connection.close();
            }
        }
    }

    /** Starts reading the map of slots, unless that is under way or has only just ended. */
    private void refresh() {
        if (refreshing.compareAndSet(false, true)) {
            client.refreshPartitionsAsync()
                    .whenCompleteAsync(
                            (done, failure) -> refreshing.set(false),
                            CompletableFuture.delayedExecutor(100, TimeUnit.MILLISECONDS, Runnable::run));
        }
    }

    private static CompletableFuture<StatefulRedisConnection<byte[], byte[]>> connection(
            StatefulRedisClusterConnection<byte[], byte[]> cluster, RedisClusterNode node) {
        return cluster.getConnectionAsync(node.getUri().getHost(), node.getUri().getPort());
    }
}
