package io.sluice.system.faults;

import static io.sluice.testing.Polling.awaiting;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.sluice.testing.Checkout;
import io.sluice.testing.ProgramRunner;
import io.sluice.testing.SluiceProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** The jar of the last release, built from this repository's history. */
final class ReleasedJar {
    /** Release 0.1.0. */
    private static final String COMMIT = "bdebc393357a6a84452d394ea4f123dcee78a406";

    private ReleasedJar() {}

    /** Builds it under {@code target}, unless it is there already. Skips the test if the history lacks the commit. */
    static Path build() throws IOException {
        Path directory =
                Files.createDirectories(Path.of("target", "released", COMMIT).toAbsolutePath());
        Path jar = directory.resolve("sluice.jar");
        if (Files.exists(jar)) {
            return jar;
        }
        Path sources = directory.resolve("sources.tar");
        ProcessBuilder archive =
                new ProcessBuilder(Checkout.program("git").toString(), "archive", "--output=" + sources, COMMIT);
        try (SluiceProcess git =
                SluiceProcess.start(archive.directory(Checkout.file(".").toFile()))) {
            assumeTrue(
                    git.exitCode() == 0,
                    () -> "needs the commit " + COMMIT + ", which a shallow clone lacks: " + git.output());
        }
        ProgramRunner.run("tar", "-xf", sources.toString(), "-C", directory.toString());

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
        return Files.move(directory.resolve("standalone/target/sluice.jar"), jar);
    }
}
