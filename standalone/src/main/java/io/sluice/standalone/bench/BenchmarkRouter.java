package io.sluice.standalone.bench;

import io.netty.util.NetUtil;
import io.sluice.gateway.lab.LabNetwork;
import io.sluice.gateway.lab.RtpEndpoint;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A router in namespaces of its own, with a UE for each bearer behind it, and a far end that sends RTP to them all. */
final class BenchmarkRouter implements AutoCloseable {
    static final int UE_PORT = 49170;
    static final int FAR_PORT = 30000;

    private static final String UE_NETWORK = "10.64.0.0/10";

    final LabNetwork network = new LabNetwork();

    private final RtpEndpoint farEnd = new RtpEndpoint(network.core, LabNetwork.CORE, FAR_PORT);

    /** Never read. It is there so that the UEs answer no packet with an ICMP error. */
    private final RtpEndpoint sink = new RtpEndpoint(network.ue, "0.0.0.0", UE_PORT);

    private final List<InetSocketAddress> ues;
    private int next;

    BenchmarkRouter(int ueCount) {
        network.router.ip("route add " + UE_NETWORK + " via " + LabNetwork.UE);
        network.ue.ip("route add local " + UE_NETWORK + " dev lo");
        ues = IntStream.range(0, ueCount)
                .mapToObj(number -> new InetSocketAddress(ue(number), UE_PORT))
                .collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(ues, new Random(1)); // In the order of their creation, bearers are neighbors in memory.
    }

    static String ue(int number) {
        return NetUtil.intToIpAddress((10 << 24 | 64 << 16) + 1 + number);
    }

    /**
     * Sends to each UE in turn from this thread, which also does the kernel's forwarding, and returns the packets a
     * second that reached the UEs.
     */
    double packetsPerSecond(Duration length) {
        long arrivedBefore = arrived();
        int sentBefore = farEnd.sent();
        long start = System.nanoTime();
        while (System.nanoTime() - start < length.toNanos()) {
            farEnd.send(ues.get(next));
            next = (next + 1) % ues.size();
        }
        long nanos = System.nanoTime() - start;
        long arrived = arrived() - arrivedBefore;
        int sent = farEnd.sent() - sentBefore;
        VolteCallFixture.check(arrived >= 0.99 * sent, "only " + arrived + " of " + sent + " packets arrived");
        return arrived * 1e9 / nanos;
    }

    private long arrived() {
        String line = network.ue.call(() -> Files.readAllLines(Path.of("/proc/thread-self/net/dev"))).stream()
                .filter(each -> each.contains("eth0:"))
                .findFirst()
                .orElseThrow();
        return Long.parseLong(line.substring(line.indexOf(':') + 1).strip().split(" +", -1)[1]);
    }

    @Override
    public void close() {
        farEnd.close();
        sink.close();
        network.close();
    }
}
