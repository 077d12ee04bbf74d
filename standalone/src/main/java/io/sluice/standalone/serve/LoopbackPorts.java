package io.sluice.standalone.serve;

import io.sluice.service.launch.StartupException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.security.SecureRandom;

/**
 * Ports for servers that must be told theirs before they start. They lie above Linux's ephemeral range, so that the kernel gives
 * none of them to another socket in the meantime.
 */
public final class LoopbackPorts {
    private static final int FIRST = 61_000;
    private static final int COUNT = 65_536 - FIRST;

    private static int offset = new SecureRandom().nextInt(COUNT);

    private LoopbackPorts() {}

    /** The next port that nothing listens on now. */
    public static synchronized int free() {
        String cause = "";
        for (int tried = 0; tried < COUNT; tried++) {
            offset = (offset + 1) % COUNT;
            try (ServerSocket probe = new ServerSocket(FIRST + offset, 1, InetAddress.getLoopbackAddress())) {
                return probe.getLocalPort();
            } catch (IOException e) {
                cause = String.valueOf(e.getMessage());
            }
        }
        throw new StartupException("There is no free port on loopback: " + cause);
    }
}
