package io.sluice.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** A real Sluice process, run from a packaged jar; for tests named {@code *IT}, which run after packaging. */
public final class SluiceProcess implements AutoCloseable {
    public static final Path JAR = Checkout.file("standalone/target/sluice.jar");
    private static final Duration TIMEOUT = Duration.ofMinutes(3);

    private final Process process;
    private final Path log;

    private SluiceProcess(ProcessBuilder builder) throws IOException {
        log = Files.createTempFile(
                Files.createDirectories(Path.of("target", "process-logs").toAbsolutePath()), "sluice", ".log");
        process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
        Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
    }

    /** The command line for a jar, with a small heap and a quick start. Its environment and directory can be changed. */
    public static ProcessBuilder command(Path jar, List<String> arguments) {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        List<String> line = new ArrayList<>(
                List.of(java, "-Xmx256m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-jar", jar.toString()));
        line.addAll(arguments);
        return new ProcessBuilder(line);
    }

    public static SluiceProcess start(List<String> arguments) {
        return start(command(JAR, arguments));
    }

    public static SluiceProcess start(ProcessBuilder builder) {
        try {
            return new SluiceProcess(builder);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Waits until {@code serve}, {@code adapter} or {@code pdf} has started. */
    public SluiceProcess ready() {
        return awaitOutput("Sluice is ready.");
    }

    public SluiceProcess awaitOutput(String text) {
        await().atMost(TIMEOUT).until(() -> !process.isAlive() || output().contains(text));
        assertThat(output()).contains(text);
        return this;
    }

    /** Writes to the process's standard input. */
    public void type(String text) throws IOException {
        process.getOutputStream().write(text.getBytes(UTF_8));
        process.getOutputStream().flush();
    }

    /** Waits for the process to end. */
    public int exitCode() {
        Polling.awaiting().atMost(TIMEOUT).until(() -> !process.isAlive());
        return process.exitValue();
    }

    /** Standard output and error so far. */
    public String output() {
        try {
            return new String(Files.readAllBytes(log), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public ProcessHandle handle() {
        return process.toHandle();
    }

    /** SIGTERM, and waits for the graceful end. */
    public void stop() {
        process.destroy();
        exitCode();
    }

    /** SIGKILL. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
