package io.sluice.system.harness;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.URI;

/** An HTTP connection that sends exactly what a test tells it to. */
public final class RawHttp implements AutoCloseable {
    private final Socket socket;
    private final BufferedReader in;

    public RawHttp(URI adapter) throws IOException {
        socket = new Socket(adapter.getHost(), adapter.getPort());
        socket.setSoTimeout(90_000);
        in = new BufferedReader(new InputStreamReader(socket.getInputStream(), US_ASCII), 256);
    }

    /** The head of a POST under {@code /v1/sessions}, with no body yet. */
    public RawHttp sendHead(String path, String... headers) throws IOException {
        return send("POST /v1/sessions/" + path + " HTTP/1.1\r\nHost: sluice\r\n" + String.join("\r\n", headers)
                + "\r\n\r\n");
    }

    public RawHttp post(String path, String type, byte[] body) throws IOException {
        sendHead(path, "Content-Type: " + type, "Content-Length: " + body.length);
        socket.getOutputStream().write(body);
        return this;
    }

    public RawHttp send(String text) throws IOException {
        socket.getOutputStream().write(text.getBytes(US_ASCII));
        return this;
    }

    /** Whether the adapter has begun to answer. */
    public boolean hasResponse() throws IOException {
        return in.ready();
    }

    /** The status of the next response, or 0 if the adapter closes the connection instead. */
    public int status() throws IOException {
        for (String line = in.readLine(); line != null; line = in.readLine()) {
            if (line.startsWith("HTTP/1.1 ")) {
                return Integer.parseInt(line.substring(9, 12));
            }
        }
        return 0;
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
