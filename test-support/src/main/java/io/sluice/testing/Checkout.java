package io.sluice.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds files and programs that tests need, and skips the test with a reason when one is absent. */
public final class Checkout {
    private Checkout() {}

    /** A path inside the checkout. Tests run in their module's directory. */
    public static Path file(String path) {
        return Path.of("..", path).toAbsolutePath().normalize();
    }

    /** A path inside the reference material, which lies beside the checkout. */
    public static Path shared(String path) {
        Path file = file("../shared").resolve(path);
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
