package io.sluice.standalone;

import static io.sluice.testing.Polling.awaiting;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.sluice.standalone.client.PcscfClient;
import io.sluice.standalone.client.SampleSdp;
import io.sluice.testing.Ports;
import io.sluice.testing.SluiceProcess;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code serve} and its own Redis, when it is killed and on machines where the Redis in the jar cannot run. */
class EmbeddedRedisIT {
    private static final Path SETSID = Path.of("/usr/bin/setsid");
    private static final Path SYSTEM_REDIS = Path.of("/usr/bin/redis-server");

    @TempDir
    Path home;

    private final int port = Ports.free();
    private final PcscfClient pcscf = new PcscfClient(URI.create("http://127.0.0.1:" + port), null);

    @Test
    void afterItsWholeProcessGroupIsKilledNoRedisOrUnpackedProgramIsLeft() throws Exception {
        assumeTrue(Files.exists(SETSID), "needs setsid, to give serve a process group of its own");
        ProcessBuilder inOwnGroup = serve();
        inOwnGroup.command().add(0, SETSID.toString());
        try (SluiceProcess serve = SluiceProcess.start(inOwnGroup).ready()) {
            offer();
            ProcessHandle redis = redis();

            assertThat(new ProcessBuilder(
                                    "kill", "-KILL", "--", "-" + serve.handle().pid())
                            .start()
                            .waitFor())
                    .isZero();

            awaiting().until(() -> hasEnded(redis));
        }
        try (Stream<Path> left = Files.walk(home)) {
            assertThat(left).noneMatch(file -> file.getFileName().toString().startsWith("redis-server"));
        }
    }

    @Test
    void aRedisThatOutlivedServeAndItsSupervisorIsStoppedAndItsSessionsAreKept() throws Exception {
        ProcessHandle orphan;
        try (SluiceProcess serve = SluiceProcess.start(serve()).ready()) {
            offer();
            orphan = redis();
            serve.handle()
                    .descendants()
                    .filter(child -> child.info().command().orElse("").endsWith("sh"))
                    .toList()
                    .forEach(ProcessHandle::destroyForcibly);
        }
        try {
            assertThat(hasEnded(orphan)).isFalse();

            try (SluiceProcess again = SluiceProcess.start(serve()).ready()) {
                assertThat(hasEnded(orphan)).isTrue();
                assertThat(pcscf.get("/v1/sessions/call").status()).isEqualTo(200);
                again.stop();
            }
        } finally {
            orphan.destroyForcibly();
        }
    }

    @Test
    void whereTheRedisInTheJarCannotRunOneOnThePathIsUsed() throws IOException {
        assumeTrue(Files.isExecutable(SYSTEM_REDIS), "needs the package redis-server");
        ProcessBuilder command = withoutOpenSsl(serve());
        Path valkey = Files.writeString(
                home.resolve("bin/valkey-server"),
                "#!/bin/sh\nunset LD_LIBRARY_PATH\nexec " + SYSTEM_REDIS + " \"$@\"\n");
        Files.setPosixFilePermissions(valkey, PosixFilePermissions.fromString("rwx------"));

        try (SluiceProcess serve = SluiceProcess.start(command).ready()) {
            offer();
            assertThat(redis().info().command())
                    .contains(SYSTEM_REDIS.toRealPath().toString());
            serve.stop();
        }
    }

    @Test
    void withNoRedisThatRunsOneSentenceSaysWhatToInstall() throws IOException {
        assertThat(refusal(withoutOpenSsl(serve())))
                .startsWith(
                        "The Redis inside Sluice does not run on this machine: install Redis 6.2 or later, or Valkey");
    }

    @Test
    void dataOfRedis7IsNeverOpenedByRedis6WhichWouldStartEmpty() throws IOException {
        Files.createDirectories(home.resolve("data/appendonlydir"));

        assertThat(refusal(withoutRedisOnThePath(serve())))
                .contains("was written by Redis 7 or later: install Redis 7");
    }

    private ProcessBuilder serve() throws IOException {
        ProcessBuilder serve = SluiceProcess.command(
                SluiceProcess.JAR,
                List.of(
                        "serve",
                        "--sluice.data-dir=" + home.resolve("data"),
                        "--server.port=" + port,
                        "--management.server.port=0",
                        "--sluice.go.port=0",
                        "--spring.data.redis.timeout=30s"));
        serve.command().add(1, "-Djava.io.tmpdir=" + Files.createDirectories(home.resolve("tmp")));
        return serve;
    }

    /** An empty file in the place of OpenSSL 3, which the Redis in the jar is linked with. */
    private ProcessBuilder withoutOpenSsl(ProcessBuilder command) throws IOException {
        assumeTrue(
                System.getProperty("os.name").equals("Linux")
                        && System.getProperty("os.arch").equals("amd64"),
                "needs Linux on x86-64");
        Path libraries = Files.createDirectories(home.resolve("lib"));
        Files.createFile(libraries.resolve("libssl.so.3"));
        command.environment().put("LD_LIBRARY_PATH", libraries.toString());
        return withoutRedisOnThePath(command);
    }

    private ProcessBuilder withoutRedisOnThePath(ProcessBuilder command) throws IOException {
        Path programs = Files.createDirectories(home.resolve("bin"));
        for (String name : List.of("sh", "cat", "uname")) {
            Path program = Path.of("/bin", name);
            Files.createSymbolicLink(
                    programs.resolve(name), Files.exists(program) ? program : Path.of("/usr/bin", name));
        }
        command.environment().put("PATH", programs.toString());
        return command;
    }

    private static String refusal(ProcessBuilder command) {
        try (SluiceProcess serve = SluiceProcess.start(command)) {
            assertThat(serve.exitCode()).isEqualTo(1);
            assertThat(serve.output()).hasLineCount(1);
            return serve.output();
        }
    }

    private void offer() {
        assertThat(pcscf.post(
                                "call",
                                "offer?from=ue",
                                "application/sdp",
                                SampleSdp.at("192.0.2.1")
                                        .with("m=audio 49170 RTP/AVP 0")
                                        .bytes())
                        .status())
                .isEqualTo(201);
    }

    private ProcessHandle redis() throws IOException {
        return ProcessHandle.of(Long.parseLong(
                        Files.readString(home.resolve("data/redis.pid")).strip()))
                .orElseThrow();
    }

    /** An orphan that has ended has no command, even where no init process reaps it. */
    private static boolean hasEnded(ProcessHandle process) {
        return !process.isAlive() || process.info().command().isEmpty();
    }
}
