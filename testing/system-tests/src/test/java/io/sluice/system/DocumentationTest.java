package io.sluice.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.testing.Checkout;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The manual names only what exists. */
class DocumentationTest {
    private static final Pattern TEST = Pattern.compile("`(\\w+)#(\\w+)`");
    private static final Pattern LINK = Pattern.compile("]\\((?!https?:|#)([^)#]+)[^)]*\\)");

    @Test
    void everyTestInTheConformanceTableExists() throws IOException {
        List<Path> sources = files(".java")
                .filter(file -> file.toString().contains("/src/test/"))
                .toList();
        List<MatchResult> named = TEST.matcher(read(Checkout.file("docs/conformance.md")))
                .results()
                .toList();

        assertThat(named)
                .hasSizeGreaterThan(100)
                .allSatisfy(test -> assertThat(sources.stream()
                                .filter(file -> file.endsWith(test.group(1) + ".java"))
                                .anyMatch(file -> Pattern.compile("\\n +void " + test.group(2) + "\\(")
                                        .matcher(read(file))
                                        .find()))
                        .as(test.group())
                        .isTrue());
    }

    @Test
    void everyLinkLeadsToAFile() throws IOException {
        assertThat(files(".md"))
                .isNotEmpty()
                .allSatisfy(page -> LINK.matcher(read(page))
                        .results()
                        .forEach(link -> assertThat(page.resolveSibling(link.group(1)))
                                .as(page + " " + link.group())
                                .exists()));
    }

    private static Stream<Path> files(String suffix) throws IOException {
        Path root = Checkout.file(".");
        try (Stream<Path> all = Files.walk(root)) {
            return all
                    .filter(file -> file.toString().endsWith(suffix)
                            && !root.relativize(file).toString().contains("target/"))
                    .toList()
                    .stream();
        }
    }

    private static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
