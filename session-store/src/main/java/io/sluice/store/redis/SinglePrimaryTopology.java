package io.sluice.store.redis;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisException;
import io.lettuce.core.RedisURI;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.cluster.api.async.RedisClusterAsyncCommands;
import io.lettuce.core.codec.ByteArrayCodec;
import io.lettuce.core.pubsub.StatefulRedisPubSubConnection;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One primary: a server at a fixed address, or the one that the Sentinels name. */
final class SinglePrimaryTopology implements RedisTopology {
    private static final Logger LOG = LoggerFactory.getLogger(SinglePrimaryTopology.class);

    private final RedisClient client;
    private final boolean needsWriter;
    private final Listener listener;
    private final @Nullable SentinelWatcher sentinels;
    private volatile @Nullable Connections connections;
    private volatile boolean demoted;

    /** Follows a change of primary. */
    interface Listener {
        /** The connections have been closed, and {@link #recover} should run soon. */
        void primaryLeft();

        void primaryConnected();
    }

    /** Without replicas to wait for, the writer goes unused, and has the shared connection. */
    private record Connections(
            @Nullable RedisURI primary, StatefulRedisConnection<byte[], byte[]> shared, ReplicatedWriter writer) {
        void close() {
            Stream.of(shared, writer.connection).distinct().forEach(StatefulRedisConnection::closeAsync);
        }
    }

    SinglePrimaryTopology(
            RedisClient client, @Nullable RedisURI sentinelGroup, boolean needsWriter, Listener listener) {
        this.client = client;
        this.needsWriter = needsWriter;
        this.listener = listener;
        sentinels = sentinelGroup == null ? null : new SentinelWatcher(client, sentinelGroup, this::leave);
        try {
            connections = connect();
        } catch (RedisException e) {
            close();
            throw e;
        }
    }

    @Override
    public RedisClusterAsyncCommands<byte[], byte[]> commands() {
        return current().shared().async();
    }

    @Override
    public CompletableFuture<ReplicatedWriter> writer(byte[] key) {
        return completedFuture(current().writer());
    }

    @Override
    public List<CompletableFuture<String>> infoOfPrimaries(String section) {
        return List.of(commands().info(section).toCompletableFuture());
    }

    @Override
    public StatefulRedisPubSubConnection<byte[], byte[]> connectPubSub() {
        RedisURI primary = primary();
        return primary == null
                ? client.connectPubSub(ByteArrayCodec.INSTANCE)
                : client.connectPubSub(ByteArrayCodec.INSTANCE, primary);
    }

    @Override
    public void failed(FailureCause cause) {
        if (cause == FailureCause.READONLY) {
            demoted = true; // Its host name may lead to the new primary by now.
        }
    }

    @Override
    public void recover() {
        if (sentinels != null) {
            sentinels.poll();
        }
        Connections old = connections;
        if (old == null || demoted || !Objects.equals(old.primary(), primary())) {
            demoted = false;
            replace(connect());
            listener.primaryConnected();
        }
    }

    @Override
    public void close() {
        if (sentinels != null) {
            sentinels.close();
        }
        replace(null);
    }

    /**
     * After a planned failover the old primary takes writes for about ten seconds more, and then discards them. So it
     * is left at once, even before the new one is connected.
     */
    private void leave(RedisURI next) {
        LOG.warn("The Sentinels name a new Redis primary, {}:{}", next.getHost(), next.getPort());
        replace(null);
        listener.primaryLeft();
    }

    private synchronized void replace(@Nullable Connections next) {
        Connections old = connections;
        connections = next;
        if (old != null) {
            old.close();
        }
    }

    private Connections current() {
        Connections current = connections;
        if (current == null) {
            throw new RedisException("not yet connected to the new primary");
        }
        return current;
    }

    /** Null stands for the address that the client was made with. */
    private @Nullable RedisURI primary() {
        return sentinels == null ? null : sentinels.primary();
    }

    private Connections connect() {
        RedisURI primary = primary();
        StatefulRedisConnection<byte[], byte[]> shared = connect(primary);
        try {
            return new Connections(primary, shared, new ReplicatedWriter(needsWriter ? connect(primary) : shared));
        } catch (RedisException e) {
            shared.closeAsync();
            throw e;
        }
    }

    private StatefulRedisConnection<byte[], byte[]> connect(@Nullable RedisURI primary) {
        return primary == null
                ? client.connect(ByteArrayCodec.INSTANCE)
                : client.connect(ByteArrayCodec.INSTANCE, primary);
    }
}
