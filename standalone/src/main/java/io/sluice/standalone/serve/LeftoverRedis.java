package io.sluice.standalone.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.service.launch.StartupException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.StringReader;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Properties;

/**
 * Stops the Redis that a killed Sluice left in a data directory. It is asked over its socket, with the password from its
 * configuration file, because by now its process id may belong to another program.
 */
final class LeftoverRedis {
    private static final Duration EXIT_TIMEOUT = Duration.ofSeconds(30);

    private LeftoverRedis() {}

    /** Returns once no Redis writes to the directory. The caller must hold the directory's lock. */
    static void stop(Path directory) throws IOException {
        Path pidFile = directory.resolve("redis.pid"); // Redis removes it when it has finished.
        Path configuration = directory.resolve("redis.conf");
        String pid;
        Properties directives = new Properties();
        try {
            pid = Files.readString(pidFile).strip();
            directives.load(new StringReader(Files.readString(configuration)));
        } catch (NoSuchFileException none) {
            return;
        }
        String port = directives.getProperty("port", "");
        if (!port.matches("\\d{1,5}")
                || !pid.matches("\\d{1,18}")
                || ProcessHandle.of(Long.parseLong(pid)).isEmpty()) {
            return;
        }
        try (Socket redis = new Socket(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), Integer.parseInt(port))) {
            redis.setSoTimeout((int) EXIT_TIMEOUT.toMillis());
            BufferedReader replies = new BufferedReader(new InputStreamReader(redis.getInputStream(), UTF_8));
            redis.getOutputStream().write(("AUTH " + directives.getProperty("requirepass") + "\r\n").getBytes(UTF_8));
            if ("+OK".equals(replies.readLine())) {
                redis.getOutputStream().write("SHUTDOWN\r\n".getBytes(UTF_8));
                // Redis answers only if it refuses. Otherwise it syncs its log, and the connection ends with it.
                StartupException.require(replies.readLine() == null, stillRunning(pid, directory));
            }
        } catch (SocketTimeoutException e) {
            throw new StartupException(stillRunning(pid, directory), e);
        } catch (SocketException ended) {
            // Refused or reset: that Redis has gone by itself.
        }
    }

    private static String stillRunning(String pid, Path directory) {
        return "The Redis with process id " + pid + " is still using " + directory + " (sluice.data-dir).";
    }
}
