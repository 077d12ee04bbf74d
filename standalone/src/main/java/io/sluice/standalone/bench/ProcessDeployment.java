package io.sluice.standalone.bench;

import static java.util.Objects.requireNonNull;

import io.sluice.gateway.lab.LabNetwork;
import io.sluice.standalone.client.DeploymentOptions;
import io.sluice.standalone.client.TargetDeployment;
import io.sluice.standalone.serve.EmbeddedRedis;
import io.sluice.standalone.serve.LoopbackPorts;
import io.sluice.standalone.serve.RedisEndpoint;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** An adapter, a PDF and Redis, each in a process of its own. */
final class ProcessDeployment implements AutoCloseable {
    /** As the manual advises. With the default of 64 MB, Redis forks every few seconds, and calls stall each time. */
    private static final String RARE_LOG_REWRITES = "auto-aof-rewrite-min-size 512mb";

    private final Deque<AutoCloseable> parts = new ArrayDeque<>();
    private final Map<String, Object> settings = new HashMap<>();
    private final Map<String, Supplier<Duration>> processorTimes = new LinkedHashMap<>();
    private final Map<String, ServiceProcess> services = new HashMap<>();
    private final int rest = LoopbackPorts.free();
    private final int go = LoopbackPorts.free();
    private DeploymentOptions credentials = new DeploymentOptions();
    private @Nullable RedisStatistics redis;
    private @Nullable EventReceiver webhook;
    private @Nullable WholeCallDriver calls;

    /** Starts a Redis with no persistence, for services with no credentials and no webhook. */
    void prepareBare() {
        startRedis(List.of());
    }

    /** Starts a Redis with a log and a replica, for services with an API key, an integrity key and a webhook. */
    void prepareProduction() {
        RedisEndpoint primary = startRedis(List.of("appendonly yes", RARE_LOG_REWRITES, "repl-diskless-sync-delay 0"));
        EmbeddedRedis replica = own(EmbeddedRedis.preferringInstalled(List.of(
                "appendonly yes",
                RARE_LOG_REWRITES,
                "replicaof " + primary.host() + " " + primary.port(),
                "masterauth " + primary.password())));
        processorTimes.put("Redis replica", replica::processorTime);
        redis().awaitReplica();

        String apiKey = UUID.randomUUID().toString();
        String integrityKey = UUID.randomUUID().toString();
        credentials = DeploymentOptions.withCredentials(apiKey, integrityKey);
        webhook = own(new EventReceiver());
        settings.putAll(Map.of(
                "sluice.api.keys", apiKey,
                "sluice.go.integrity.keys",
                        List.of(Map.of(
                                "pep",
                                DeploymentOptions.DEFAULT_PEP_ID,
                                "id",
                                DeploymentOptions.DEFAULT_KEY_ID,
                                "secret",
                                integrityKey)),
                "sluice.events.webhook-url", webhook.url(),
                "sluice.events.webhook-secret", UUID.randomUUID().toString(),
                "sluice.store.wait-for-replicas", 1));
    }

    /** Starts both services at once, and returns how long it took until both were ready. */
    Duration startServices() throws IOException {
        long launched = System.nanoTime();
        settings.put("sluice.go.port", go);
        settings.put("sluice.timers.session-release", BenchmarkContext.RELEASE_TIMER.toString());
        startService("pdf", "PDF");
        settings.put("server.port", rest);
        startService("adapter", "adapter");
        for (ServiceProcess service : services.values()) {
            service.awaitReady();
        }
        return Duration.ofNanos(System.nanoTime() - launched);
    }

    /** Starts the services and a gateway for {@link LabNetwork}'s UE, on its router. Returns the adapter's URL. */
    String startWithGateway(Path directory) throws IOException {
        int gateway = LoopbackPorts.free();
        settings.putAll(Map.of(
                "sluice.data-dir",
                directory.toString(),
                "sluice.networks.lab.addresses",
                LabNetwork.UE + "/32",
                "sluice.networks.lab.ue-calls",
                1_000_000,
                "sluice.networks.lab.gateway",
                "http://127.0.0.1:" + gateway));
        startServices();
        settings.putAll(Map.of(
                "server.port",
                gateway,
                "sluice.gateway.interfaces",
                LabNetwork.UE_INTERFACE,
                "sluice.gateway.pdf",
                "127.0.0.1:" + go));
        startService("gateway", "gateway");
        service("gateway").awaitReady();
        return "http://127.0.0.1:" + rest;
    }

    ServiceProcess service(String command) {
        return requireNonNull(services.get(command));
    }

    /** Connects a P-CSCF and a GGSN, with the same measurement length as the given context. */
    WholeCallDriver connect(BenchmarkContext like) {
        TargetDeployment target = new TargetDeployment(
                URI.create("http://127.0.0.1:" + rest),
                new InetSocketAddress(InetAddress.getLoopbackAddress(), go),
                credentials,
                null);
        calls = own(
                new WholeCallDriver(own(new BenchmarkContext(target, like.progress, like.measurementLength)), webhook));
        return calls;
    }

    WholeCallDriver calls() {
        return requireNonNull(calls);
    }

    RedisStatistics redis() {
        return requireNonNull(redis);
    }

    /** How long the services' JIT compilers have run so far, in milliseconds. */
    long compilationMillis() {
        return services.values().stream()
                .mapToLong(ServiceProcess::compilationMillis)
                .sum();
    }

    /** The processor time used so far, by the name of each process. */
    Map<String, Duration> processorTimes() {
        Map<String, Duration> times = new LinkedHashMap<>();
        processorTimes.forEach((name, time) -> times.put(name, time.get()));
        return times;
    }

    @Override
    public void close() {
        while (!parts.isEmpty()) {
            try {
                parts.pop().close();
            } catch (Exception e) {
                LoggerFactory.getLogger(ProcessDeployment.class).error("A process of the benchmark did not end", e);
            }
        }
    }

    private RedisEndpoint startRedis(List<String> directives) {
        EmbeddedRedis server = own(EmbeddedRedis.preferringInstalled(directives));
        processorTimes.put("Redis", server::processorTime);
        redis = own(new RedisStatistics(server.endpoint()));
        settings.putAll(server.endpoint().settings());
        return server.endpoint();
    }

    private void startService(String command, String name) throws IOException {
        ServiceProcess service = own(new ServiceProcess(command, settings));
        services.put(command, service);
        processorTimes.put(name, service::processorTime);
    }

    private <T extends AutoCloseable> T own(T part) {
        parts.push(part);
        return part;
    }
}
