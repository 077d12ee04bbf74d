package io.sluice.system.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.testing.Checkout;
import io.sluice.testing.ProgramRunner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The Dockerfile's own Java commands, run on the image's files with only the paths changed. */
class ImageIT {
    private static final String DOCKERFILE = MonitoringFiles.text("Dockerfile");

    @Test
    void theEntryPointReadsTheShippedOptionsAndTheClassArchive() throws IOException {
        Files.copy(
                Checkout.file(found("COPY --from=build /build/(\\S+) /app/")),
                ImageFiles.JAR.resolveSibling("jvm.options"));
        java(found("RUN java (-XX:ArchiveClassesAtExit.*) \\|\\|"));
        String entryPoint = found("ENTRYPOINT \\[\"java\", (.*)]").replaceAll("[\",]", "");

        assertThat(java("-Xshare:on -Xlog:class+load -XX:+PrintCommandLineFlags " + entryPoint + " --version"))
                .contains("-XX:+ExitOnOutOfMemoryError", "io.sluice.standalone.Sluice source: shared objects file");
    }

    private static String java(String arguments) {
        ProcessBuilder command = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString());
        Stream.of(arguments.split(" "))
                .forEach(word -> command.command().add(word.replace("/app/", ImageFiles.JAR.getParent() + "/")));
        return ProgramRunner.run(command);
    }

    private static String found(String pattern) {
        return Pattern.compile(pattern)
                .matcher(DOCKERFILE)
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }
}
