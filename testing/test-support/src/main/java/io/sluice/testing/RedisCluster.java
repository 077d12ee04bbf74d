package io.sluice.testing;

import static java.util.stream.Collectors.joining;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A Redis Cluster of three shards, each a primary and its replicas. */
public final class RedisCluster implements RedisGroup {
    private static final int SHARDS = 3;
    private static final int SLOTS = 16_384;
    /** Redis 6 listens for the other nodes this far above its own port. */
    private static final int BUS_OFFSET = 10_000;

    private final List<RedisProcess> nodes = new ArrayList<>();

    private RedisCluster() {}

    public static RedisCluster start() {
        RedisCluster cluster = new RedisCluster();
        cluster.form();
        return cluster;
    }

    @Override
    public List<String> arguments() {
        return List.of("--spring.data.redis.cluster.nodes="
                + nodes.stream().map(node -> "127.0.0.1:" + node.port()).collect(joining(",")));
    }

    @Override
    public List<RedisProcess> primaries() {
        return nodes.stream().filter(RedisProcess::isPrimary).toList();
    }

    @Override
    public void awaitSuccessor(RedisProcess failed) {
        await().atMost(Duration.ofMinutes(1))
                .until(() -> nodes.stream()
                                .filter(node -> !node.equals(failed) && node.isPrimary())
                                .count()
                        == SHARDS);
    }

    @Override
    public void awaitHealthy() {
        await().atMost(Duration.ofMinutes(1))
                .ignoreExceptions()
                .until(() -> primaries().size() == SHARDS
                        && primaries().stream().allMatch(primary -> primary.replicasInStep() == REPLICAS)
                        && nodes.stream().allMatch(RedisCluster::knowsEveryRole));
    }

    @Override
    public void close() {
        nodes.forEach(RedisProcess::close);
    }

    private void form() {
        for (int i = 0; i < SHARDS * (1 + REPLICAS); i++) {
            RedisProcess node = RedisProcess.start(
                    port(),
                    "cluster-enabled yes",
                    "cluster-node-timeout 2000",
                    "cluster-replica-validity-factor 0",
                    "cluster-allow-replica-migration no");
            node.command("CLUSTER SET-CONFIG-EPOCH " + (i + 1));
            nodes.forEach(other -> node.command("CLUSTER MEET 127.0.0.1 " + other.port()));
            nodes.add(node);
        }
        for (int shard = 0; shard < SHARDS; shard++) {
            RedisProcess primary = nodes.get(shard);
            primary.command("CLUSTER ADDSLOTS "
                    + IntStream.range(shard * SLOTS / SHARDS, (shard + 1) * SLOTS / SHARDS)
                            .mapToObj(Integer::toString)
                            .collect(joining(" ")));
        }
        for (int i = SHARDS; i < nodes.size(); i++) {
            RedisProcess replica = nodes.get(i);
            String id = nodes.get(i % SHARDS).command("CLUSTER MYID");
            await().atMost(Duration.ofMinutes(1))
                    .ignoreExceptions()
                    .until(() -> replica.command("CLUSTER REPLICATE " + id).equals("OK"));
        }
        awaitHealthy();
    }

    private static boolean knowsEveryRole(RedisProcess node) {
        String view = node.command("CLUSTER NODES");
        return node.command("CLUSTER INFO").contains("cluster_state:ok")
                && !view.contains("fail")
                && view.lines().filter(line -> line.contains("slave")).count() == SHARDS * REPLICAS;
    }

    /** A port whose bus port is also free, and below the ephemeral range. */
    private static int port() {
        while (true) {
            int port = Ports.free();
            if (port + BUS_OFFSET < 32_768 && Ports.isFree(port + BUS_OFFSET)) {
                return port;
            }
        }
    }
}
