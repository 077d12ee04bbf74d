package io.sluice.standalone.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.service.launch.StartupException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;
import redis.embedded.core.ExecutableProvider;

/**
 * A Redis server program that runs on this machine: the one in the jar, or else one on the PATH. Closing it deletes the
 * copy unpacked from the jar, which a Redis that has started no longer needs.
 */
record RedisExecutable(Path path, boolean unpacked) implements AutoCloseable {
    private static final List<String> NAMES = List.of("redis-server", "valkey-server");
    private static final Pattern VERSION = Pattern.compile(" v=(\\d{1,4})\\.(\\d{1,2})");
    private static final int REDIS_6_2 = 602;
    private static final int REDIS_7_0 = 700;

    /** Finds a program that can read what an earlier Redis left in the directory. */
    static RedisExecutable find(Path directory) throws IOException {
        // Redis 7 moves its log into this directory. Redis 6 would not see it there, and would start empty.
        int least = Files.exists(directory.resolve("appendonlydir")) ? REDIS_7_0 : REDIS_6_2;
        Optional<Path> inJar = unpack();

        if (inJar.isPresent()) {
            RedisExecutable embedded = new RedisExecutable(inJar.get(), true);
            if (version(embedded.path()) >= least) {
                return embedded;
            }
            embedded.close();
        }
        Optional<RedisExecutable> installed = onPath(least);
        if (installed.isPresent()) {
            return installed.get();
        }
        String reason = "The Redis inside Sluice does not run on this machine:";
        if (least == REDIS_7_0) {
            reason = directory + " was written by Redis 7 or later:";
        } else if (!runsTemporaryFiles()) {
            reason = "The Redis inside Sluice cannot run from " + System.getProperty("java.io.tmpdir")
                    + ", which is mounted noexec: give Java another directory with -Djava.io.tmpdir, or";
        }
        throw new StartupException(reason + " install Redis " + (least == REDIS_7_0 ? "7" : "6.2")
                + " or later, or Valkey, so that redis-server or valkey-server is on the PATH.");
    }

    private static boolean runsTemporaryFiles() throws IOException {
        Path trial = Files.createTempFile("sluice", "");
        try {
            return trial.toFile().setExecutable(true) && Files.isExecutable(trial);
        } finally {
            Files.delete(trial);
        }
    }

    static RedisExecutable findPreferringInstalled(Path directory) throws IOException {
        Optional<RedisExecutable> installed = onPath(REDIS_6_2);
        return installed.isPresent() ? installed.get() : find(directory);
    }

    private static Optional<RedisExecutable> onPath(int leastVersion) {
        String[] directories =
                Objects.requireNonNullElse(System.getenv("PATH"), "").split(File.pathSeparator, -1);
        return NAMES.stream()
                .flatMap(name -> Stream.of(directories)
                        .filter(directory -> !directory.isEmpty())
                        .map(directory -> Path.of(directory, name).toAbsolutePath()))
                .filter(file -> Files.isExecutable(file) && version(file) >= leastVersion)
                .findFirst()
                .map(file -> new RedisExecutable(file, false));
    }

    @Override
    public void close() throws IOException {
        if (unpacked) {
            FileSystemUtils.deleteRecursively(path.getParent());
        }
    }

    private static Optional<Path> unpack() throws IOException {
        Path directory = Files.createTempDirectory("sluice-redis");
        try {
            return Optional.of(ExecutableProvider.newJarResourceProvider(directory.toFile())
                    .get()
                    .toPath());
        } catch (IOException | RuntimeException noneForThisPlatform) {
            FileSystemUtils.deleteRecursively(directory);
            return Optional.empty();
        }
    }

    /** 602 for 6.2; 0 if the program does not run. */
    private static int version(Path program) {
        try {
            Process process = new ProcessBuilder(program.toString(), "--version")
                    .redirectErrorStream(true)
                    .start();
            Matcher version =
                    VERSION.matcher(new String(process.getInputStream().readAllBytes(), UTF_8));
            return version.find() ? Integer.parseInt(version.group(1)) * 100 + Integer.parseInt(version.group(2)) : 0;
        } catch (IOException cannotRun) {
            return 0;
        }
    }
}
