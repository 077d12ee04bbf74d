package io.sluice.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.StringJoiner;

/** Sends one Redis command on a new connection, so a test that breaks other connections does not affect it. */
final class RespClient {
    private static final int TIMEOUT_MILLIS = 20_000;

    private RespClient() {}

    static String execute(int port, String command) {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            socket.setSoTimeout(TIMEOUT_MILLIS);
            socket.getOutputStream().write((command + "\r\n").getBytes(UTF_8));
            return reply(new BufferedInputStream(socket.getInputStream()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String reply(InputStream in) throws IOException {
        int type = in.read();
        String line = line(in);
        if (type == '-') {
            throw new IOException(line);
        }
        if (type == '$' && !line.equals("-1")) {
            return new String(in.readNBytes(Integer.parseInt(line)), UTF_8) + line(in);
        }
        if (type == '*') {
            StringJoiner elements = new StringJoiner("\n");
            for (int left = Integer.parseInt(line); left > 0; left--) {
                elements.add(reply(in));
            }
            return elements.toString();
        }
        return line;
    }

    private static String line(InputStream in) throws IOException {
        StringBuilder line = new StringBuilder();
        for (int next = in.read(); next != '\n'; next = in.read()) {
            if (next < 0) {
                throw new EOFException("Redis closed the connection");
            }
            line.append((char) next);
        }
        return line.toString().strip();
    }
}
