package io.sluice.testing;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A Redis Cluster of three shards, each a primary and its replicas. */
public final class RedisCluster implements RedisGroup {
    private static final int SHARDS = 3;
    private static final int SLOTS = 16_384;
    /** Redis 6 listens for the other nodes this far above its own port. */
    private static final int BUS_OFFSET = 10_000;

    private final List<RedisProcess> nodes = new ArrayList<>();

    private final RedisSetup setup;

    private RedisCluster(RedisSetup setup) {
        this.setup = setup;
    }

    public static RedisCluster start() {
        return start(RedisSetup.of(RedisBinary.EMBEDDED));
    }

    public static RedisCluster start(RedisSetup setup) {
        RedisCluster cluster = new RedisCluster(setup);
        cluster.form();
        return cluster;
    }

    @Override
    public List<String> arguments() {
        return List.of("--spring.data.redis.cluster.nodes="
                + nodes.stream().map(RedisProcess::address).collect(joining(",")));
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
                        && primaries().stream().allMatch(primary -> primary.replicasInStep() == setup.replicas())
                        && nodes.stream().allMatch(this::knowsEveryRole));
    }

    @Override
    public List<RedisProcess> processes() {
        return List.copyOf(nodes);
    }

    @Override
    public void failOverAsPlanned(RedisProcess primary) {
        RedisProcess replica = nodes.stream()
                .filter(node -> node.command("ROLE")
                        .startsWith("slave\n" + primary.hostAndPort().replace(' ', '\n') + "\n"))
                .findFirst()
                .orElseThrow();
        Checkout.program("redis-cli");
        ProcessBuilder procedure = new ProcessBuilder("bash", "-c", Manual.codeBlock("runbook.md", "cluster failover"));
        procedure.environment().put("REPLICA", replica.cliOptions());
        ProgramRunner.run(procedure);
    }

    /** Moves slots from the shard that has most to the one that has fewest, with {@code redis-cli}. */
    public void reshard(int slots) {
        List<RedisProcess> bySize = primaries().stream()
                .sorted(Comparator.comparingLong(node -> slots(node).count()))
                .toList();
        RedisProcess source = bySize.get(SHARDS - 1);
        // It refuses to start while the nodes disagree, as they do for a moment after a failover.
        Polling.eventually(() -> ProgramRunner.run("redis-cli", "--cluster", "check", source.address()));
        ProgramRunner.run(
                "redis-cli",
                "--cluster",
                "reshard",
                source.address(),
                "--cluster-yes",
                "--cluster-from",
                source.command("CLUSTER MYID"),
                "--cluster-to",
                bySize.get(0).command("CLUSTER MYID"),
                "--cluster-slots",
                Integer.toString(slots));
    }

    /** Starts to move the slot of a key to another shard, and moves no key yet. */
    public SlotMigration startMigration(String key) {
        int slot = Integer.parseInt(nodes.get(0).command("CLUSTER KEYSLOT " + key));
        Map<Boolean, List<RedisProcess>> byOwning = primaries().stream()
                .collect(Collectors.partitioningBy(node -> slots(node).anyMatch(owned -> owned == slot)));
        return new SlotMigration(slot, requireNonNull(byOwning.get(true)).get(0), requireNonNull(byOwning.get(false)));
    }

    @Override
    public void close() {
        nodes.forEach(RedisProcess::close);
    }

    private void form() {
        for (int i = 0; i < SHARDS * (1 + setup.replicas()); i++) {
            RedisProcess node = RedisProcess.start(
                    setup,
                    port(),
                    "cluster-enabled yes",
                    "cluster-node-timeout 2000",
                    "cluster-replica-validity-factor 0",
                    "cluster-allow-replica-migration no");
            node.command("CLUSTER SET-CONFIG-EPOCH " + (i + 1));
            nodes.forEach(other -> node.command("CLUSTER MEET " + other.hostAndPort()));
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

    private boolean knowsEveryRole(RedisProcess node) {
        String view = node.command("CLUSTER NODES");
        return node.command("CLUSTER INFO").contains("cluster_state:ok")
                && !view.contains("fail")
                && view.lines().filter(line -> line.contains("slave")).count() == (long) SHARDS * setup.replicas();
    }

    /** The slots that a node owns. They follow eight other fields on its own line of CLUSTER NODES. */
    private static IntStream slots(RedisProcess node) {
        return node.command("CLUSTER NODES")
                .lines()
                .filter(line -> line.contains("myself"))
                .flatMap(line -> Stream.of(line.split(" ")).skip(8))
                .map(range -> range.split("-"))
                .flatMapToInt(ends ->
                        IntStream.rangeClosed(Integer.parseInt(ends[0]), Integer.parseInt(ends[ends.length - 1])));
    }

    /** A port whose bus port is also free. */
    private static int port() {
        while (true) {
            int port = Ports.free();
            if (Ports.isFree(port + BUS_OFFSET)) {
                return port;
            }
        }
    }
}
