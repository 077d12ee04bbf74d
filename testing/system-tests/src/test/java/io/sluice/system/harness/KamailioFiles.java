package io.sluice.system.harness;

import io.sluice.testing.Checkout;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** The example configuration of Kamailio. */
public final class KamailioFiles {
    private KamailioFiles() {}

    /** Copies the files that the directory does not have yet, and returns one that runs them with timers for a busy machine. */
    public static Path copyTo(Path directory) throws IOException {
        copy(Checkout.file("examples/kamailio"), directory, "*.cfg");
        copy(Path.of("src/test/resources/kamailio"), directory, "patient.cfg");
        return directory.resolve("patient.cfg");
    }

    public static void copy(Path from, Path to, String glob) throws IOException {
        try (DirectoryStream<Path> files = Files.newDirectoryStream(from, glob)) {
            for (Path file : files) {
                if (!Files.exists(to.resolve(file.getFileName()))) {
                    Files.copy(file, to.resolve(file.getFileName()));
                }
            }
        }
    }
}
