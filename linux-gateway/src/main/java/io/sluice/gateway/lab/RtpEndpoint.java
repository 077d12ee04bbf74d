package io.sluice.gateway.lab;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** A UDP socket that sends G.711 as RTP, and counts the packets that it receives. For one thread. */
public final class RtpEndpoint implements AutoCloseable {
    /** The time that one packet's 160 samples last. With its IPv4 headers it has 200 bytes, which makes 80 kbit/s. */
    public static final Duration PACKET_TIME = Duration.ofMillis(20);

    private static final int SAMPLES = 160;
    private static final int HEADER_BYTES = 12;
    private static final short VERSION_2_PCMU = (short) 0x8000;
    private static final byte SILENCE = (byte) 0xFF;

    public final InetSocketAddress address;

    private final DatagramChannel socket;
    private final ByteBuffer packet = ByteBuffer.allocateDirect(HEADER_BYTES + SAMPLES);
    private final ByteBuffer input = ByteBuffer.allocateDirect(HEADER_BYTES + SAMPLES);
    private int sent;
    private int received;

    public RtpEndpoint(NetworkNamespace host, String address, int port) {
        this.address = new InetSocketAddress(address, port);
        socket = host.udp(address, port);
        try {
            socket.configureBlocking(false);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        packet.putShort(VERSION_2_PCMU).putShort((short) 0).putInt(0).putInt(port);
        while (packet.hasRemaining()) {
            packet.put(SILENCE);
        }
    }

    /** Sends the stream's next packet. */
    public void send(InetSocketAddress destination) {
        packet.putShort(2, (short) sent).putInt(4, sent * SAMPLES);
        try {
            while (socket.send(packet.rewind(), destination) == 0) {
                Thread.onSpinWait(); // The socket's buffer is full.
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        sent++;
    }

    public int sent() {
        return sent;
    }

    /** The packets that have arrived so far. The socket holds only about 200 between two calls. */
    public int received() {
        try {
            while (socket.receive(input.clear()) != null) {
                received++;
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return received;
    }

    /** Has the two talk to each other for this many packets, at the pace of a call. */
    public static void talk(RtpEndpoint one, RtpEndpoint other, int packets) {
        long start = System.nanoTime();
        for (int i = 0; i < packets; i++) {
            LockSupport.parkNanos(start + i * PACKET_TIME.toNanos() - System.nanoTime());
            one.send(other.address);
            other.send(one.address);
            one.received();
            other.received();
        }
    }

    @Override
    public void close() {
        try {
            socket.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
