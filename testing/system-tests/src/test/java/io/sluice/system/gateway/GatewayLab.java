package io.sluice.system.gateway;

import static io.sluice.testing.Polling.awaiting;
import static io.sluice.testing.Polling.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.kernel.KernelException;
import io.sluice.gateway.lab.LabNetwork;
import io.sluice.gateway.lab.NetworkNamespace;
import io.sluice.standalone.client.GatewayClient;
import io.sluice.standalone.client.PcscfClient;
import io.sluice.system.harness.ExtractedJar;
import io.sluice.testing.Checkout;
import io.sluice.testing.Ports;
import io.sluice.testing.RedisProcess;
import io.sluice.testing.SluiceProcess;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Assumptions;
import tools.jackson.databind.JsonNode;

/**
 * {@code sluice serve} and {@code sluice gateway} as processes on a router in network namespaces, with two UEs and a
 * core network around it. REST needs a key, and COPS is signed.
 */
final class GatewayLab implements AutoCloseable {
    static final String NEIGHBOR = "10.45.1.2";
    static final String API_KEY = "a-key-for-the-gateway-tests";

    static final String GO_SECRET = "a-secret-for-the-gateway-tests";

    final LabNetwork network;
    final NetworkNamespace neighbor;
    final int adapterPort = Ports.free();
    final int gatewayPort = Ports.free();

    final int goPort = Ports.free();
    private final int managementPort = Ports.free();
    private final Path directory;
    private final PcscfClient adapter;
    private final GatewayClient bearers;
    private final PcscfClient management;
    private final List<String> settings;
    private final Map<String, SluiceProcess> services = new HashMap<>();
    private final @Nullable RedisProcess redis;
    private SluiceProcess gateway;

    /** With {@code serve}, and no network: whoever wants a bearer asks the gateway. */
    GatewayLab(Path directory) {
        this(directory, false, List.of());
    }

    private GatewayLab(Path directory, boolean apart, List<String> more) {
        this.directory = directory;
        network = newNetwork();
        neighbor = network.attach("ue1", NEIGHBOR, "2001:db8:45:1::2");
        // A client's threads and sockets belong to the namespace in which it is made and used.
        adapter = network.router.call(() -> new PcscfClient(local(adapterPort), API_KEY));
        bearers = network.router.call(() -> new GatewayClient(local(gatewayPort), API_KEY));
        management = network.router.call(() -> new PcscfClient(local(managementPort), null));
        settings = new ArrayList<>(more);
        redis = apart ? network.router.call(() -> RedisProcess.start("appendonly yes")) : null;
        if (redis == null) {
            settings.add("--spring.data.redis.timeout=30s");
        } else {
            settings.addAll(List.of(
                    "--spring.data.redis.port=" + redis.port(),
                    "--sluice.networks.lab.addresses=10.0.0.0/8,2001:db8:45::/48",
                    "--sluice.networks.lab.gateway=" + local(gatewayPort),
                    "--sluice.networks.lab.gateway-key=" + API_KEY));
        }
        (apart ? List.of("adapter", "pdf") : List.of("serve")).forEach(this::startService);
        gateway = launchGateway("ue0,ue1");
        services.values().forEach(SluiceProcess::ready);
        awaitGateway();
    }

    /** With the adapter, the PDF and Redis as processes of their own, and the UEs in a network whose gateway the adapter asks. */
    static GatewayLab withNetwork(Path directory, String... settings) {
        return new GatewayLab(directory, true, List.of(settings));
    }

    boolean hasNetwork() {
        return redis != null;
    }

    RedisProcess redis() {
        return requireNonNull(redis);
    }

    SluiceProcess service(String command) {
        return services.get(command);
    }

    /** Starts {@code adapter}, {@code pdf} or {@code serve}, which must not be running. */
    SluiceProcess startService(String command) {
        services.put(
                command,
                sluice(
                        command,
                        "--server.port=" + (command.equals("pdf") ? -1 : adapterPort),
                        "--management.server.port=-1",
                        "--sluice.timers.session-release=2s",
                        "--sluice.go.port=" + goPort,
                        "--sluice.go.integrity.keys[0].pep=gateway",
                        "--sluice.go.integrity.keys[0].id=1",
                        "--sluice.go.integrity.keys[0].secret=" + GO_SECRET));
        return service(command);
    }

    Path journal() {
        return directory.resolve("gateway/bearers");
    }

    /** Skips the test if no namespace can be made. */
    static LabNetwork newNetwork() {
        Stream.of("ip", "nft").forEach(Checkout::program);
        try {
            return new LabNetwork();
        } catch (KernelException e) {
            return Assumptions.abort("needs network namespaces: " + e.getMessage());
        }
    }

    static SluiceProcess start(NetworkNamespace host, ProcessBuilder command) {
        return host.call(() -> SluiceProcess.start(command));
    }

    static String nft(NetworkNamespace host, String commands) {
        return host.run(commands + "\n", Checkout.program("nft").toString(), "-f", "-");
    }

    SluiceProcess gatewayProcess() {
        return gateway;
    }

    /** Starts the gateway again, after the test has ended it. */
    void startGateway(String interfaces) {
        gateway = launchGateway(interfaces);
        awaitGateway();
    }

    /** The same, without waiting for it to have a PDF. */
    SluiceProcess launchGatewayAlone() {
        gateway = launchGateway("ue0,ue1");
        return gateway;
    }

    PcscfClient.Reply adapter(Function<PcscfClient, PcscfClient.Reply> request) {
        return network.router.call(() -> request.apply(adapter));
    }

    PcscfClient.Reply gateway(Function<GatewayClient, PcscfClient.Reply> request) {
        return network.router.call(() -> request.apply(bearers));
    }

    /** The first bearer of a session, as the gateway shows it. */
    JsonNode bearer(String session) {
        return gateway(client -> client.show(session)).body().path("bearers").path(0);
    }

    /** Waits until the gate of the first RTP flow is as given in one direction. */
    void awaitGate(String session, String direction, String gate) {
        eventually(() -> assertThat(
                        bearer(session).at("/" + direction + "/filters/0/gate").asString("absent"))
                .isEqualTo(gate));
    }

    String metrics() {
        return network.router.call(() -> {
            try (InputStream in = local(managementPort)
                    .resolve("/actuator/prometheus")
                    .toURL()
                    .openConnection(Proxy.NO_PROXY)
                    .getInputStream()) {
                return new String(in.readAllBytes(), UTF_8);
            }
        });
    }

    int readiness() {
        return network.router.call(
                () -> management.get("/actuator/health/readiness").status());
    }

    @Override
    public void close() {
        gateway.close();
        services.values().forEach(SluiceProcess::stop);
        if (redis != null) {
            redis.close();
        }
        network.close();
    }

    private SluiceProcess launchGateway(String interfaces) {
        return sluice(
                "gateway",
                "--server.port=" + gatewayPort,
                "--management.server.port=" + managementPort,
                "--sluice.gateway.interfaces=" + interfaces,
                "--sluice.gateway.pdf=127.0.0.1:1,127.0.0.1:" + goPort,
                "--sluice.gateway.pep-id=gateway",
                "--sluice.gateway.integrity.keys[0].id=1",
                "--sluice.gateway.integrity.keys[0].secret=" + GO_SECRET);
    }

    void awaitGateway() {
        gateway.ready();
        awaiting().until(() -> readiness() == 200);
    }

    private SluiceProcess sluice(String... arguments) {
        List<String> line = new ArrayList<>(List.of(arguments));
        line.addAll(settings);
        line.addAll(List.of(
                "--sluice.bind-address=0.0.0.0", "--sluice.api.keys=" + API_KEY, "--sluice.data-dir=" + directory));
        return start(network.router, ExtractedJar.command(line));
    }

    private static URI local(int port) {
        return URI.create("http://127.0.0.1:" + port);
    }
}
