package io.sluice.testing;

import static java.util.stream.Collectors.joining;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** A Redis primary and its replicas, watched by three Sentinels. */
public final class RedisSentinels implements RedisGroup {
    private static final String NAME = "sluice";

    private final List<RedisProcess> servers;
    private final List<RedisProcess> sentinels;

    private RedisSentinels() {
        RedisProcess primary = RedisProcess.start();
        servers = Stream.concat(
                        Stream.of(primary),
                        Stream.generate(() -> RedisProcess.start("replicaof 127.0.0.1 " + primary.port()))
                                .limit(REPLICAS))
                .toList();
        // A Sentinel looks for replicas when it starts, and then only every ten seconds.
        await().atMost(Duration.ofMinutes(1)).until(() -> primary.replicasInStep() == REPLICAS);
        sentinels = Stream.generate(() -> RedisProcess.start(
                        "sentinel monitor " + NAME + " 127.0.0.1 " + primary.port() + " 2",
                        "sentinel down-after-milliseconds " + NAME + " 2000",
                        "sentinel failover-timeout " + NAME + " 3000"))
                .limit(3)
                .toList();
    }

    public static RedisSentinels start() {
        RedisSentinels group = new RedisSentinels();
        group.awaitHealthy();
        return group;
    }

    @Override
    public List<String> arguments() {
        return List.of(
                "--spring.data.redis.sentinel.master=" + NAME,
                "--spring.data.redis.sentinel.nodes="
                        + sentinels.stream()
                                .map(sentinel -> "127.0.0.1:" + sentinel.port())
                                .collect(joining(",")));
    }

    @Override
    public List<RedisProcess> primaries() {
        return servers.stream().filter(RedisProcess::isPrimary).toList();
    }

    @Override
    public void awaitSuccessor(RedisProcess failed) {
        await().atMost(Duration.ofMinutes(1))
                .until(() -> servers.stream().anyMatch(server -> !server.equals(failed) && server.isPrimary()));
    }

    @Override
    public void awaitHealthy() {
        await().atMost(Duration.ofMinutes(1)).ignoreExceptions().until(this::isHealthy);
    }

    @Override
    public void close() {
        sentinels.forEach(RedisProcess::close);
        servers.forEach(RedisProcess::close);
    }

    private boolean isHealthy() {
        List<RedisProcess> primaries = primaries();
        String view = "status=ok,address=127.0.0.1:" + primaries.get(0).port() + ",slaves=" + REPLICAS + ",sentinels=3";
        return primaries.size() == 1
                && primaries.get(0).replicasInStep() == REPLICAS
                && sentinels.stream()
                        .allMatch(sentinel -> sentinel.command("INFO sentinel").contains(view)
                                && sentinel.command("SENTINEL REPLICAS " + NAME).contains("master-link-status\nok"));
    }
}
