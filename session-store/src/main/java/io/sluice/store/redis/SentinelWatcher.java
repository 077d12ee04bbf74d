package io.sluice.store.redis;

import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisConnectionException;
import io.lettuce.core.RedisException;
import io.lettuce.core.RedisURI;
import io.lettuce.core.api.StatefulConnection;
import io.lettuce.core.codec.StringCodec;
import io.lettuce.core.pubsub.RedisPubSubAdapter;
import io.lettuce.core.pubsub.StatefulRedisPubSubConnection;
import io.lettuce.core.sentinel.api.StatefulRedisSentinelConnection;
import io.lettuce.core.sentinel.api.async.RedisSentinelAsyncCommands;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps track of the primary that the Sentinels name. Lettuce asks them only when it connects, and believes the first
 * that answers. This asks each as soon as it announces a switch, and believes the one with the latest configuration.
 */
final class SentinelWatcher implements AutoCloseable {
    /** The Sentinel that leads a failover announces the first at once, and the second only seconds later. */
    private static final String[] ANNOUNCEMENTS = {"+promoted-slave", "+switch-master"};

    /** Polling only makes up for a lost announcement. */
    private static final long POLL_NANOS = Duration.ofSeconds(1).toNanos();

    /** A silent Sentinel's last answer counts for this long, by when the others have heard what it knew. */
    private static final long ANSWER_LIFE_NANOS = Duration.ofSeconds(10).toNanos();

    private final RedisClient client;
    private final RedisURI group;
    private final Consumer<RedisURI> onSwitch;
    private final List<Sentinel> sentinels;
    private final Map<Sentinel, Answer> answers = new HashMap<>();
    private @Nullable InetSocketAddress primary;
    private boolean started;
    private long lastPoll = System.nanoTime();

    private record Answer(InetSocketAddress primary, long epoch, long time) {}

    /** Waits for the Sentinels' first answers, and fails if there is none. {@code onSwitch} must not block. */
    SentinelWatcher(RedisClient client, RedisURI group, Consumer<RedisURI> onSwitch) {
        this.client = client;
        this.group = group;
        this.onSwitch = onSwitch;
        sentinels = group.getSentinels().stream().map(Sentinel::new).toList();
        try {
            Futures.all(sentinels.stream().map(Sentinel::ask).toList()).join();
        } catch (CompletionException e) {
            if (!hasAnswer()) {
                close();
                throw new RedisConnectionException("No Sentinel names the primary", e.getCause());
            }
        }
        start();
    }

    synchronized RedisURI primary() {
        InetSocketAddress address = Objects.requireNonNull(primary);
        return RedisURI.builder(group)
                .withHost(address.getHostString())
                .withPort(address.getPort())
                .build();
    }

    /** Asks every Sentinel again if it is time to, without waiting for them. For one thread. */
    void poll() {
        if (System.nanoTime() - lastPoll >= POLL_NANOS) {
            lastPoll = System.nanoTime();
            sentinels.forEach(Sentinel::ask);
        }
    }

    @Override
    public void close() {
        synchronized (this) {
            started = false;
        }
        sentinels.forEach(Sentinel::close);
    }

    private synchronized boolean hasAnswer() {
        return primary != null;
    }

    private synchronized void start() {
        started = true;
    }

    private synchronized void record(Sentinel sentinel, Answer answer) {
        answers.put(sentinel, answer);
        answers.values().removeIf(old -> answer.time() - old.time() > ANSWER_LIFE_NANOS);
        Answer latest = Collections.max(
                answers.values(),
                Comparator.comparingLong(Answer::epoch)
                        .thenComparing(each -> each.primary().equals(primary)));
        if (!latest.primary().equals(primary)) {
            primary = latest.primary();
            if (started) {
                onSwitch.accept(primary());
            }
        }
    }

    /** One Sentinel. Lettuce keeps its connections up once they have been made. */
    private final class Sentinel {
        private final RedisURI uri;
        private @Nullable CompletableFuture<StatefulRedisSentinelConnection<String, String>> queries;
        private @Nullable CompletableFuture<StatefulRedisPubSubConnection<String, String>> announcements;

        Sentinel(RedisURI uri) {
            this.uri = uri;
        }

        CompletableFuture<Void> ask() {
            return connect().thenCompose(connection -> {
                // The epoch comes first, so that the address is at least as new. A user that may not read it gets 0.
                RedisSentinelAsyncCommands<String, String> commands = connection.async();
                String name = group.getSentinelMasterId();
                CompletionStage<Long> epoch = commands.master(name)
                        .thenApply(fields -> Long.parseLong(fields.getOrDefault("config-epoch", "0")))
                        .exceptionally(refused -> 0L);
                return commands.getMasterAddrByName(name).thenAcceptBoth(epoch, (address, number) -> {
                    if (!(address instanceof InetSocketAddress named)) {
                        throw new RedisException("the Sentinels watch no primary named " + name);
                    }
                    record(this, new Answer(named, number, System.nanoTime()));
                });
            });
        }

        synchronized void close() {
            Stream.of(queries, announcements)
                    .filter(Objects::nonNull)
                    .forEach(made -> made.thenAccept(StatefulConnection::closeAsync));
        }

        private synchronized CompletableFuture<StatefulRedisSentinelConnection<String, String>> connect() {
            if (announcements == null || announcements.isCompletedExceptionally()) {
                announcements = client.connectPubSubAsync(StringCodec.UTF8, uri)
                        .toCompletableFuture()
                        .thenApply(this::listen);
            }
            if (queries == null || queries.isCompletedExceptionally()) {
                queries = client.connectSentinelAsync(StringCodec.UTF8, uri);
            }
            return queries;
        }

        private StatefulRedisPubSubConnection<String, String> listen(
                StatefulRedisPubSubConnection<String, String> connection) {
            connection.addListener(new RedisPubSubAdapter<>() {
                @Override
                public void message(String channel, String message) {
                    ask();
                }
            });
            connection.async().subscribe(ANNOUNCEMENTS);
            return connection;
        }
    }
}
