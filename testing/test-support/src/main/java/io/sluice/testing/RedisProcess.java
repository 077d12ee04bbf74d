package io.sluice.testing;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;

/** Redis or a Sentinel as a child process, for tests that kill, pause or restart it. */
public final class RedisProcess implements AutoCloseable {
    private final TestHost host;
    private final int port;

    /** Without TLS, for {@link #command}. */
    private final int plainPort;

    private final List<String> login;
    private final Path directory;
    private final List<String> command = new ArrayList<>();
    private Process process;

    private RedisProcess(RedisSetup setup, int port, String... options) throws IOException {
        Path binary = setup.binary().path();
        RedisSecurity security = setup.security();
        this.port = port;
        host = setup.hosts().get();
        plainPort = security == null ? port : Ports.free();
        login = security == null ? List.of() : List.of("AUTH " + RedisSecurity.ADMIN_PASSWORD);
        directory = Files.createTempDirectory("sluice-redis");

        boolean sentinel = Stream.of(options).anyMatch(option -> option.startsWith("sentinel "));
        List<String> lines = new ArrayList<>(sentinel ? List.of() : List.of("save \"\"", "repl-diskless-sync-delay 0"));
        lines.addAll(List.of(options));
        if (security != null) {
            lines.addAll(security.options(port, sentinel));
        }
        Path configuration = Files.write(directory.resolve("redis.conf"), lines);
        command.addAll(List.of(
                binary.toString(), configuration.toString(), "--bind", host.address(), "--protected-mode", "no"));
        command.addAll(List.of("--port", Integer.toString(plainPort), "--dir", directory.toString()));
        if (sentinel) {
            command.add("--sentinel");
        }
        process = launch();
    }

    /** Starts the embedded Redis on a free port of loopback; each option is a line of its configuration file. */
    public static RedisProcess start(String... options) {
        return start(Ports.free(), options);
    }

    public static RedisProcess start(int port, String... options) {
        return start(RedisSetup.of(RedisBinary.EMBEDDED), port, options);
    }

    /** Starts Redis, or a Sentinel if an option is a {@code sentinel} line. */
    public static RedisProcess start(RedisSetup setup, String... options) {
        return start(setup, Ports.free(), options);
    }

    static RedisProcess start(RedisSetup setup, int port, String... options) {
        try {
            return new RedisProcess(setup, port, options);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public TestHost host() {
        return host;
    }

    public int port() {
        return port;
    }

    /** Such as {@code 127.0.0.1:6379}. */
    public String address() {
        return host.address() + ":" + port;
    }

    /** The address as Redis commands take it, such as {@code 127.0.0.1 6379}. */
    public String hostAndPort() {
        return host.address() + " " + port;
    }

    /** The address as {@code redis-cli} takes it. */
    public String cliOptions() {
        return "-h " + host.address() + " -p " + port;
    }

    public Path directory() {
        return directory;
    }

    public long pid() {
        return process.pid();
    }

    /** Runs a command, written as for {@code redis-cli}. An array comes back as one element a line. */
    public String command(String command) {
        return RespClient.execute(
                host.address(),
                plainPort,
                Stream.concat(login.stream(), Stream.of(command)).toList());
    }

    /** The first number on a line of INFO, such as {@code used_memory} or {@code cmdstat_wait}; 0 if there is none. */
    public long statistic(String name) {
        Matcher line = Pattern.compile("(?m)^" + name + ":\\D*(\\d+)").matcher(command("INFO everything"));
        return line.find() ? Long.parseLong(line.group(1)) : 0;
    }

    /** Asks again if the connection breaks, because a Sentinel cuts off a server's clients when it changes its role. */
    public boolean isPrimary() {
        try {
            return command("ROLE").startsWith("master");
        } catch (UncheckedIOException cutOff) {
            return command("ROLE").startsWith("master");
        }
    }

    public long replicasInStep() {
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

    /** Starts the killed embedded server again with no data, as after the loss of its disk. */
    public void restartEmpty() {
        try {
            Files.deleteIfExists(directory.resolve("appendonly.aof"));
            FileSystemUtils.deleteRecursively(directory.resolve("appendonlydir")); // Redis 7 and later
            Files.deleteIfExists(directory.resolve("dump.rdb"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        restart();
    }

    /** It may be called twice, as when a test class is skipped for its second binary. */
    @Override
    public void close() {
        kill();
        FileSystemUtils.deleteRecursively(directory.toFile());
    }

    private Process launch() throws IOException {
        Process started = new ProcessBuilder(host.command(command))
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
        try (Socket socket = new Socket(host.address(), plainPort)) {
            return socket.isConnected();
        }
    }
}
