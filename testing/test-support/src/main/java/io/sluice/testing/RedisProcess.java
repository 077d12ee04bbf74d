package io.sluice.testing;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import redis.embedded.core.ExecutableProvider;

/** The embedded Redis binary as a child process on loopback, for tests that kill, pause or restart it. */
public final class RedisProcess implements AutoCloseable {
    private static final Path BINARY = unpack();

    private final int port;
    private final Path directory;
    private final List<String> command = new ArrayList<>();
    private Process process;

    private RedisProcess(int port, String... options) throws IOException {
        this.port = port;
        directory = Files.createTempDirectory("sluice-redis");
        Path configuration = Files.writeString(directory.resolve("redis.conf"), String.join("\n", options));
        command.addAll(List.of(BINARY.toString(), configuration.toString(), "--bind", "127.0.0.1", "--save", ""));
        command.addAll(List.of("--port", Integer.toString(port), "--dir", directory.toString()));
        process = launch();
    }

    /** Starts Redis on a free port; each option is a line of its configuration file. */
    public static RedisProcess start(String... options) {
        return start(Ports.free(), options);
    }

    /** Starts Redis, or a Sentinel if an option is a {@code sentinel} line. */
    public static RedisProcess start(int port, String... options) {
        try {
            return new RedisProcess(port, options);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public int port() {
        return port;
    }

    public long pid() {
        return process.pid();
    }

    /** Runs a command whose words have no spaces. An array comes back as one element a line. */
    public String command(String command) {
        return RespClient.execute(port, command);
    }

    boolean isPrimary() {
        return command("ROLE").startsWith("master");
    }

    long replicasInStep() {
        return command("INFO replication")
                .lines()
                .filter(line -> line.contains("state=online"))
                .count();
    }

    public void kill() {
        process.destroyForcibly().onExit().join();
    }

    /** Starts the killed server again, on the same port and directory. */
    public void restart() {
        try {
            process = launch();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Starts the killed server again with no data, as after the loss of its disk. */
    public void restartEmpty() {
        try {
            Files.deleteIfExists(directory.resolve("appendonly.aof"));
            Files.deleteIfExists(directory.resolve("dump.rdb"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        restart();
    }

    @Override
    public void close() {
        kill();
        try (Stream<Path> files = Files.walk(directory)) {
            files.sorted(Comparator.reverseOrder())
                    .forEach(file -> file.toFile().delete());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Process launch() throws IOException {
        List<String> line = new ArrayList<>(command);
        if (Files.readAllLines(directory.resolve("redis.conf")).stream().anyMatch(l -> l.startsWith("sentinel "))) {
            line.removeAll(List.of("--save", ""));
            line.add("--sentinel");
        }
        Process started = new ProcessBuilder(line)
                .redirectErrorStream(true)
                .redirectOutput(directory.resolve("redis.log").toFile())
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(started::destroyForcibly));
        await().pollInterval(Duration.ofMillis(10))
                .atMost(Duration.ofSeconds(30))
                .ignoreExceptions()
                .until(this::listens);
        return started;
    }

    private boolean listens() throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return socket.isConnected();
        }
    }

    private static Path unpack() {
        try {
            return ExecutableProvider.newJarResourceProvider().get().toPath();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
