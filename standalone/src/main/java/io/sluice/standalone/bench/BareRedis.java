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

/** The services' own Redis, used with nothing in between. */
final class BareRedis {
    private static final String TWO_COMMANDS = "redis.call('SET', KEYS[1], ARGV[1]) return redis.call('GET', KEYS[1])";
    private static final String KEY = "bench:floor";
    private static final Pattern RATE = Pattern.compile("([0-9.]+) requests per second");
    private static final int SCRIPTS_A_SECOND = 400_000;

    private final Rig rig;
    private final DataRedisProperties server;
    private final StringRedisTemplate template;

    BareRedis(Rig rig) {
        this.rig = rig;
        server = rig.bean(DataRedisProperties.class);
        template = rig.bean(StringRedisTemplate.class);
    }

    /** Scripts a second by {@code redis-benchmark -P 16}; null if that program is not installed. */
    @Nullable
    Double scriptsASecond() {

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
                Long.toString(SCRIPTS_A_SECOND * rig.round.toMillis() / 1000),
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
            rig.progress.show("redis-benchmark is not installed, so there is no floor for bearer lives");
            return null;
        } finally {
            template.delete(KEY);
        }
    }

    /** The median GET, in microseconds. */
    double medianGet(double perSecond) {
        try (BareSocket socket = new BareSocket(new InetSocketAddress(server.getHost(), server.getPort()), "Redis")) {
            if (server.getPassword() != null) {
                exchange(socket, "AUTH " + server.getPassword());
            }
            return Load.medianAlone(perSecond, rig.round, () -> exchange(socket, "GET " + KEY));
        }
    }

    boolean isTheRedisOf(Rig other) {
        return runId().equals(new BareRedis(other).runId());
    }

    long usedMemory() {
        return Long.parseLong(info("memory").getProperty("used_memory"));
    }

    /** Commands so far, those inside scripts included. */
    long commands() {
        return Long.parseLong(info("stats").getProperty("total_commands_processed"));
    }

    /** The processor time that Redis has used, in microseconds. */
    double processorMicros() {
        Properties cpu = info("cpu");
        return 1e6
                * (Double.parseDouble(cpu.getProperty("used_cpu_sys"))
                        + Double.parseDouble(cpu.getProperty("used_cpu_user")));
    }

    long keys() {
        try (RedisConnection connection = rig.bean(RedisConnectionFactory.class).getConnection()) {
            return requireNonNull(connection.serverCommands().dbSize());
        }
    }

    private Properties info(String section) {
        try (RedisConnection connection = rig.bean(RedisConnectionFactory.class).getConnection()) {
            return requireNonNull(connection.serverCommands().info(section));
        }
    }

    private String runId() {
        return info("server").getProperty("run_id");
    }

    /** Returns how many nanoseconds it took. */
    private static long exchange(BareSocket socket, String command) {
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
