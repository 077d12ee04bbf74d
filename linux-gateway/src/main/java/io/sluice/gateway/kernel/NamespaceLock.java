package io.sluice.gateway.kernel;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.sun.jna.LastErrorException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Keeps a second gateway out of this network namespace, where the two would overwrite each other's table. The lock is
 * an abstract Unix socket, because those belong to a network namespace and end with their process.
 */
public final class NamespaceLock implements AutoCloseable {
    private static final short AF_UNIX = 1;
    private static final int SOCK_STREAM = 1;
    private static final byte[] NAME = "\0sluice-gateway".getBytes(US_ASCII);

    private final int socket;

    public NamespaceLock() {
        socket = Libc.INSTANCE.socket(AF_UNIX, SOCK_STREAM | Libc.SOCK_CLOEXEC, 0);
        byte[] address = ByteBuffer.allocate(Short.BYTES + NAME.length)
                .order(ByteOrder.nativeOrder())
                .putShort(AF_UNIX)
                .put(NAME)
                .array();
        try {
            Libc.INSTANCE.bind(socket, address, address.length);
        } catch (LastErrorException e) {
            close();
            throw new KernelException("another gateway is running in this network namespace");
        }
    }

    @Override
    public void close() {
        Libc.INSTANCE.close(socket);
    }
}
