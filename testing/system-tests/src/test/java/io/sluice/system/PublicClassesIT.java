package io.sluice.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.system.harness.Release;
import io.sluice.testing.Checkout;
import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.config.Options;
import japicmp.model.JApiClass;
import japicmp.output.stdout.StdoutOutputGenerator;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A program written against the last release of a library still compiles and links. */
class PublicClassesIT {

    @ParameterizedTest
    @ValueSource(strings = {"go-codec", "ggsn-emulator"})
    void areCompatibleWithTheLastRelease(String module) throws IOException {
        List<JApiClass> classes = compare(Release.LAST.build().resolve(module), Checkout.file(module));

        assertThat(classes)
                .hasSizeGreaterThan(10)
                .withFailMessage(() -> describe(classes))
                .allMatch(type -> type.isBinaryCompatible() && type.isSourceCompatible());
    }

    /** The second release added public methods, so going back from it must be found incompatible. */
    @Test
    void aRemovalIsFound() throws IOException {
        assertThat(compare(
                        Release.V0_2_0.build().resolve("ggsn-emulator"),
                        Release.V0_1_0.build().resolve("ggsn-emulator")))
                .anyMatch(type -> !type.isBinaryCompatible());
    }

    private static List<JApiClass> compare(Path oldModule, Path newModule) throws IOException {
        JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
        options.getClassPathEntries()
                .addAll(List.of(System.getProperty("java.class.path").split(File.pathSeparator)));
        return new JarArchiveComparator(options).compare(jar(oldModule), jar(newModule));
    }

    /** The newest, since a checkout may still have the jar of an earlier version. */
    private static JApiCmpArchive jar(Path module) throws IOException {
        try (Stream<Path> files = Files.list(module.resolve("target"))) {
            File jar = files.map(Path::toFile)
                    .filter(file -> file.getName().endsWith(".jar"))
                    .max(Comparator.comparing(File::lastModified))
                    .orElseThrow();
            return new JApiCmpArchive(jar, jar.getName());
        }
    }

    private static String describe(List<JApiClass> classes) {
        Options options = Options.newDefault();
        options.setOutputOnlyModifications(true);
        return new StdoutOutputGenerator(options, new ArrayList<>(classes)).generate();
    }
}
