package io.sluice.system.kamailio;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.util.ArrayList;
import java.util.List;

/** A SIP socket that sends whatever it is given, so that a test can be late, repeat itself or lie. */
final class UdpUserAgent implements AutoCloseable {
    private static final int PATIENCE_MILLIS = 30_000;

    final String name;
    private final DatagramSocket socket;
    private final KamailioProcess proxy;
    private final List<String> unread = new ArrayList<>();

    UdpUserAgent(String name, String address, int port, KamailioProcess proxy) throws IOException {
        this.name = name;
        this.proxy = proxy;
        socket = new DatagramSocket(new InetSocketAddress(address, port));
        socket.setSoTimeout(PATIENCE_MILLIS);
    }

    String hostAndPort() {
        return socket.getLocalAddress().getHostAddress() + ":" + socket.getLocalPort();
    }

    String contact() {
        return "sip:" + name + "@" + hostAndPort();
    }

    /** Sends a message, whose lines end in LF and which has no Content-Length, to the proxy. */
    void send(String message) throws IOException {
        String[] parts = message.split("\n\n", 2);
        String body = parts.length == 1 ? "" : parts[1] + "\n";
        int length = body.replace("\n", "\r\n").length();
        String whole = parts[0].strip() + "\nContent-Length: " + length + "\n\n" + body;
        byte[] bytes = whole.replace("\n", "\r\n").getBytes(ISO_8859_1);
        socket.send(new DatagramPacket(bytes, bytes.length, InetAddress.getLoopbackAddress(), proxy.port));
    }

    /** The first unread message that begins like this, with its lines ending in LF. */
    String receive(String start) throws IOException {
        for (int next = 0; ; next++) {
            if (next == unread.size()) {
                readOne(start);
            }
            if (unread.get(next).startsWith(start)) {
                return unread.remove(next);
            }
        }
    }

    /** Waits until a proxy with one worker has dealt with all that was sent to it, and returns what is unread here. */
    List<String> settle() throws IOException {
        socket.send(SippProcess.lastHop("OPTIONS", "settle", socket.getLocalPort(), proxy.port));
        receive("SIP/2.0 483");
        return List.copyOf(unread);
    }

    @Override
    public void close() {
        socket.close();
    }

    private void readOne(String wanted) throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[65_535], 65_535);
        try {
            socket.receive(packet);
        } catch (SocketTimeoutException e) {
            throw new AssertionError(name + " got no " + wanted + ", only " + unread + "\nKamailio: " + proxy.log(), e);
        }
        unread.add(new String(packet.getData(), 0, packet.getLength(), ISO_8859_1).replace("\r\n", "\n"));
    }
}
