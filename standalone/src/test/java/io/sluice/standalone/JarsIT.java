package io.sluice.standalone;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.sluice.standalone.client.PcscfClient;
import io.sluice.testing.Checkout;
import io.sluice.testing.Ports;
import io.sluice.testing.SluiceProcess;
import io.sluice.testing.TestRedis;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.json.JsonMapper;

/** The packaged jars, as a user runs them. */
class JarsIT {
    @Test
    void theStandaloneJarRunsTheDemoOutsideTheCheckoutWithNoLogNoise(@TempDir Path elsewhere) throws IOException {
        Path jar = Files.copy(SluiceProcess.JAR, elsewhere.resolve("sluice.jar"));

        try (SluiceProcess demo =
                SluiceProcess.start(SluiceProcess.command(jar, List.of("demo")).directory(elsewhere.toFile()))) {
            assertThat(demo.exitCode()).as(demo.output()).isZero();
            assertThat(demo.output().lines()).allMatch(line -> line.matches("|=== .* ===|P-CSCF .* GGSN|   \\|.*"));
            assertThat(demo.output())
                    .containsSubsequence(
                            "A voice call",
                            "DROPPED",
                            "PASSED",
                            "DEC revoke",
                            "A video call",
                            "uplink: class A, 537600 bit/s",
                            "downlink: class A, 1075200 bit/s",
                            "A refused bundling",
                            "invalidBundling",
                            "Forking",
                            "10000 bit/s",
                            "30000 bit/s",
                            "20000 bit/s",
                            "Hold and resume",
                            "DEC close 1 gate",
                            "DEC open 1 gate");
        }
        assertThat(elsewhere).isDirectoryNotContaining(file -> !file.equals(jar));
    }

    @Test
    void theTwoServicesOwnJarsMakeACallAsSeparateProcessesOnOneRedis() {
        int rest = Ports.free();
        int go = Ports.free();
        try (TestRedis redis = TestRedis.start();
                SluiceProcess adapter = service("pcscf-adapter", redis, "--server.port=" + rest);
                SluiceProcess pdf = service("pdf-service", redis, "--sluice.go.port=" + go)) {
            pdf.awaitOutput("Go interface (COPS) on");
            PcscfClient pcscf = new PcscfClient(URI.create("http://127.0.0.1:" + rest), null);
            await().atMost(Duration.ofMinutes(2))
                    .ignoreExceptions()
                    .until(() -> !adapter.handle().isAlive()
                            || pcscf.get("/v3/api-docs").status() == 200);

            StringWriter out = new StringWriter();
            int exitCode = Sluice.commandLine()
                    .setOut(new PrintWriter(out))
                    .execute("demo", "--adapter=http://127.0.0.1:" + rest, "--pdf=127.0.0.1:" + go);

            assertThat(exitCode).as(adapter.output() + pdf.output()).isZero();
            assertThat(out.toString()).containsSubsequence("DEC open 4 gates", "DEC close 4 gates", "DEC revoke");
            assertThat(adapter.output()).contains("\"service\":{\"name\":\"sluice-adapter\"");
            assertThat(pdf.output()
                            .lines()
                            .filter(line -> line.contains("\"outcome\":\"authorize\""))
                            .map(JsonMapper.shared()::readTree))
                    .isNotEmpty()
                    .allSatisfy(line -> {
                        assertThat(line.path("pep").asString()).isEqualTo("sluice-emulator");
                        assertThat(line.path("handle").asString()).matches("[0-9a-f]+");
                        assertThat(line.path("session").asString()).startsWith("demo-");
                    });
        }
    }

    @Test
    void anUnreachableRedisGetsOneSentence() {
        int nobody = Ports.free();

        assertThat(failure(
                        "pdf",
                        "--spring.data.redis.host=127.0.0.1",
                        "--spring.data.redis.port=" + nobody,
                        "--sluice.go.port=0"))
                .startsWith("Cannot reach Redis at 127.0.0.1:" + nobody);
    }

    @Test
    void aRestPortInUseGetsOneSentenceAndLeavesNoRedisRunning(@TempDir Path data) throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            int port = taken.getLocalPort();

            assertThat(failure("serve", "--sluice.data-dir=" + data, "--server.port=" + port, "--sluice.go.port=0"))
                    .startsWith("Port " + port + " is already in use");
        }
        assertThat(data.resolve("redis.pid")).doesNotExist();
    }

    @Test
    void aGoPortInUseGetsOneSentenceAndLeavesNoRedisRunning(@TempDir Path data) throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            int port = taken.getLocalPort();

            assertThat(failure("serve", "--sluice.data-dir=" + data, "--server.port=0", "--sluice.go.port=" + port))
                    .startsWith("Cannot listen for GGSNs on 127.0.0.1:" + port);
        }
        assertThat(data.resolve("redis.pid")).doesNotExist();
    }

    private static String failure(String... arguments) {
        try (SluiceProcess process =
                SluiceProcess.start(Stream.concat(Stream.of(arguments), Stream.of("--management.server.port=0"))
                        .toList())) {
            assertThat(process.exitCode()).isEqualTo(1);
            assertThat(process.output()).hasLineCount(1);
            return process.output();
        }
    }

    private static SluiceProcess service(String module, TestRedis redis, String port) {
        List<String> settings = new ArrayList<>(redis.arguments());
        settings.addAll(List.of(
                port,
                "--management.server.port=0",
                "--sluice.timers.session-release=200ms",
                "--logging.structured.format.console=ecs",
                "--logging.level.io.sluice.pdf.decisions=DEBUG",
                "--spring.data.redis.timeout=30s"));
        return SluiceProcess.start(
                SluiceProcess.command(Checkout.file(module + "/target/" + module + "-exec.jar"), settings));
    }

    @Test
    void theVersionIsInTheCommandTheLogTheConsoleAndTheMetrics(@TempDir Path data) throws IOException {
        String version;
        try (JarFile jar = new JarFile(SluiceProcess.JAR.toFile())) {
            version = jar.getManifest().getMainAttributes().getValue("Implementation-Version");
        }
        int rest = Ports.free();
        int management = Ports.free();
        try (SluiceProcess asked = SluiceProcess.start(List.of("--version"));
                SluiceProcess serve = SluiceProcess.start(List.of(
                                "serve",
                                "--sluice.data-dir=" + data,
                                "--server.port=" + rest,
                                "--management.server.port=" + management,
                                "--sluice.go.port=0",
                                "--spring.data.redis.timeout=30s",
                                "--sluice.timers.sesion-release=5s"))
                        .ready()) {
            assertThat(asked.exitCode()).isZero();
            assertThat(asked.output()).isEqualTo("Sluice " + version + "\n");
            assertThat(serve.output())
                    .contains("Sluice " + version + " on Java")
                    .containsPattern("WARN .* sluice.timers.sesion-release is unknown");
            assertThat(get(rest, "/console/overview")).contains("\"version\":\"" + version + "\"");
            assertThat(get(management, "/actuator/prometheus"))
                    .contains("sluice_build_info{version=\"" + version + "\"} 1");
            serve.stop();
        }
    }

    private static String get(int port, String path) throws IOException {
        try (InputStream body =
                URI.create("http://127.0.0.1:" + port + path).toURL().openStream()) {
            return new String(body.readAllBytes(), UTF_8);
        }
    }
}
