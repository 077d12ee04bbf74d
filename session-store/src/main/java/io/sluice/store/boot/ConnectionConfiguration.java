package io.sluice.store.boot;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.lettuce.core.ClientOptions;
import io.lettuce.core.MaintNotificationsConfig;
import io.lettuce.core.RedisException;
import io.lettuce.core.RedisURI;
import io.lettuce.core.TimeoutOptions;
import io.lettuce.core.cluster.ClusterClientOptions;
import io.lettuce.core.cluster.ClusterTopologyRefreshOptions;
import io.lettuce.core.cluster.models.partitions.RedisClusterNode;
import io.lettuce.core.metrics.CommandLatencyRecorder;
import io.lettuce.core.resource.ClientResources;
import io.lettuce.core.resource.DefaultEventLoopGroupProvider;
import io.lettuce.core.resource.Delay;
import io.lettuce.core.resource.NettyCustomizer;
import io.micrometer.core.instrument.MeterRegistry;
import io.netty.channel.Channel;
import io.netty.handler.flush.FlushConsolidationHandler;
import io.netty.util.HashedWheelTimer;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.sluice.service.launch.StartupException;
import io.sluice.store.redis.StoreConnection;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.data.redis.autoconfigure.ClientResourcesBuilderCustomizer;
import org.springframework.boot.data.redis.autoconfigure.DataRedisConnectionDetails;
import org.springframework.boot.data.redis.autoconfigure.DataRedisProperties;
import org.springframework.boot.data.redis.autoconfigure.LettuceClientOptionsBuilderCustomizer;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.data.redis.connection.RedisNode;
import org.springframework.data.redis.connection.RedisPassword;
import org.springframework.data.redis.connection.RedisSentinelConfiguration;
import org.springframework.data.redis.connection.lettuce.LettuceClientConfiguration;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;
import org.springframework.util.StringUtils;

/** The connection to whichever Redis {@code spring.data.redis.*} describes. */
@Configuration(proxyBeanMethods = false)
class ConnectionConfiguration {
    private static final int MOST_COMMANDS_WAITING = 65_536;
    private static final int MOST_FLUSHES_JOINED = 64;

    /** A process that is short of CPU can spend the whole timeout of its first handshake on loading classes. */
    private static final int ATTEMPTS_AT_START = 3;

    /**
     * Lettuce's defaults would queue without limit, and for ever, while Redis is away. Its maintenance notices and its
     * indexed queue cost every command time.
     */
    @Bean
    LettuceClientOptionsBuilderCustomizer failFast() {
        return options -> {
            options.disconnectedBehavior(ClientOptions.DisconnectedBehavior.REJECT_COMMANDS)
                    .requestQueueSize(MOST_COMMANDS_WAITING)
                    .timeoutOptions(TimeoutOptions.enabled())
                    .maintNotificationsConfig(MaintNotificationsConfig.disabled())
                    .useHashIndexQueue(false);
            if (options instanceof ClusterClientOptions.Builder cluster) {
                cluster.topologyRefreshOptions(ClusterTopologyRefreshOptions.builder()
                        .enablePeriodicRefresh(Duration.ofSeconds(30))
                        .adaptiveRefreshTriggersTimeout(Duration.ofSeconds(1))
                        .build());
                // A node that the others have given up may still answer clients, but passes on no notifications.
                cluster.nodeFilter(node -> !node.is(RedisClusterNode.NodeFlag.FAIL));
            }
        };
    }

    /** A cancelled timeout keeps its command alive until the next tick, and a long tick makes for long collections. */
    @Bean(destroyMethod = "stop")
    HashedWheelTimer commandTimeouts() {
        return new HashedWheelTimer(new DefaultThreadFactory("sluice-redis-timeouts", true), 10, TimeUnit.MILLISECONDS);
    }

    @Bean
    ClientResourcesBuilderCustomizer pipelined(HashedWheelTimer commandTimeouts, DataRedisProperties redis) {
        Duration timeout = requireNonNullElse(redis.getTimeout(), RedisURI.DEFAULT_TIMEOUT_DURATION);
        return resources -> resources
                .timer(commandTimeouts)
                .eventLoopGroupProvider(new DefaultEventLoopGroupProvider(1))
                .commandLatencyRecorder(CommandLatencyRecorder.disabled())
                .reconnectDelay(Delay.constant(Duration.ofMillis(250)))
                .nettyCustomizer(new NettyCustomizer() {
                    @Override
                    public void afterChannelInitialized(Channel channel) {
                        channel.pipeline().addFirst(new FlushConsolidationHandler(MOST_FLUSHES_JOINED, true));
                        channel.pipeline().addFirst(new ReplyTimeoutHandler(timeout));
                    }
                });
    }

    @Bean
    StoreConnection redis(
            LettuceConnectionFactory factory,
            DataRedisConnectionDetails where,
            StoreSettings settings,
            MeterRegistry meters) {
        for (int attempt = 1; ; attempt++) {
            try {
                return new StoreConnection(
                        factory.getRequiredNativeClient(),
                        sentinelGroup(factory),
                        settings.store().waitForReplicas(),
                        meters);
            } catch (RedisException e) {
                if (attempt == ATTEMPTS_AT_START) {
                    throw new StartupException(
                            "Cannot reach " + describe(where) + ": "
                                    + NestedExceptionUtils.getMostSpecificCause(e)
                                            .getMessage(),
                            e);
                }
            }
        }
    }

    @Bean
    RedisEventLoop redisEventLoop(ClientResources resources) {
        return new RedisEventLoop(resources.eventLoopGroupProvider());
    }

    /** Closes the connection after the services have stopped, and before Spring stops the client beneath it. */
    @Bean
    SmartLifecycle redisShutdown(StoreConnection redis, LettuceConnectionFactory factory) {
        return new SmartLifecycle() {
            @Override
            public void start() {}

            @Override
            public void stop() {
                redis.close();
            }

            @Override
            public boolean isRunning() {
                return factory.isRunning();
            }

            @Override
            public int getPhase() {
                return factory.getPhase() + 1;
            }
        };
    }

    /** The Sentinels, and how to log in to them and to the primary that they name; null without Sentinel. */
    private static @Nullable RedisURI sentinelGroup(LettuceConnectionFactory factory) {
        RedisSentinelConfiguration group = factory.getSentinelConfiguration();
        if (group == null) {
            return null;
        }
        RedisURI.Builder uri = server(RedisURI.builder(), factory, group.getUsername(), group.getPassword())
                .withSentinelMasterId(
                        requireNonNull(requireNonNull(group.getMaster()).getName()))
                .withDatabase(group.getDatabase());
        for (RedisNode node : group.getSentinels()) {
            RedisURI.Builder sentinel = RedisURI.Builder.redis(node.getRequiredHost(), node.getRequiredPort());
            uri.withSentinel(server(sentinel, factory, group.getSentinelUsername(), group.getSentinelPassword())
                    .build());
        }
        return uri.build();
    }

    private static RedisURI.Builder server(
            RedisURI.Builder uri, LettuceConnectionFactory factory, @Nullable String user, RedisPassword password) {
        LettuceClientConfiguration client = factory.getClientConfiguration();
        uri.withSsl(client.isUseSsl()).withVerifyPeer(client.getVerifyMode()).withTimeout(client.getCommandTimeout());
        client.getClientName().ifPresent(uri::withClientName);
        if (password.isPresent()) {
            return StringUtils.hasText(user)
                    ? uri.withAuthentication(user, password.get())
                    : uri.withPassword(password.get());
        }
        return uri;
    }

    private static String describe(DataRedisConnectionDetails where) {
        if (where.getSentinel() != null) {
            return "Redis through its Sentinels";
        }
        DataRedisConnectionDetails.Standalone server = where.getStandalone();
        return where.getCluster() != null || server == null
                ? "the Redis Cluster"
                : "Redis at " + server.getHost() + ":" + server.getPort();
    }
}
