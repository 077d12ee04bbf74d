package io.sluice.testing;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds files and programs that tests need, and skips the test with a reason when one is absent. */
public final class Checkout {
    private Checkout() {}

    /** A path inside the checkout. */
    public static Path file(String path) {
        Path root = Path.of("").toAbsolutePath(); // Tests run in their module's directory.
        while (!Files.isDirectory(root.resolve(".mvn"))) {
            root = requireNonNull(root.getParent(), "the tests must run inside the checkout");
        }
        return root.resolve(path).normalize();
    }

    /** The text of a file inside the checkout. */
    public static String text(String path) {
        try {
            return Files.readString(file(path));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The bytes of a file of hex digits in the module's test resources. */
    public static byte[] hexResource(String name) throws IOException {
        return HexFormat.of()
                .parseHex(Files.readString(Path.of("src/test/resources", name)).replaceAll("\\s", ""));
    }

    /**
     * A path inside the reference material, which lies beside the checkout unless {@code TEST_REFERENCE_MATERIAL} names another place.
     * Call it from a test: in a static initializer, its skip would be an error.
     */
    public static Path shared(String path) {
        Path file = file(System.getenv().getOrDefault("TEST_REFERENCE_MATERIAL", "../shared"))
                .resolve(path);
        assumeTrue(Files.exists(file), () -> "needs the reference material at " + file);
        return file;
    }

    /** A program on the PATH. */
    public static Path program(String name) {
        String path = System.getenv("PATH") + File.pathSeparator + "/usr/sbin";
        Optional<Path> found = Stream.of(path.split(File.pathSeparator, -1))
                .map(directory -> Path.of(directory, name))
                .filter(Files::isExecutable)
                .findFirst();
        assumeTrue(found.isPresent(), () -> "needs " + name + " on the PATH");
        return found.orElseThrow();
    }
}
