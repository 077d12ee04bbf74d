package io.sluice.store.redis;

import io.lettuce.core.RedisCommandInterruptedException;
import io.lettuce.core.RedisException;
import io.lettuce.core.pubsub.RedisPubSubAdapter;
import io.lettuce.core.pubsub.StatefulRedisPubSubConnection;
import io.sluice.go.Octets;
import io.sluice.session.ConnectionId;
import io.sluice.session.SessionKey;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;

/**
 * Receives notifications of changed sessions. Each GGSN connection has a channel, to which only the replica that holds
 * it subscribes. A notification may be lost; the bearer's {@link io.sluice.session.PendingNotification} has it
 * repeated.
 */
public final class ChangeSubscriber implements AutoCloseable {
    private static final Duration PROBE_PERIOD = Duration.ofSeconds(1);

    private final StoreConnection redis;
    private final Map<Octets, Listener> listeners = new ConcurrentHashMap<>();
    private final ThreadPoolTaskScheduler watchdog;
    private volatile StatefulRedisPubSubConnection<byte[], byte[]> connection;
    private volatile boolean mustResubscribe;

    /** Its methods are called on the Redis event loop. */
    public interface Listener {
        void changed(SessionKey session, Octets handle);

        /** The GGSN has a newer connection. */
        void replaced();
    }

    public ChangeSubscriber(StoreConnection redis) {
        this.redis = redis;
        connection = connect();
        watchdog = redis.repeat("sluice-wakeups-watchdog", PROBE_PERIOD, this::checkHealth);
    }

    /** Completes once Redis has taken the subscription or failed to; the watchdog makes up for a failure. */
    public CompletableFuture<?> subscribe(ConnectionId link, Listener listener) {
        byte[] channel = Partition.channel(link);
        listeners.put(Octets.of(channel), listener);
        return connection.async().subscribe(channel).toCompletableFuture().handle((done, failure) -> {
            if (failure != null) {
                mustResubscribe = true;
            }
            return link;
        });
    }

    public void unsubscribe(ConnectionId link) {
        byte[] channel = Partition.channel(link);
        listeners.remove(Octets.of(channel));
        connection.async().unsubscribe(channel);
    }

    @Override
    public void close() {
        watchdog.shutdown();
        if (connection.isOpen()) {
            connection.close();
        }
    }

    static byte[] message(SessionKey session, Octets handle) {
        return ByteBuffer.allocate(SessionKey.LENGTH + handle.length())
                .put(session.toByteArray())
                .put(handle.toByteArray())
                .array();
    }

    private StatefulRedisPubSubConnection<byte[], byte[]> connect() {
        StatefulRedisPubSubConnection<byte[], byte[]> opened = redis.connectPubSub();
        opened.addListener(new RedisPubSubAdapter<>() {
            @Override
            public void message(byte[] channel, byte[] message) {
                deliver(listeners.get(Octets.of(channel)), message);
            }
        });
        return opened;
    }

    private static void deliver(@Nullable Listener listener, byte[] message) {
        if (listener == null) {
            return;
        }
        if (message.length < SessionKey.LENGTH) {
            listener.replaced();
        } else {
            listener.changed(
                    SessionKey.read(ByteBuffer.wrap(message)),
                    Octets.of(Arrays.copyOfRange(message, SessionKey.LENGTH, message.length)));
        }
    }

    private void checkHealth() {
        try {
            connection.sync().ping();
        } catch (RedisCommandInterruptedException closed) {
            return;
        } catch (RedisException silent) {
            mustResubscribe = true;
            StatefulRedisPubSubConnection<byte[], byte[]> old = connection;
            connection = connect();
            old.closeAsync();
        }
        if (mustResubscribe) {
            mustResubscribe = false;
            listeners
                    .keySet()
                    .forEach(channel -> connection
                            .async()
                            .subscribe(channel.toByteArray())
                            .whenComplete((done, failure) -> {
                                if (failure != null) {
                                    mustResubscribe = true;
                                }
                            }));
        }
    }
}
