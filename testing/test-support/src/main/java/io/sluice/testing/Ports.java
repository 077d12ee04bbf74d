package io.sluice.testing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;

/**
 * Loopback ports for servers that cannot pick their own. Several test JVMs run at once, and a port may lie unused between
 * tests. So each JVM takes its ports from blocks of its own, which it reserves by listening on their first port until it ends.
 */
public final class Ports {
    // Below the ephemeral range, so that no outgoing connection takes a port while its server is down.
    // The next 10,000 are left for the bus ports of RedisCluster.
    private static final int FIRST = 10_000;
    private static final int BLOCKS = 100;
    private static final int BLOCK_SIZE = 100;

    private static final List<ServerSocket> RESERVATIONS = new ArrayList<>();
    private static int block = new SecureRandom().nextInt(BLOCKS);
    private static int next;

    private Ports() {}

    /** A port that is free now and that no running test JVM has handed out before. */
    public static synchronized int free() {
        while (true) {
            if (next % BLOCK_SIZE == 0) {
                next = reserveBlock() + 1;
            }
            int port = next++;
            if (isFree(port)) {
                return port;
            }
        }
    }

    /** Returns the block's first port. */
    private static int reserveBlock() {
        for (int tried = 0; tried < BLOCKS; tried++) {
            block = (block + 1) % BLOCKS;
            int first = FIRST + block * BLOCK_SIZE;
            try {
                RESERVATIONS.add(new ServerSocket(first, 1, InetAddress.getLoopbackAddress()));
                return first;
            } catch (IOException taken) {
                // Another JVM has this block.
            }
        }
        throw new IllegalStateException("Every block of test ports is taken.");
    }

    /** Whether a server could listen on the port now. */
    public static boolean isFree(int port) {
        try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
            return socket.isBound();
        } catch (IOException taken) {
            return false;
        }
    }
}
