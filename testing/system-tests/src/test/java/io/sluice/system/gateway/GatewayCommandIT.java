package io.sluice.system.gateway;

import static io.sluice.gateway.lab.LabNetwork.UE_INTERFACE;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.lab.LabNetwork;
import io.sluice.standalone.client.PcscfClient;
import io.sluice.testing.Checkout;
import io.sluice.testing.Ports;
import io.sluice.testing.SluiceProcess;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.json.JsonMapper;

/** {@code sluice gateway} where something is lacking, and the files that deploy it. */
class GatewayCommandIT {
    @TempDir
    Path directory;

    @Test
    void aMissingInterfaceGetsOneSentence() {
        assertThat(failure(List.of(), "tun9"))
                .isEqualTo(
                        "The gateway cannot start: there is no interface tun9, which sluice.gateway.interfaces names.");
    }

    @Test
    void aLackOfPrivilegeGetsOneSentence() {
        List<String> unprivileged =
                List.of(Checkout.program("setpriv").toString(), "--bounding-set=-net_admin", "--inh-caps=-net_admin");

        assertThat(failure(unprivileged, UE_INTERFACE))
                .isEqualTo(
                        "The gateway cannot start: it may not change the firewall (run it as root, or with CAP_NET_ADMIN).");
    }

    /** The library is hidden in a mount namespace that only this process has. */
    @Test
    void aMissingLibraryGetsOneSentence() {
        String hide =
                "for library in /usr/lib/*/libnftables.so.1; do mount --bind /dev/null $library; done; exec \"$@\"";

        assertThat(failure(
                        List.of(Checkout.program("unshare").toString(), "--mount", "sh", "-c", hide, "sh"),
                        UE_INTERFACE))
                .isEqualTo(
                        "The gateway cannot start: libnftables is not installed (on Debian: apt-get install libnftables1).");
    }

    @Test
    void aTemporaryDirectoryMountedNoexecGetsOneSentenceFromTheGatewayAndFromServe() throws IOException {
        Path tmp = Files.createDirectory(directory.resolve("tmp"));
        String mount =
                "mount -t tmpfs -o noexec tmpfs $0; java=$1; shift; PATH=/none exec $java -Djava.io.tmpdir=$0 -Duser.home=$0 \"$@\"";
        List<String> noexec =
                List.of(Checkout.program("unshare").toString(), "--mount", "sh", "-c", mount, tmp.toString());

        assertThat(failure(noexec, UE_INTERFACE))
                .startsWith("The gateway cannot start")
                .contains("noexec", "-Djna.tmpdir", tmp.toString())
                .hasLineCount(1);

        ProcessBuilder command = SluiceProcess.command(SluiceProcess.JAR, List.of("serve"));
        command.command().addAll(0, noexec);
        try (SluiceProcess serve = SluiceProcess.start(command.directory(directory.toFile()))) {
            assertThat(serve.exitCode()).isOne();
            assertThat(serve.output())
                    .contains(tmp + ", which is mounted noexec", "-Djava.io.tmpdir")
                    .hasLineCount(1);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"size=4k", "nr_inodes=2"})
    void itStartsOnAFullDisk(String limit) throws IOException {
        Path data = Files.createDirectory(directory.resolve("data"));
        String fill = "mount -t tmpfs -o " + limit + " tmpfs $0; head -c 4096 /dev/zero >$0/full; exec \"$@\"";
        List<String> fullDisk =
                List.of(Checkout.program("unshare").toString(), "--mount", "sh", "-c", fill, data.toString());

        try (LabNetwork network = GatewayLab.newNetwork();
                SluiceProcess gateway = gateway(
                                network, fullDisk, "--sluice.gateway.interfaces=ue0", "--sluice.data-dir=" + data)
                        .ready()) {
            assertThat(gateway.output()).containsOnlyOnce("so a restart would lose the calls");
            assertThat(GatewayLab.nft(network.router, "list ruleset")).contains("table inet sluice");
        }
    }

    @Test
    void withoutAPdfItIsNotReadyAndItsTableStaysUntilItIsRemoved() {
        try (LabNetwork network = GatewayLab.newNetwork()) {
            int management = Ports.free();
            try (SluiceProcess gateway = gateway(
                            network,
                            List.of(),
                            "--sluice.gateway.interfaces=ue0",
                            "--management.server.port=" + management)
                    .ready()) {
                assertThat(gateway.output()).contains("http://127.0.0.1:8090/v1/bearers");
                assertThat(network.router.call(() -> new PcscfClient(URI.create("http://127.0.0.1:" + management), null)
                                .get("/actuator/health/readiness")
                                .status()))
                        .isEqualTo(503);
                assertThat(gateway(network, List.of(), "--remove-table")
                                .awaitOutput("another gateway is running")
                                .exitCode())
                        .isOne();
            }
            assertThat(GatewayLab.nft(network.router, "list ruleset")).contains("table inet sluice");

            assertThat(gateway(network, List.of(), "--remove-table")
                            .awaitOutput("Removed the table")
                            .exitCode())
                    .isZero();

            assertThat(GatewayLab.nft(network.router, "list ruleset")).isEmpty();
        }
    }

    @Test
    void eachAlertFiresOnItsFaultAndNotOtherwise() {
        assertThat(output(
                        "promtool",
                        "test",
                        "rules",
                        Checkout.file("linux-gateway/deploy/alerts-test.yml").toString()))
                .contains("SUCCESS");
    }

    @Test
    void prometheusCanParseEveryQueryOfTheDashboard() throws IOException {
        List<Map<String, String>> rules = JsonMapper.shared()
                .readTree(Checkout.file("linux-gateway/deploy/dashboard.json"))
                .findValuesAsString("expr")
                .stream()
                .map(query -> Map.of("record", "panel", "expr", query.replace("$__rate_interval", "5m")))
                .toList();
        Path file = Files.writeString(
                directory.resolve("rules.yml"),
                JsonMapper.shared()
                        .writeValueAsString(Map.of("groups", List.of(Map.of("name", "dashboard", "rules", rules)))));

        assertThat(output("promtool", "check", "rules", "--lint=none", file.toString()))
                .contains("SUCCESS: 9 rules");
    }

    @ParameterizedTest
    @ValueSource(strings = {"linux-gateway/deploy/sluice-gateway.service", "standalone/deploy/sluice.service"})
    void systemdFindsNoFaultInTheUnit(String file) throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        String unit = Files.readString(Checkout.file(file)).replace("/usr/bin/java", java);

        assertThat(output(
                        "systemd-analyze",
                        "verify",
                        Files.writeString(directory.resolve(Path.of(file).getFileName()), unit)
                                .toString()))
                .doesNotContain("sluice");
    }

    private String failure(List<String> launcher, String interfaces) {
        try (LabNetwork network = GatewayLab.newNetwork();
                SluiceProcess gateway = gateway(network, launcher, "--sluice.gateway.interfaces=" + interfaces)) {
            assertThat(gateway.exitCode()).as(gateway.output()).isOne();
            assertThat(GatewayLab.nft(network.router, "list ruleset")).isEmpty();
            return gateway.output().strip();
        }
    }

    private SluiceProcess gateway(LabNetwork network, List<String> launcher, String... arguments) {
        ProcessBuilder command = SluiceProcess.command(
                SluiceProcess.JAR,
                Stream.concat(Stream.of("gateway"), Stream.of(arguments)).toList());
        command.command().addAll(0, launcher);
        return GatewayLab.start(network.router, command.directory(directory.toFile()));
    }

    private static String output(String program, String... arguments) {
        try (SluiceProcess process = SluiceProcess.start(new ProcessBuilder(
                Stream.concat(Stream.of(Checkout.program(program).toString()), Stream.of(arguments))
                        .toList()))) {
            assertThat(process.exitCode()).as(process.output()).isZero();
            return process.output();
        }
    }
}
