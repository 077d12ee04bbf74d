package io.sluice.system.harness;

import static io.sluice.testing.Polling.awaiting;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.sluice.testing.Checkout;
import io.sluice.testing.ProgramRunner;
import io.sluice.testing.SluiceProcess;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;

/** An earlier release, built from this repository's history. */
public enum Release {
    V0_1_0("bdebc393357a6a84452d394ea4f123dcee78a406"),
    V0_2_0("4070b94f851840962102ba2ebacaa93402d01592");

    public static final Release LAST = V0_2_0;

    private final String commit;

    Release(String commit) {
        this.commit = commit;
    }

    public Path jar() throws IOException {
        return build().resolve("standalone/target/sluice.jar");
    }

    /** Its files, under {@code target}. Skips the test if the history lacks the commit. */
    public Path build() throws IOException {
        Path directory =
                Files.createDirectories(Path.of("target", "released", commit).toAbsolutePath());
        Path built = directory.resolve("built");
        // Tests run in two processes.
        try (FileChannel lock =
                FileChannel.open(directory.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            lock.lock();
            if (!Files.exists(built)) {
                extract(directory);
                runMaven(directory);
                Files.createFile(built);
            }
        }
        return directory;
    }

    private void extract(Path directory) {
        Path sources = directory.resolve("sources.tar");
        ProcessBuilder archive =
                new ProcessBuilder(Checkout.program("git").toString(), "archive", "--output=" + sources, commit);
        try (SluiceProcess git =
                SluiceProcess.start(archive.directory(Checkout.file(".").toFile()))) {
            assumeTrue(
                    git.exitCode() == 0,
                    () -> "needs the commit " + commit + ", which a shallow clone lacks: " + git.output());
        }
        ProgramRunner.run("tar", "-xf", sources.toString(), "-C", directory.toString());
    }

    private static void runMaven(Path directory) {
        ProcessBuilder build = new ProcessBuilder(
                Checkout.program("mvn").toString(),
                "-q",
                "-B",
                "-Dquick",
                "-Dmaven.test.skip",
                "-pl",
                "standalone",
                "-am",
                "package");
        // The build that runs this test has set it to its own checkout.
        build.environment().remove("MAVEN_PROJECTBASEDIR");
        try (SluiceProcess maven = SluiceProcess.start(build.directory(directory.toFile()))) {
            awaiting()
                    .atMost(Duration.ofMinutes(10))
                    .until(() -> !maven.handle().isAlive());
            assertThat(maven.exitCode()).withFailMessage(maven::output).isZero();
        }
    }
}
