package io.sluice.system.harness;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.sluice.testing.Checkout;
import io.sluice.testing.ProgramRunner;
import io.sluice.testing.SluiceProcess;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;

/**
 * The files of the image, made by the Dockerfile's own commands with only the paths changed: the jar's layers, the Java
 * options and the class archive. A service starts from them in about half the time that it takes from the jar.
 */
public final class ImageFiles {
    /** Stands for the root of the image's file system. */
    private static final Path ROOT = Path.of("target", "image").toAbsolutePath();

    private static final String DOCKERFILE = Checkout.text("Dockerfile");
    private static final Pattern ABSOLUTE_PATH = Pattern.compile("(?<=^|[=@])/");

    static {
        // Several test processes share the files. The first to come after a build of the jar makes them.
        Path madeFrom = ROOT.resolve("made-from");
        try (FileChannel lock = FileChannel.open(ROOT.resolveSibling("image.lock"), CREATE, WRITE)) {
            lock.lock();
            String sources = Files.getLastModifiedTime(SluiceProcess.JAR) + "\n" + DOCKERFILE;
            if (!Files.exists(madeFrom) || !Files.readString(madeFrom).equals(sources)) {
                assemble();
                Files.writeString(madeFrom, sources);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private ImageFiles() {}

    /** As {@link SluiceProcess#command}, with the image's jar and class archive. */
    public static ProcessBuilder command(List<String> arguments) {
        ProcessBuilder command =
                SluiceProcess.command(Path.of(localize(found("ENTRYPOINT .*\"-jar\", \"(.*)\""))), arguments);
        command.command().add(1, localize(found("ENTRYPOINT .*\"(-XX:SharedArchiveFile=[^\"]*)\"")));
        return command;
    }

    /** Runs the entry point to its end, with more Java options and a command, and returns its output. */
    public static String runEntryPoint(String javaOptions, String command) {
        String entryPoint = found("ENTRYPOINT \\[\"java\", (.*)]").replaceAll("[\",]", "");
        return java(javaOptions + " " + entryPoint + " " + command, ROOT);
    }

    private static void assemble() throws IOException {
        FileSystemUtils.deleteRecursively(ROOT);
        java(found("RUN java (-Djarmode.*)"), Checkout.file("."));
        Path workdir = Path.of(localize(found("(?s).*WORKDIR (\\S+)")));
        for (String layer : foundAll("COPY --from=build (\\S+) \\./")) {
            FileSystemUtils.copyRecursively(Path.of(localize(layer)), workdir);
        }
        Path options = Checkout.file(found("COPY --from=build /build/(\\S+) /app/"));
        Files.copy(options, Path.of(localize("/app")).resolve(options.getFileName()));
        java(found("RUN java (-XX:ArchiveClassesAtExit.*) \\|\\|"), workdir);
    }

    private static String java(String arguments, Path directory) {
        ProcessBuilder command = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString());
        Stream.of(arguments.split(" ")).map(ImageFiles::localize).forEach(command.command()::add);
        return ProgramRunner.run(command.directory(directory.toFile()));
    }

    private static String localize(String word) {
        return ABSOLUTE_PATH.matcher(word).replaceFirst(Matcher.quoteReplacement(ROOT + "/"));
    }

    private static String found(String pattern) {
        return foundAll(pattern).get(0);
    }

    private static List<String> foundAll(String pattern) {
        return Pattern.compile(pattern)
                .matcher(DOCKERFILE)
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
