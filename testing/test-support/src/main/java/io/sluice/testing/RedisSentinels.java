package io.sluice.testing;

import static java.util.stream.Collectors.joining;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A Redis primary and its replicas, watched by three Sentinels. */
public final class RedisSentinels implements RedisGroup {
    private static final String NAME = "sluice";

    private final List<RedisProcess> servers;
    private final List<RedisProcess> sentinels;

    private final RedisSetup setup;

    private RedisSentinels(RedisSetup setup) {
        this.setup = setup;
        RedisProcess primary = RedisProcess.start(setup);
        servers = Stream.concat(
                        Stream.of(primary),
                        Stream.generate(() -> RedisProcess.start(setup, "replicaof " + primary.hostAndPort()))
                                .limit(setup.replicas()))
                .toList();
        // A Sentinel looks for replicas when it starts, and then only every ten seconds.
        await().atMost(Duration.ofMinutes(1)).until(() -> primary.replicasInStep() == setup.replicas());
        sentinels = Stream.generate(() -> RedisProcess.start(
                        setup,
                        "sentinel monitor " + NAME + " " + primary.hostAndPort() + " 2",
                        "sentinel down-after-milliseconds " + NAME + " 2000",
                        "sentinel failover-timeout " + NAME + " 3000",
                        setup.security() == null
                                ? ""
                                : "sentinel auth-pass " + NAME + " " + RedisSecurity.ADMIN_PASSWORD))
                .limit(3)
                .toList();
    }

    public static RedisSentinels start(RedisSetup setup) {
        RedisSentinels group = new RedisSentinels(setup);
        group.awaitHealthy();
        return group;
    }

    @Override
    public List<String> arguments() {
        return List.of(
                "--spring.data.redis.sentinel.master=" + NAME,
                "--spring.data.redis.sentinel.nodes="
                        + sentinels.stream().map(RedisProcess::address).collect(joining(",")));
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
    public List<RedisProcess> processes() {
        return Stream.concat(servers.stream(), sentinels.stream()).toList();
    }

    @Override
    public void failOverAsPlanned(RedisProcess primary) {
        Checkout.program("redis-cli");
        ProcessBuilder procedure =
                new ProcessBuilder("bash", "-c", Manual.codeBlock("runbook.md", "sentinel failover"));
        procedure.environment().putAll(Map.of("SENTINEL", sentinels.get(0).cliOptions(), "NAME", NAME));
        ProgramRunner.run(procedure);
    }

    /** Starts a failover with no care for writes. The last Sentinel leads it, so a client that asks the first is late. */
    public void startFailover() {
        Polling.awaiting()
                .ignoreExceptions()
                .until(() ->
                        sentinels.get(2).command("SENTINEL FAILOVER " + NAME).equals("OK"));
    }

    /** Whether any Sentinel names another primary than this. */
    public boolean hasSwitchedFrom(RedisProcess primary) {
        return sentinels.stream()
                .anyMatch(sentinel -> !sentinel.command("SENTINEL GET-MASTER-ADDR-BY-NAME " + NAME)
                        .replace('\n', ' ')
                        .equals(primary.hostAndPort()));
    }

    @Override
    public void close() {
        sentinels.forEach(RedisProcess::close);
        servers.forEach(RedisProcess::close);
    }

    private boolean isHealthy() {
        List<RedisProcess> primaries = primaries();
        String view =
                "status=ok,address=" + primaries.get(0).address() + ",slaves=" + setup.replicas() + ",sentinels=3";
        return primaries.size() == 1
                && primaries.get(0).replicasInStep() == setup.replicas()
                && sentinels.stream()
                        .allMatch(sentinel -> sentinel.command("INFO sentinel").contains(view)
                                && sentinel.command("SENTINEL REPLICAS " + NAME).contains("master-link-status\nok"));
    }
}
