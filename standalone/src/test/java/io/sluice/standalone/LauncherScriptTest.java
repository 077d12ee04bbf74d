package io.sluice.standalone;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.testing.Checkout;
import io.sluice.testing.SluiceProcess;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The script {@code ./sluice} in a checkout with no jar, with stand-ins for Maven and Java. */
class LauncherScriptTest {
    @TempDir
    Path checkout;

    /** Debian's Maven ends its output with color codes and no line end, even in batch mode. */
    @Test
    void aBuildShowsItsProgressAndTheCommandThenRuns() throws IOException {
        try (SluiceProcess launcher =
                launch("echo '[INFO] Building go-codec 0.1.0   [3/11]'; echo '[INFO] Compiling'; printf '\\033[0m'")) {
            assertThat(launcher.exitCode()).as(launcher.output()).isZero();
            assertThat(launcher.output())
                    .containsSubsequence("[3/11] go-codec", "java ", "sluice.jar demo")
                    .doesNotContain("Compiling");
        }
    }

    @Test
    void aFailedBuildShowsItsErrorAndRunsNothing() throws IOException {
        try (SluiceProcess launcher = launch("echo '[ERROR] no space left'; exit 1")) {
            assertThat(launcher.exitCode()).isOne();
            assertThat(launcher.output()).contains("[ERROR] no space left").doesNotContain("sluice.jar demo");
        }
    }

    private SluiceProcess launch(String maven) throws IOException {
        Files.createDirectories(checkout.resolve("standalone/target"));
        Path bin = Files.createDirectory(checkout.resolve("bin"));
        writeScript(bin.resolve("mvn"), maven);
        writeScript(bin.resolve("java"), "echo java \"$@\"");
        Path script = Files.copy(Checkout.file("sluice"), checkout.resolve("sluice"));
        ProcessBuilder command = new ProcessBuilder("sh", script.toString(), "demo");
        command.environment().put("JAVA_HOME", checkout.toString());
        command.environment().put("PATH", bin + File.pathSeparator + System.getenv("PATH"));
        return SluiceProcess.start(command);
    }

    private static void writeScript(Path file, String commands) throws IOException {
        Files.writeString(file, "#!/bin/sh\n" + commands + "\n");
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
    }
}
