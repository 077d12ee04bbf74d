package io.sluice.standalone;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.sluice.testing.Checkout;
import io.sluice.testing.SluiceProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code sluice demo --packets} from the jar. */
class PacketDemoIT {
    private static final List<String> AS_NOBODY =
            List.of("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups");

    @Test
    void itPrintsThePacketsThatWereCountedAtEachStep() {
        assumeTrue(succeeds(List.of("unshare", "--net", "true")), "needs the right to make network namespaces");

        assertThat(demo(List.of(), SluiceProcess.JAR))
                .doesNotContain("Marking is unavailable")
                .containsSubsequence("With a plain router: ", "With Sluice, which admits 20: ");
    }

    @Test
    void itRunsWithoutRoot(@TempDir Path directory) throws IOException {
        List<String> user = System.getProperty("user.name").equals("root") ? AS_NOBODY : List.of();
        assumeTrue(
                succeeds(Stream.concat(user.stream(), Stream.of("unshare", "--net", "--map-root-user", "true"))
                        .toList()),
                "needs user namespaces");
        Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("rwxr-xr-x"));

        assertThat(demo(user, Files.copy(SluiceProcess.JAR, directory.resolve("sluice.jar"))))
                .contains("Marking is unavailable");
    }

    @Test
    void itRefusesTheOptionsOfTheOtherDemo() {
        CommandResult demo = CommandResult.run("demo", "--packets", "--repeat");

        assertThat(demo.exitCode()).isOne();
        assertThat(demo.err()).isEqualToIgnoringNewLines("--packets takes settings, but not --repeat.");
    }

    private static String demo(List<String> launcher, Path jar) {
        ProcessBuilder command = SluiceProcess.command(
                        jar, List.of("demo", "--packets", "--spring.data.redis.timeout=30s"))
                .directory(requireNonNull(jar.getParent()).toFile());
        command.command().addAll(0, launcher);
        try (SluiceProcess demo = SluiceProcess.start(command)) {
            assertThat(demo.exitCode()).as(demo.output()).isZero();
            return assertThat(demo.output())
                    .containsSubsequence(
                            "With no bearer: 0 of 50 packets arrived uplink, 0 of 50 downlink",
                            "DEC authorize",
                            "While it rings: 0 of 50 packets arrived uplink, 0 of 50 downlink",
                            "0 passed, 100 gated, 0 policed",
                            "After the answer: 50 of 50 packets arrived uplink, 50 of 50 downlink",
                            "100 passed, 0 gated, 0 policed",
                            "On hold: 0 of 50 packets arrived uplink, 0 of 50 downlink",
                            "After the hold: 50 of 50 packets arrived uplink, 50 of 50 downlink",
                            "After BYE: 0 of 50 packets arrived uplink, 0 of 50 downlink",
                            "DRQ")
                    .containsPattern("floods: \\d{2,3} of 2000")
                    .actual();
        }
    }

    private static boolean succeeds(List<String> command) {
        Stream.of("unshare", "setpriv", "ip", "nft").forEach(Checkout::program);
        try (SluiceProcess trial = SluiceProcess.start(new ProcessBuilder(command))) {
            return trial.exitCode() == 0;
        }
    }
}
