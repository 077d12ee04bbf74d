package io.sluice.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.testing.Checkout;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The manual names only what exists. */
class DocumentationTest {
    private static final Pattern TEST = Pattern.compile("`(\\w+)#(\\w+)`");
    private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)(?:#([^)]+))?\\)");
    private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.+)$");

    /** Maven selects a test by name only if it is a test method of a concrete, top-level class. */
    @Test
    void everyTestInTheConformanceTableCanBeRunByItsName() throws IOException {
        List<Path> sources = files(".java")
                .filter(file -> file.toString().contains("/src/test/"))
                .toList();
        List<MatchResult> named = TEST.matcher(read(Checkout.file("docs/conformance.md")))
                .results()
                .toList();

        assertThat(named).hasSizeGreaterThan(100).allSatisfy(test -> {
            String type = test.group(1);
            List<Path> found = sources.stream()
                    .filter(file -> file.endsWith(type + ".java"))
                    .toList();
            assertThat(type).as("a name that Surefire or Failsafe picks up").matches("\\w+(Test|IT)");
            assertThat(found).as("the sources of " + type).hasSize(1);

            String source = read(found.get(0));
            assertThat(source)
                    .withFailMessage("%s is not a concrete, top-level class", type)
                    .containsPattern("(?m)^(public |final )*class " + type + "\\b");
            assertThat(source)
                    .withFailMessage("%s is not a test method of that class itself", test.group())
                    .containsPattern(testMethod(test.group(2)));
        });
    }

    /** A test annotation and the next method, both indented as members of a top-level class. */
    private static String testMethod(String name) {
        return "(?m)^ {4}@(Test|ParameterizedTest)\\b.*\\n(?: {4}[@ }].*\\n)* {4}void " + name + "\\(";
    }

    @Test
    void everyLinkLeadsToAFileAndToItsHeading() throws IOException {
        assertThat(files(".md"))
                .isNotEmpty()
                .allSatisfy(page -> LINK.matcher(read(page)).results().forEach(link -> {
                    Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                    assertThat(target).as(page + " " + link.group()).exists();
                    if (link.group(2) != null) {
                        assertThat(anchors(target))
                                .as(page + " " + link.group())
                                .contains(link.group(2));
                    }
                }));
    }

    /** The headings' anchors, as GitHub makes them. */
    private static List<String> anchors(Path page) {
        return HEADING.matcher(read(page))
                .results()
                .map(heading -> heading.group(1)
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\w -]", "")
                        .replace(' ', '-'))
                .toList();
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
