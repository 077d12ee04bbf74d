package io.sluice.system.harness;

import io.sluice.testing.ProgramRunner;
import io.sluice.testing.SluiceProcess;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.springframework.util.FileSystemUtils;

/** The jar, extracted as in the image and with a class archive. A service starts from it in about half the time. */
public final class ExtractedJar {

    private static final Path DIRECTORY = Path.of("target", "extracted").toAbsolutePath();
    private static final Path JAR = DIRECTORY.resolve("sluice.jar");
    private static final Path ARCHIVE = DIRECTORY.resolve("sluice.jsa");

    static {
        // Several test processes share the files. The first to come after a build of the jar makes them.
        try (FileChannel lock = FileChannel.open(
                DIRECTORY.resolveSibling("extracted.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            lock.lock();
            if (ARCHIVE.toFile().lastModified() < SluiceProcess.JAR.toFile().lastModified()) {
                FileSystemUtils.deleteRecursively(DIRECTORY);
                ProgramRunner.run(java(
                        "-Djarmode=tools",
                        SluiceProcess.JAR,
                        List.of("extract", "--destination", DIRECTORY.toString())));
                ProgramRunner.run(java("-XX:ArchiveClassesAtExit=" + ARCHIVE, JAR, List.of("check")));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private ExtractedJar() {}

    /** As {@link SluiceProcess#command}. */
    public static ProcessBuilder command(List<String> arguments) {
        return java("-XX:SharedArchiveFile=" + ARCHIVE, JAR, arguments);
    }

    private static ProcessBuilder java(String option, Path jar, List<String> arguments) {
        ProcessBuilder command = SluiceProcess.command(jar, arguments);
        command.command().add(1, option);
        return command;
    }
}
