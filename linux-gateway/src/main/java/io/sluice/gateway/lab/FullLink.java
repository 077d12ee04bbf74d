package io.sluice.gateway.lab;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/**
 * A thin link that data keeps full. Its modem carries 2 Mbit/s each way, and has a queue of 64 kB.
 *
 * <pre>
 * UE --- ue0 [router] wan0 --- [modem] --- far end
 * </pre>
 */
public final class FullLink implements AutoCloseable {

    public static final int BIT_RATE = 2_000_000;
    public static final String LINK_INTERFACE = "wan0";
    public static final String FAR_END = "192.0.2.9";

    private static final String MODEM = "203.0.113.2";
    private static final int FIRST_PORT = 20_000;
    private static final int TCP_STREAMS = 4;
    private static final int EF = 0xB8;
    private static final int G711_BYTES = 172;
    private static final Duration LEAD_IN = Duration.ofSeconds(2);
    private static final Duration LONGEST_DELAY = Duration.ofMillis(700);

    public final LabNetwork network = new LabNetwork();

    public final NetworkNamespace farEnd;

    /** One direction's result: the calls' loss and median one-way delay, and the data's bit/s. */
    public record OneWay(double lossPercent, double delayMillis, double dataRate) {}

    /** What a run measured. */
    public record LinkResult(OneWay uplink, OneWay downlink) {}

    private record Sender(DatagramChannel socket, InetSocketAddress peer, Receiver receiver) {}

    /** What one end has received of all that was sent within the measured time. */
    private static final class Receiver {
        final List<Long> delays = new ArrayList<>();
        long sent;
        long dataBytes;

        OneWay result(Duration length) {
            Collections.sort(delays);
            return new OneWay(
                    sent == 0 ? 0 : 100.0 * (sent - delays.size()) / sent,
                    delays.isEmpty() ? 0 : delays.get(delays.size() / 2) / 1e6,
                    dataBytes * 8e9 / length.toNanos());
        }
    }

    public FullLink() {
        NetworkNamespace modem = network.attach(LINK_INTERFACE, MODEM, "2001:db8:113::2");
        modem.set("ipv4/ip_forward", 1);
        farEnd = network.attach(modem, "far0", FAR_END, "2001:db8:2::9");
        network.router.ip("route add " + FAR_END + " via " + MODEM);
        Stream.of("eth0", "far0")
                .forEach(device ->
                        modem.tc("qdisc add dev " + device + " root tbf rate " + BIT_RATE + " burst 3028 limit 64000"));
        // A network card sends frames, where a veth device would pass whole bursts of TCP as one packet.
        Stream.of(network.ue, farEnd).forEach(host -> host.ip("link set eth0 gso_max_segs 1"));
    }

    /** The port of a call, at both ends. */
    public static int port(int call) {
        return FIRST_PORT + 2 * call;
    }

    /** Sends the packets of G.711 calls, beside TCP streams in each direction that mark themselves EF. */
    public LinkResult run(int calls, Duration length) {
        Receiver up = new Receiver();
        Receiver down = new Receiver();
        List<Sender> senders = new ArrayList<>();
        try (Selector selector = Selector.open()) {
            try {
                for (int call = 0; call < calls; call++) {
                    senders.add(new Sender(
                            register(network.ue.udp(LabNetwork.UE, port(call)), selector, down),
                            new InetSocketAddress(FAR_END, port(call)),
                            up));
                    senders.add(new Sender(
                            register(farEnd.udp(FAR_END, port(call)), selector, up),
                            new InetSocketAddress(LabNetwork.UE, port(call)),
                            down));
                }
                connectStreams(selector, up, down);
                exchange(selector, senders, length);
                return new LinkResult(up.result(length), down.result(length));
            } finally {
                for (SelectionKey key : selector.keys()) {
                    key.channel().close();
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        network.close();
    }

    private void connectStreams(Selector selector, Receiver up, Receiver down) throws IOException {
        try (ServerSocketChannel server = farEnd.call(
                () -> ServerSocketChannel.open(StandardProtocolFamily.INET).bind(new InetSocketAddress(FAR_END, 0)))) {
            for (int stream = 0; stream < 2 * TCP_STREAMS; stream++) {
                SocketChannel client = network.ue.call(() -> SocketChannel.open(StandardProtocolFamily.INET));
                client.connect(server.getLocalAddress());
                SocketChannel accepted = server.accept();
                for (SocketChannel end : List.of(client, accepted)) {
                    end.setOption(StandardSocketOptions.IP_TOS, EF).setOption(StandardSocketOptions.SO_LINGER, 0);
                }
                boolean uploads = stream % 2 == 0;
                register(uploads ? accepted : client, selector, uploads ? up : down);
                (uploads ? client : accepted).configureBlocking(false).register(selector, SelectionKey.OP_WRITE);
            }
        }
    }

    /** Each packet carries the time at which it was sent.  */
    private static void exchange(Selector selector, List<Sender> senders, Duration length) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocateDirect(1 << 16);
        long start = System.nanoTime();
        long from = LEAD_IN.toNanos();
        long until = from + length.toNanos();
        long packets = 0;

        for (long now = 0; now < until + LONGEST_DELAY.toNanos(); now = System.nanoTime() - start) {
            boolean measuring = now >= from && now < until;
            for (;
                    !senders.isEmpty() && packets * RtpEndpoint.PACKET_TIME.toNanos() / senders.size() <= now;
                    packets++) {
                Sender sender = senders.get((int) (packets % senders.size()));
                sender.socket().send(buffer.clear().putLong(0, start + now).limit(G711_BYTES), sender.peer());
                sender.receiver().sent += measuring ? 1 : 0;
            }
            selector.select(1);
            for (SelectionKey key : selector.selectedKeys()) {
                if (!(key.attachment() instanceof Receiver receiver)) {
                    ((SocketChannel) key.channel()).write(buffer.clear());
                } else if (key.channel() instanceof SocketChannel stream) {
                    int bytes = stream.read(buffer.clear());
                    receiver.dataBytes += measuring ? bytes : 0;
                } else {
                    while (((DatagramChannel) key.channel()).receive(buffer.clear()) != null) {
                        if (buffer.getLong(0) - start >= from && buffer.getLong(0) - start < until) {
                            receiver.delays.add(System.nanoTime() - buffer.getLong(0));
                        }
                    }
                }
            }
            selector.selectedKeys().clear();
        }
    }

    private static <T extends SelectableChannel> T register(T channel, Selector selector, Receiver receiver)
            throws IOException {
        channel.configureBlocking(false).register(selector, SelectionKey.OP_READ, receiver);
        return channel;
    }
}
