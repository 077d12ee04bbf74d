package io.sluice.standalone.serve;

import io.sluice.service.launch.StartupException;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import org.springframework.util.FileSystemUtils;

/** A real Redis as a child process, on a free loopback port with a random password. It ends when this process does. */
public final class EmbeddedRedis implements AutoCloseable {
    private final Path directory;
    private final boolean persistent;
    private final FileChannel lock;
    private final String password = new BigInteger(128, new SecureRandom()).toString(Character.MAX_RADIX);
    private final int port;
    private final ChildProcess process;

    private interface ProgramFinder {
        RedisExecutable find(Path directory) throws IOException;
    }

    private EmbeddedRedis(Path directory, boolean persistent, ProgramFinder programs, List<String> directives)
            throws IOException {
        this.directory = Files.createDirectories(directory).toAbsolutePath();
        this.persistent = persistent;
        lock = lock();
        LeftoverRedis.stop(this.directory);
        port = LoopbackPorts.free();
        writeConfiguration(directives);
        try (RedisExecutable program = programs.find(this.directory)) {
            process = new ChildProcess(
                    "The embedded Redis",
                    new ProcessBuilder(program.path().toString(), "redis.conf").directory(this.directory.toFile()));
            process.awaitOutput("Ready to accept connections");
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
            return new EmbeddedRedis(directory, true, RedisExecutable::find, List.of("appendonly yes"));
        } catch (IOException e) {
            throw new StartupException(
                    "Cannot start the embedded Redis in " + directory + " (sluice.data-dir): " + e, e);
        }
    }

    public static EmbeddedRedis temporary() {
        return temporary(RedisExecutable::find, List.of());
    }

    /** For the benchmark: the Redis that is installed, if there is one, with these lines added to its configuration. */
    public static EmbeddedRedis preferringInstalled(List<String> directives) {
        return temporary(RedisExecutable::findPreferringInstalled, directives);
    }

    private static EmbeddedRedis temporary(ProgramFinder programs, List<String> directives) {
        try {
            return new EmbeddedRedis(Files.createTempDirectory("sluice"), false, programs, directives);
        } catch (IOException e) {
            throw new StartupException("Cannot start the embedded Redis: " + e, e);
        }
    }

    public RedisEndpoint endpoint() {
        return new RedisEndpoint("127.0.0.1", port, password);
    }

    public Duration processorTime() {
        return process.processorTime();
    }

    @Override
    public void close() throws IOException {
        process.close();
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

    private void writeConfiguration(List<String> directives) throws IOException {
        Path file = directory.resolve("redis.conf");
        Files.deleteIfExists(file);
        Files.createFile(file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
        Files.write(
                file,
                List.of("bind 127.0.0.1", "port " + port, "requirepass " + password, "pidfile redis.pid", "save \"\""));
        Files.write(file, directives, StandardOpenOption.APPEND);
    }
}
