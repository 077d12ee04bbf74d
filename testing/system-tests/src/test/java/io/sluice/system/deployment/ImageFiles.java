package io.sluice.system.deployment;

import io.sluice.testing.Checkout;
import io.sluice.testing.ProgramRunner;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;

/** The files of the image: the jar taken apart, and its layers put together, as the Dockerfile says. */
final class ImageFiles {
    static final Path JAR = assemble();

    private ImageFiles() {}

    private static Path assemble() {
        String dockerfile = MonitoringFiles.text("Dockerfile");
        Path root = Path.of("target", "image" + System.getProperty("fork", "")).toAbsolutePath();
        try {
            FileSystemUtils.deleteRecursively(root);
            String extraction = found(dockerfile, "RUN java (.*)").get(0);
            ProcessBuilder command = new ProcessBuilder(
                    Path.of(System.getProperty("java.home"), "bin", "java").toString());
            Stream.of(extraction.split(" "))
                    .forEach(word -> command.command().add(word.startsWith("/") ? root + word : word));
            ProgramRunner.run(command.directory(Checkout.file(".").toFile()));
            Path workdir =
                    Path.of(root + found(dockerfile, "(?s).*WORKDIR (\\S+)").get(0));
            for (String layer : found(dockerfile, "COPY --from=build (\\S+) \\./")) {
                FileSystemUtils.copyRecursively(Path.of(root + layer), workdir);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Path.of(
                root + found(dockerfile, "ENTRYPOINT .*\"-jar\", \"(.*)\"").get(0));
    }

    private static List<String> found(String text, String pattern) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
