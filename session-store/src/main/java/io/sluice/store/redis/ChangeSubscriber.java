package io.sluice.store.redis;

import io.lettuce.core.RedisCommandExecutionException;
import io.lettuce.core.pubsub.RedisPubSubAdapter;
import io.lettuce.core.pubsub.StatefulRedisPubSubConnection;
import io.sluice.go.Octets;
import io.sluice.session.Bearer;
import io.sluice.session.ConnectionId;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;

/**
 * Receives notifications of changed sessions. Each GGSN connection has a channel, to which only the replica that holds
 * it subscribes. A notification may be lost; the bearer's {@link io.sluice.session.PendingNotification} has it
 * repeated.
 *
 * <p>Redis may refuse a subscription, as Redis 8 does while it is full. The other subscriptions then stay, and the refused
 * one is asked for again each second.
 */
public final class ChangeSubscriber implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ChangeSubscriber.class);
    private static final Duration PROBE_PERIOD = Duration.ofSeconds(1);

    private final StoreConnection redis;
    private final Map<Octets, Consumer<byte[]>> listeners = new ConcurrentHashMap<>();
    private final Set<Octets> refused = ConcurrentHashMap.newKeySet();
    private final byte[] probeChannel = Partition.channel("probe:" + UUID.randomUUID());
    private final ThreadPoolTaskScheduler watchdog;
    private volatile StatefulRedisPubSubConnection<byte[], byte[]> connection;
    private volatile boolean mustReconnect;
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
        listen(probeChannel, message -> probeInTransit = false);
        watchdog = redis.repeat("sluice-wakeups-watchdog", PROBE_PERIOD, this::checkHealth);
        redis.onNewPrimary(() -> watchdog.execute(this::reconnect));
    }

    /** Completes once Redis has taken the subscription or failed to; the watchdog makes up for a failure. */
    public CompletableFuture<?> subscribe(ConnectionId link, Listener listener) {
        return listen(Partition.channel(link), message -> deliver(listener, message));
    }

    /** Passes on each session that enters a duty's outbox, on the Redis event loop. */
    public CompletableFuture<?> subscribeToOutbox(Duty duty, Consumer<SessionKey> entered) {
        return listen(
                Partition.channel(duty.name()), message -> entered.accept(SessionKey.read(ByteBuffer.wrap(message))));
    }

    /** Passes on each session that some replica could not read, on the Redis event loop. */
    public CompletableFuture<?> subscribeToUnreadable(Consumer<SessionKey> found) {
        return listen(Partition.UNREADABLE_CHANNEL, message -> found.accept(SessionKey.read(ByteBuffer.wrap(message))));
    }

    /** How many subscriptions Redis refuses now. While there are any, their listeners hear only what is passed to {@link #deliverPending}. */
    public int refusedSubscriptions() {
        return refused.size();
    }

    /** Delivers those of a session's pending notifications whose subscription Redis refuses. */
    public void deliverPending(Session session) {
        for (Bearer bearer : session.bearers()) {
            byte[] channel = Partition.channel(bearer.connection());
            if (bearer.notification() != null && refused.contains(Octets.of(channel))) {
                receive(channel, message(session.key(), bearer.handle()));
            }
        }
    }

    public void unsubscribe(ConnectionId link) {
        byte[] channel = Partition.channel(link);
        listeners.remove(Octets.of(channel));
        refused.remove(Octets.of(channel));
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
                receive(channel, message);
            }
        });
        return opened;
    }

    private void receive(byte[] channel, byte[] message) {
        listeners.getOrDefault(Octets.of(channel), unsubscribed -> {}).accept(message);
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

    private CompletableFuture<?> listen(byte[] channel, Consumer<byte[]> listener) {
        Octets name = Octets.of(channel);
        listeners.put(name, listener);
        return subscribeTo(name);
    }

    private CompletableFuture<?> subscribeTo(Octets channel) {
        return connection
                .async()
                .subscribe(channel.toByteArray())
                .toCompletableFuture()
                .handle((done, failure) -> {
                    if (failure == null) {
                        if (refused.remove(channel) && refused.isEmpty()) {
                            LOG.info("Redis takes subscriptions again");
                        }
                    } else if (StoreException.unwrap(failure) instanceof RedisCommandExecutionException refusal) {
                        if (refused.isEmpty()) {
                            LOG.warn(
                                    "Redis refuses SUBSCRIBE, so changes are polled for and take longer: {}",
                                    refusal.getMessage());
                        }
                        refused.add(channel);
                    } else {
                        mustReconnect = true;
                    }
                    return channel;
                });
    }

    /**
     * Publishes a message to itself, and reconnects if the last one has not arrived. A PING would not do: a server that
     * is cut off from the primary still answers it, but hears no notifications.
     */
    private void checkHealth() {
        if (probeInTransit || mustReconnect) {
            reconnect();
        }
        refused.retainAll(listeners.keySet());
        refused.forEach(this::subscribeTo);
        if (refused.contains(Octets.of(probeChannel))) {
            return;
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
        mustReconnect = false;
        probeInTransit = false;
        CompletableFuture.allOf(
                        listeners.keySet().stream().map(this::subscribeTo).toArray(CompletableFuture[]::new))
                .join();
    }
}
