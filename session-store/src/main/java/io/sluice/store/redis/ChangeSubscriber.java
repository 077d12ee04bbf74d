package io.sluice.store.redis;

import io.lettuce.core.pubsub.RedisPubSubAdapter;
import io.lettuce.core.pubsub.StatefulRedisPubSubConnection;
import io.sluice.go.Octets;
import io.sluice.session.ConnectionId;
import io.sluice.session.SessionKey;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;

/**
 * Receives notifications of changed sessions. Each GGSN connection has a channel, to which only the replica that holds
 * it subscribes. A notification may be lost; the bearer's {@link io.sluice.session.PendingNotification} has it
 * repeated.
 */
public final class ChangeSubscriber implements AutoCloseable {
    private static final Duration PROBE_PERIOD = Duration.ofSeconds(1);

    private final StoreConnection redis;
    private final Map<Octets, Consumer<byte[]>> listeners = new ConcurrentHashMap<>();
    private final byte[] probeChannel = Partition.channel("probe:" + UUID.randomUUID());
    private final ThreadPoolTaskScheduler watchdog;
    private volatile StatefulRedisPubSubConnection<byte[], byte[]> connection;
    private volatile boolean mustResubscribe;
    private volatile boolean probeInTransit;

    /** Its methods are called on the Redis event loop. */
    public interface Listener {
        void changed(SessionKey session, Octets handle);

        /** The GGSN has a newer connection. */
        void replaced();
    }

    public ChangeSubscriber(StoreConnection redis) {
        this.redis = redis;
        connection = connect();
        subscribeTo(probeChannel);
        watchdog = redis.repeat("sluice-wakeups-watchdog", PROBE_PERIOD, this::checkHealth);
        redis.onNewPrimary(() -> watchdog.execute(this::reconnect));
    }

    /** Completes once Redis has taken the subscription or failed to; the watchdog makes up for a failure. */
    public CompletableFuture<?> subscribe(ConnectionId link, Listener listener) {
        byte[] channel = Partition.channel(link);
        listeners.put(Octets.of(channel), message -> deliver(listener, message));
        return subscribeTo(channel);
    }

    /** Passes on each session that enters the webhook's outbox, on the Redis event loop. */
    public CompletableFuture<?> subscribeToOutbox(Consumer<SessionKey> entered) {
        listeners.put(
                Octets.of(Partition.OUTBOX_CHANNEL),
                message -> entered.accept(SessionKey.read(ByteBuffer.wrap(message))));
        return subscribeTo(Partition.OUTBOX_CHANNEL);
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
                if (Arrays.equals(channel, probeChannel)) {
                    probeInTransit = false;
                } else {
                    listeners
                            .getOrDefault(Octets.of(channel), unsubscribed -> {})
                            .accept(message);
                }
            }
        });
        return opened;
    }

    private static void deliver(Listener listener, byte[] message) {
        if (message.length < SessionKey.LENGTH) {
            listener.replaced();
        } else {
            listener.changed(
                    SessionKey.read(ByteBuffer.wrap(message)),
                    Octets.of(Arrays.copyOfRange(message, SessionKey.LENGTH, message.length)));
        }
    }

    private CompletableFuture<?> subscribeTo(byte[] channel) {
        return connection.async().subscribe(channel).toCompletableFuture().handle((done, failure) -> {
            if (failure != null) {
                mustResubscribe = true;
            }
            return channel;
        });
    }

    /**
     * Publishes a message to itself, and reconnects if the last one has not arrived. A PING would not do: a server that
     * is cut off from the primary still answers it, but hears no notifications.
     */
    private void checkHealth() {
        if (probeInTransit || mustResubscribe) {
            reconnect();
        }
        probeInTransit = true;
        try {
            redis.call(commands -> commands.publish(probeChannel, new byte[0])).join();
        } catch (CompletionException notPublished) {
            probeInTransit = false;
        }
    }

    private void reconnect() {
        StatefulRedisPubSubConnection<byte[], byte[]> old = connection;
        connection = connect();
        old.closeAsync();
        mustResubscribe = false;
        probeInTransit = false;
        listeners.keySet().forEach(channel -> subscribeTo(channel.toByteArray()));
        subscribeTo(probeChannel).join();
    }
}
