package io.sluice.standalone.bench;

import io.sluice.standalone.cli.CommandException;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.Arrays;

/** A blocking TCP socket. It sets no read timeout, because a timeout adds two system calls to each read. */
final class BlockingSocket implements AutoCloseable {
    private final Socket socket = new Socket();
    private final byte[] buffer = new byte[4096];
    private final String peer;

    BlockingSocket(InetSocketAddress address, String peer) {
        this.peer = peer;
        try {
            socket.setTcpNoDelay(true);
            socket.connect(address);
        } catch (IOException e) {
            throw unreachable(e);
        }
    }

    void write(byte[] bytes) {
        try {
            socket.getOutputStream().write(bytes);
        } catch (IOException e) {
            throw unreachable(e);
        }
    }

    /** Blocks until at least one byte has arrived, and returns the bytes read. */
    byte[] read() {
        try {
            int length = socket.getInputStream().read(buffer);
            if (length < 0) {
                throw new EOFException("it closed the connection");
            }
            return Arrays.copyOf(buffer, length);
        } catch (IOException e) {
            throw unreachable(e);
        }
    }

    @Override
    public void close() {
        try {
            socket.close();
        } catch (IOException e) {
            throw unreachable(e);
        }
    }

    private CommandException unreachable(IOException cause) {
        return new CommandException("Cannot reach " + peer + ": " + cause.getMessage() + ".", cause);
    }
}
