package io.sluice.system.gateway;

import static io.sluice.gateway.lab.LabNetwork.CORE;
import static io.sluice.gateway.lab.LabNetwork.ROUTER;
import static io.sluice.testing.Polling.awaiting;
import static io.sluice.testing.Polling.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.lab.NetworkNamespace;
import io.sluice.system.harness.KamailioFiles;
import io.sluice.testing.Checkout;
import io.sluice.testing.SluiceProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Starts the programs around a gateway, each in a namespace and with no settings but those here, and ends them. */
final class LabPrograms implements AutoCloseable {
    static final String PROXY = CORE + ":5060";
    static final String RELAY = "198.51.100.20";
    static final String SGSN = "192.0.2.2";

    private final GatewayLab lab;
    private final Path directory;
    private final Deque<Runnable> stops = new ArrayDeque<>();

    /** For programs that are each told their host. */
    LabPrograms(Path directory) {
        this(null, directory);
    }

    LabPrograms(GatewayLab lab, Path directory) {
        this.lab = lab;
        this.directory = directory;
    }

    /** The example configuration, in the core network, so that the UEs' SIP has to cross the gateway. */
    SluiceProcess kamailio(String... defines) throws IOException {
        return kamailio(
                lab.network.core,
                KamailioFiles.copyTo(directory),
                5060,
                Stream.concat(
                                Stream.of(
                                        "ONE_WORKER",
                                        "LISTEN=udp:" + PROXY,
                                        "UE_NETWORK=\"10.0.0.0/8\"",
                                        "CORE_ADDRESS=\"" + CORE + "\"",
                                        "SLUICE_URL=\"http://" + ROUTER + ":" + lab.adapterPort + "\"",
                                        lab.hasNetwork()
                                                ? "SLUICE_TIMEOUT=3"
                                                : "SLUICE_GATEWAY_URL=\"http://" + ROUTER + ":" + lab.gatewayPort
                                                        + "\""),
                                Stream.of(defines))
                        .toArray(String[]::new));
    }

    /** The tests' PBX, at this address of the core network, where its phone "outside" is too. */
    SluiceProcess registrar(NetworkNamespace core, String address, int port) {
        String host = address.contains(":") ? "[" + address + "]" : address;
        return kamailio(
                core,
                Path.of("src/test/resources/kamailio/registrar.cfg").toAbsolutePath(),
                port,
                "LISTEN=udp:" + host + ":" + port,
                "OUTSIDE=\"sip:outside@" + host + ":5062\"");
    }

    SluiceProcess kamailio(NetworkNamespace host, Path configuration, int port, String... defines) {
        List<String> arguments =
                new ArrayList<>(List.of("-DD", "-E", "-f", configuration.toString(), "-Y", directory.toString()));
        Stream.of(defines).forEach(define -> arguments.addAll(List.of("-A", define)));
        SluiceProcess kamailio = start(host, "kamailio", arguments);
        stops.push(kamailio::stop); // SIGKILL would leave its workers behind.
        awaitUdpPort(host, port, kamailio);
        return kamailio;
    }

    /** Returns the definition that makes Kamailio use it. */
    String rtpengine() {
        lab.network.core.ip("address replace " + RELAY + "/24 dev eth0");
        String options =
                "--config-file=none --foreground --log-stderr --table=-1 --num-threads=2 --listen-ng=127.0.0.1:2223 --interface="
                        + RELAY;
        awaitUdpPort(lab.network.core, 2223, start(lab.network.core, "rtpengine", List.of(options.split(" ", -1))));
        return "SLUICE_RTPENGINE=\"udp:127.0.0.1:2223\"";
    }

    /**
     * Starts osmo-ggsn on the router, with the device {@code tun4}, and has sgsnemu activate a context from this host.
     * Returns the address of the UE, whose packets to the core network then travel in GTP.
     */
    String attachThroughOsmoGgsn(NetworkNamespace sgsn) throws IOException {
        Files.writeString(directory.resolve("ggsn.cfg"), """
                ggsn ggsn0
                 gtp state-dir .
                 gtp bind-ip 192.0.2.1
                 apn internet
                  gtpu-mode tun
                  tun-device tun4
                  type-support v4
                  ip prefix dynamic 10.46.0.0/24
                  ip ifconfig 10.46.0.1/24
                  no shutdown
                 default-apn internet
                 no shutdown ggsn
                """);
        awaitUdpPort(lab.network.router, 2152, start(lab.network.router, "osmo-ggsn", List.of("-c", "ggsn.cfg")));
        SluiceProcess emulator = start(
                sgsn, "sgsnemu", List.of("--listen=" + SGSN, "--remote=192.0.2.1", "--createif", "--tun-device=pdp0"));
        Pattern assigned = Pattern.compile("inet (10\\.46\\.0\\.\\d+)");
        Matcher address = assigned.matcher("");
        String ip = Checkout.program("ip").toString();
        eventually(() -> assertThat(
                        address.reset(sgsn.run("", ip, "address", "show", "up")).find())
                .as(emulator.output())
                .isTrue());
        sgsn.ip("route add 198.51.100.0/24 dev pdp0");
        return address.group(1);
    }

    /** Starts a program in the test's directory. */
    SluiceProcess start(NetworkNamespace host, String program, List<String> arguments) {
        ProcessBuilder command = new ProcessBuilder(
                        Stream.concat(Stream.of(Checkout.program(program).toString()), arguments.stream())
                                .toList())
                .directory(directory.toFile());
        command.environment().clear(); // libcurl would follow http_proxy.
        command.environment().put("SLUICE_API_KEY", GatewayLab.API_KEY);
        SluiceProcess process = GatewayLab.start(host, command);
        stops.push(process::close);
        return process;
    }

    Path directory() {
        return directory;
    }

    static void awaitUdpPort(NetworkNamespace host, int port, SluiceProcess server) {
        awaiting().until(() -> {
            assertThat(server.handle().isAlive()).as(server.output()).isTrue();
            return host.run("", "sh", "-c", "cat /proc/net/udp*").contains(":%04X ".formatted(port));
        });
    }

    @Override
    public void close() {
        stops.forEach(Runnable::run);
    }
}
