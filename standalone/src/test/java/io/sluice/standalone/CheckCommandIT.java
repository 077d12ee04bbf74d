package io.sluice.standalone;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.testing.Ports;
import io.sluice.testing.SluiceProcess;
import io.sluice.testing.TestRedis;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code sluice check}, from the jar. */
class CheckCommandIT {
    @Test
    void usableSettingsPassWhileTheirPortsAreInUseAndNothingIsStored() throws IOException {
        try (TestRedis redis = TestRedis.start();
                ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            List<String> arguments = new ArrayList<>(List.of("check", "--spring.data.redis.timeout=30s"));
            arguments.addAll(redis.arguments());
            arguments.add("--server.port=" + taken.getLocalPort());
            arguments.add("--sluice.go.port=" + taken.getLocalPort());
            arguments.add("--management.server.port=" + redis.port());
            try (SluiceProcess check = SluiceProcess.start(arguments)) {
                assertThat(check.exitCode()).as(check.output()).isZero();
                assertThat(check.output()).isEqualTo("The settings are usable, and Redis answers.\n");
            }
            try (Socket client = new Socket(redis.host(), redis.port())) {
                client.getOutputStream().write("DBSIZE\r\n".getBytes(UTF_8));
                assertThat(client.getInputStream().readNBytes(4)).asString().isEqualTo(":0\r\n");
            }
        }
    }

    @Test
    void anUnknownNameAndAnUnreachableRedisAreBothReported() {
        int nobody = Ports.free();

        assertThat(problems(
                        "--service=pdf",
                        "--sluice.go.alowed-peps=a",
                        "--spring.data.redis.host=127.0.0.1",
                        "--spring.data.redis.port=" + nobody))
                .satisfiesExactly(
                        line -> assertThat(line).contains("sluice.go.alowed-peps is unknown", "sluice.go.allowed-peps"),
                        line -> assertThat(line).startsWith("Cannot reach Redis at 127.0.0.1:" + nobody));
    }

    @Test
    void aValueThatWouldStopTheStartFails() {
        assertThat(problems("--sluice.go.redirect=nowhere", "--spring.data.redis.timeout=30s"))
                .singleElement()
                .asString()
                .contains("sluice.go.redirect");
    }

    @Test
    void badYamlInTheWorkingDirectoryGetsOneSentence(@TempDir Path directory) throws IOException {
        Files.writeString(directory.resolve("application.yaml"), "sluice:\n\tpdf-name: a\n");

        try (SluiceProcess check = SluiceProcess.start(
                SluiceProcess.command(SluiceProcess.JAR, List.of("check")).directory(directory.toFile()))) {
            assertThat(check.exitCode()).isEqualTo(1);
            assertThat(check.output())
                    .contains("application.yaml is not usable: line 2")
                    .hasLineCount(1);
        }
    }

    @Test
    void theGatewaysSettingsPassWithoutItsInterface() {
        try (SluiceProcess check =
                SluiceProcess.start(List.of("check", "--service=gateway", "--sluice.gateway.interfaces=tun9"))) {
            assertThat(check.exitCode()).as(check.output()).isZero();
            assertThat(check.output()).isEqualTo("The settings are usable.\n");
        }
    }

    @Test
    void aGatewaysAllowedServiceThatCannotBeReadFails() {
        assertThat(problems("--service=gateway", "--sluice.gateway.interfaces=tun9", "--sluice.gateway.allow=sip"))
                .singleElement()
                .asString()
                .contains("sluice.gateway.allow", "'sip' is not like udp:5060");
    }

    private static List<String> problems(String... settings) {
        try (SluiceProcess check = SluiceProcess.start(
                Stream.concat(Stream.of("check"), Stream.of(settings)).toList())) {
            assertThat(check.exitCode()).as(check.output()).isEqualTo(1);
            return check.output().lines().toList();
        }
    }

    @Test
    void aGatewayThatDoesNotAnswerIsNamed() {
        String url = "http://127.0.0.1:" + Ports.free();

        CommandResult checked = CommandResult.run(
                "check", "--sluice.networks.lan.addresses=10.45.0.0/24", "--sluice.networks.lan.gateway=" + url);

        assertThat(checked)
                .isEqualTo(new CommandResult(
                        1, "", "The gateway of the network lan, " + url + ", is away: it takes no connection.\n"));
    }
}
