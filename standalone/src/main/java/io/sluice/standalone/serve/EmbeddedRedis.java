package io.sluice.standalone.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.service.launch.StartupException;
import java.io.BufferedReader;
import java.io.IOException;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.slf4j.LoggerFactory;
import org.springframework.util.FileSystemUtils;

/** A real Redis as a child process, on a free loopback port with a random password. It ends when this process does. */
public final class EmbeddedRedis implements AutoCloseable {
    /**
     * A shell script that runs Redis until the script's standard input closes, which happens even if Sluice is killed.
     * Redis then syncs its log and exits.
     */
    private static final String SUPERVISOR = """
            trap '' INT TERM HUP
            exec 3<&0
            "$0" redis.conf &
            redis=$!
            (cat <&3; kill "$redis") >/dev/null 2>&1 &
            wait "$redis"
            """;

    /**
     * Runs the supervisor in a process session of its own, where {@code setsid} exists. Ctrl-C then does not stop Redis
     * before Sluice has finished, and the supervisor outlives a kill of Sluice's process group, and stops Redis.
     */
    private static final String IN_OWN_SESSION = "exec $(command -v setsid) sh -c \"$0\" \"$1\"";

    private static final Duration EXIT_TIMEOUT = Duration.ofSeconds(30);

    private final Path directory;
    private final boolean persistent;
    private final FileChannel lock;
    private final String password = new BigInteger(128, new SecureRandom()).toString(Character.MAX_RADIX);
    private final int port;
    private final Process supervisor;

    private EmbeddedRedis(Path directory, boolean persistent) throws IOException {
        this.directory = Files.createDirectories(directory).toAbsolutePath();
        this.persistent = persistent;
        lock = lock();
        LeftoverRedis.stop(this.directory);
        port = freePort();
        writeConfiguration();
        try (RedisExecutable program = RedisExecutable.find(this.directory)) {
            supervisor = new ProcessBuilder(
                            "sh",
                            "-c",
                            IN_OWN_SESSION,
                            SUPERVISOR,
                            program.path().toString())
                    .directory(this.directory.toFile())
                    .redirectErrorStream(true)
                    .start();
            awaitReady();
        } catch (StartupException e) {
            release();
            throw e;
        }
    }

    /**
     * Starts a Redis that appends each write to a log in the directory before answering, and syncs the log each second.
     */
    public static EmbeddedRedis persistent(Path directory) {
        try {
            return new EmbeddedRedis(directory, true);
        } catch (IOException e) {
            throw new StartupException(
                    "Cannot start the embedded Redis in " + directory + " (sluice.data-dir): " + e, e);
        }
    }

    public static EmbeddedRedis temporary() {
        try {
            return new EmbeddedRedis(Files.createTempDirectory("sluice"), false);
        } catch (IOException e) {
            throw new StartupException("Cannot start the embedded Redis: " + e, e);
        }
    }

    /** A loopback port that nothing listens on now. */
    public static int freePort() {
        try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return probe.getLocalPort();
        } catch (IOException e) {
            throw new StartupException("There is no free port on loopback: " + e.getMessage(), e);
        }
    }

    /** The Spring settings for connecting to this Redis. */
    public Map<String, Object> settings() {
        return new RedisEndpoint("127.0.0.1", port, password).settings();
    }

    @Override
    public void close() throws IOException {
        supervisor.getOutputStream().close();
        supervisor
                .onExit()
                .completeOnTimeout(supervisor, EXIT_TIMEOUT.toSeconds(), TimeUnit.SECONDS)
                .join();
        release();
    }

    private void release() throws IOException {
        lock.close();
        if (!persistent) {
            FileSystemUtils.deleteRecursively(directory);
        }
    }

    private FileChannel lock() throws IOException {
        FileChannel file =
                FileChannel.open(directory.resolve("sluice.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (file.tryLock() == null) {
            file.close();
            throw new StartupException("Another Sluice is using " + directory + " (sluice.data-dir).");
        }
        return file;
    }

    private void writeConfiguration() throws IOException {
        Path file = directory.resolve("redis.conf");
        Files.deleteIfExists(file);
        Files.createFile(file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
        Files.write(
                file,
                List.of(
                        "bind 127.0.0.1",
                        "port " + port,
                        "requirepass " + password,
                        "pidfile redis.pid",
                        "save \"\"",
                        "appendonly " + (persistent ? "yes" : "no")));
    }

    private void awaitReady() throws IOException {
        BufferedReader log = supervisor.inputReader(UTF_8);
        String last = "it wrote nothing";
        for (String line = log.readLine(); line != null; line = log.readLine()) {
            if (line.contains("Ready to accept connections")) {
                Thread drain = new Thread(
                        () -> log.lines().forEach(LoggerFactory.getLogger(EmbeddedRedis.class)::debug),
                        "sluice-redis-log");
                drain.setDaemon(true);
                drain.start();
                return;
            }
            last = line;
        }
        close();
        throw new StartupException("The embedded Redis did not start: " + last);
    }
}
