package io.sluice.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.util.List;
import java.util.StringJoiner;

/** Sends Redis commands on a new connection, so a test that breaks other connections does not affect it. */
final class RespClient {
    private static final int TIMEOUT_MILLIS = 20_000;

    private RespClient() {}

    /** Returns the reply to the last command. */
    static String execute(String address, int port, List<String> commands) {
        try (Socket socket = new Socket(address, port)) {
            socket.setSoTimeout(TIMEOUT_MILLIS);
            InputStream in = new BufferedInputStream(socket.getInputStream());
            String reply = "";
            for (String command : commands) {
                socket.getOutputStream().write((command + "\r\n").getBytes(UTF_8));
                reply = reply(in);
            }
            return reply;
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
