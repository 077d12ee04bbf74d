package io.sluice.standalone.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.sluice.standalone.cli.CommandException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.data.redis.autoconfigure.DataRedisProperties;
import org.springframework.data.redis.connection.RedisConnection;
import org.springframework.data.redis.connection.RedisConnectionFactory;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.data.redis.core.script.RedisScript;

/** Talks directly to the services' Redis, to measure baselines and to read the server's statistics. */
final class RedisProbe {
    private static final String TWO_COMMANDS = "redis.call('SET', KEYS[1], ARGV[1]) return redis.call('GET', KEYS[1])";
    private static final String KEY = "bench:floor";
    private static final Pattern RATE = Pattern.compile("([0-9.]+) requests per second");
    private static final int EXPECTED_SCRIPTS_PER_SECOND = 400_000;

    private final BenchmarkContext benchmark;
    private final DataRedisProperties server;
    private final StringRedisTemplate template;

    RedisProbe(BenchmarkContext benchmark) {
        this.benchmark = benchmark;
        server = benchmark.bean(DataRedisProperties.class);
        template = benchmark.bean(StringRedisTemplate.class);
    }

    /** Returns the scripts per second that {@code redis-benchmark -P 16} reaches, or null if it is not installed. */
    @Nullable
    Double scriptsPerSecond() {

        RedisScript<String> script = RedisScript.of(TWO_COMMANDS, String.class);
        template.execute(script, List.of(KEY), "value");
        List<String> command = new ArrayList<>(
                List.of("redis-benchmark", "-h", server.getHost(), "-p", Integer.toString(server.getPort())));
        if (server.getPassword() != null) {
            command.addAll(List.of("-a", server.getPassword()));
        }
        command.addAll(List.of(
                "-q",
                "-P",
                "16",
                "-n",
                Long.toString(EXPECTED_SCRIPTS_PER_SECOND * benchmark.roundLength.toMillis() / 1000),
                "evalsha",
                script.getSha1(),
                "1",
                KEY,
                "value"));
        try {
            Process process =
                    new ProcessBuilder(command).redirectErrorStream(true).start();
            Matcher rate = RATE.matcher(new String(process.getInputStream().readAllBytes(), UTF_8));
            return rate.find() ? Double.valueOf(rate.group(1)) : null;
        } catch (IOException absent) {
            benchmark.progress.show("redis-benchmark is not installed, so there is no floor for bearer lives");
            return null;
        } finally {
            template.delete(KEY);
        }
    }

    /** Returns the median time of a GET, in microseconds, with one command outstanding at a time. */
    double medianGetLatency(double perSecond) {
        try (BlockingSocket socket =
                new BlockingSocket(new InetSocketAddress(server.getHost(), server.getPort()), "Redis")) {
            if (server.getPassword() != null) {
                exchange(socket, "AUTH " + server.getPassword());
            }
            return LoadGenerator.medianSerialLatency(
                    perSecond, benchmark.roundLength, () -> exchange(socket, "GET " + KEY));
        }
    }

    boolean isSameServerAs(BenchmarkContext other) {
        return runId().equals(new RedisProbe(other).runId());
    }

    long usedMemory() {
        return Long.parseLong(info("memory").getProperty("used_memory"));
    }

    /** The number of commands that Redis has processed, including those inside scripts. */
    long commandCount() {
        return Long.parseLong(info("stats").getProperty("total_commands_processed"));
    }

    /** The processor time that Redis has used, in microseconds. */
    double processorMicros() {
        Properties cpu = info("cpu");
        return 1e6
                * (Double.parseDouble(cpu.getProperty("used_cpu_sys"))
                        + Double.parseDouble(cpu.getProperty("used_cpu_user")));
    }

    long keyCount() {
        try (RedisConnection connection =
                benchmark.bean(RedisConnectionFactory.class).getConnection()) {
            return requireNonNull(connection.serverCommands().dbSize());
        }
    }

    private Properties info(String section) {
        try (RedisConnection connection =
                benchmark.bean(RedisConnectionFactory.class).getConnection()) {
            return requireNonNull(connection.serverCommands().info(section));
        }
    }

    private String runId() {
        return info("server").getProperty("run_id");
    }

    /** Sends a command, and returns the nanoseconds until its reply. */
    private static long exchange(BlockingSocket socket, String command) {
        byte[] line = (command + "\r\n").getBytes(UTF_8);
        long sent = System.nanoTime();
        socket.write(line);
        byte[] reply = socket.read();
        long nanos = System.nanoTime() - sent;
        if (reply[0] == '-') {
            throw new CommandException("Redis refused a command of the floor.");
        }
        return nanos;
    }
}
