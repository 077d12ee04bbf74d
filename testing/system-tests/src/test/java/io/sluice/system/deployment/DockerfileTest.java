package io.sluice.system.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.testing.Checkout;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What can be told of the image from its files, with no engine to build it. */
class DockerfileTest {
    private final List<String> ignored = Checkout.text(".dockerignore")
            .lines()
            .filter(line -> !line.startsWith("#"))
            .toList();

    @Test
    void theBuildContextHasEveryModule() {
        Stream<String> modules = Pattern.compile("<module>(.*)</module>")
                .matcher(Checkout.text("pom.xml"))
                .results()
                .map(module -> module.group(1));

        assertThat(modules.flatMap(module -> Stream.of(module + "/pom.xml", module + "/src/main/java")))
                .isNotEmpty()
                .noneMatch(this::isLeftOut);
        assertThat(List.of("pom.xml", ".mvn/jvm.config")).noneMatch(this::isLeftOut);
    }

    @Test
    void theBuildContextHasNoDataAndNoEarlierBuild() {
        assertThat(List.of(
                        "data/appendonly.aof",
                        ".git/config",
                        "standalone/target/sluice.jar",
                        "testing/test-support/target"))
                .allMatch(this::isLeftOut);
    }

    @Test
    void theImagesUserOwnsTheDataDirectoryOfServe() {
        assertThat(Checkout.text("Dockerfile"))
                .containsPattern("(?s)WORKDIR (/\\w+)\n.*\nRUN install -d -o (\\d+) [^\n]* \\1/data\nUSER \\2:");
    }

    /** As the classic builder reads the patterns: it does not enter a directory that one of them matches. */
    private boolean isLeftOut(String file) {
        return Stream.iterate(Path.of(file), Objects::nonNull, Path::getParent)
                .anyMatch(path -> ignored.stream()
                        .anyMatch(pattern -> FileSystems.getDefault()
                                .getPathMatcher("glob:" + pattern)
                                .matches(path)));
    }
}
