package io.sluice.gateway.bearer;

import static io.sluice.gateway.bearer.Policies.FAR_PORT;
import static io.sluice.gateway.bearer.Policies.UE_PORT;
import static io.sluice.gateway.bearer.Policies.address;
import static io.sluice.gateway.bearer.Policies.snapshot;
import static io.sluice.gateway.lab.LabNetwork.CORE;
import static io.sluice.gateway.lab.LabNetwork.UE;
import static io.sluice.gateway.lab.LabNetwork.UE_INTERFACE;
import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.sluice.gateway.GatewaySettings;
import io.sluice.gateway.kernel.KernelException;
import io.sluice.gateway.lab.LabNetwork;
import io.sluice.gateway.lab.NetworkNamespace;
import io.sluice.gateway.ruleset.KernelTable;
import io.sluice.gateway.ruleset.PacketCounts;
import io.sluice.gateway.ruleset.RulesetOptions;
import io.sluice.go.Authorization;
import io.sluice.testing.Checkout;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** The gateway's user plane on a router in network namespaces, with the test in the place of the PDF. */
abstract class KernelFixture {
    /** An allowed service, whose packets show that those sent before them have arrived or been dropped. */
    static final int DNS = 53;

    @TempDir
    Path directory;

    @SuppressWarnings("NullAway.Init")
    LabNetwork network;

    @SuppressWarnings("NullAway.Init")
    GatewayMetrics metrics;

    @SuppressWarnings("NullAway.Init")
    UserPlane userPlane;

    private final Deque<AutoCloseable> running = new ArrayDeque<>();
    private final Map<EnforcedBearer, Long> numbers = new HashMap<>();

    @BeforeEach
    void buildNetwork() {
        Checkout.program("nft");
        try {
            network = new LabNetwork();
        } catch (KernelException e) {
            Assumptions.abort("needs network namespaces: " + e.getMessage());
        }
    }

    @AfterEach
    void removeNetwork() throws Exception {
        stop();
        if (network != null) {
            network.close();
        }
    }

    /** {@code settings} are as for {@link GatewaySettings#of}, over the fixture's own. */
    static RulesetOptions options(String... settings) {
        return GatewaySettings.of(Stream.concat(
                                Stream.of("interfaces=" + UE_INTERFACE, "allow=udp:53,tcp:5060@" + CORE),
                                Stream.of(settings))
                        .toArray(String[]::new))
                .rulesetOptions();
    }

    void start(String... settings) {
        start(options(settings));
    }

    /** Starts with the contexts that the last start left in the directory. */
    void start(RulesetOptions options) {
        metrics = new GatewayMetrics(new SimpleMeterRegistry());
        userPlane = network.router.call(() -> {
            KernelTable kernel = new KernelTable();
            running.push(kernel);
            BearerJournal journal = new BearerJournal(directory);
            running.push(journal);
            BearerJournal ended = new BearerJournal(directory.resolve("ended"));
            running.push(ended);
            UserPlane started = new UserPlane(
                    options, kernel, journal, new EndedBearers(ended, Instant.now()), metrics, Clock.systemUTC());
            running.push(started);
            started.start(journal.read(Instant.EPOCH));
            return started;
        });
    }

    void stop() throws Exception {
        while (!running.isEmpty()) {
            running.pop().close();
        }
    }

    EnforcedBearer bearer(String ue, Authorization authorization) {
        EnforcedBearer bearer = new EnforcedBearer("call", address(ue), userPlane);
        decide(bearer, authorization).join();
        return bearer;
    }

    CompletableFuture<?> decide(EnforcedBearer bearer, Authorization authorization) {
        numbers.putIfAbsent(bearer, numbers.size() + 1L);
        return bearer.enforce(snapshot(requireNonNull(numbers.get(bearer)), authorization))
                .toCompletableFuture();
    }

    PacketCounts packets(EnforcedBearer bearer) {
        return userPlane.read(kernel -> userPlane.packets(bearer));
    }

    boolean uplinkPasses() {
        return arrivals(network.ue, UE, network.core, CORE, FAR_PORT, 1, 172) == 1;
    }

    boolean downlinkPasses() {
        return arrivals(network.core, CORE, network.ue, UE, UE_PORT, 1, 172) == 1;
    }

    /** Sends datagrams at once, and counts those that arrive whole. */
    static int arrivals(
            NetworkNamespace sender,
            String from,
            NetworkNamespace receiver,
            String to,
            int port,
            int count,
            int bytes) {
        try (DatagramChannel out = sender.udp(from, 0);
                DatagramChannel in = receiver.udp(to, port);
                DatagramChannel dns = receiver.udp(to, DNS)) {
            in.configureBlocking(false);
            dns.socket().setSoTimeout(30_000);
            int arrived = 0;
            for (int i = 0; i < count; i++) {
                out.send(ByteBuffer.allocate(bytes), in.getLocalAddress());
                arrived += drain(in, bytes);
            }
            out.send(ByteBuffer.allocate(1), dns.getLocalAddress());
            dns.socket().receive(new DatagramPacket(new byte[1], 1));
            return arrived + drain(in, bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static int drain(DatagramChannel socket, int bytes) throws IOException {
        int whole = 0;
        for (ByteBuffer buffer = ByteBuffer.allocate(bytes + 1); socket.receive(buffer.clear()) != null; ) {
            whole += buffer.position() == bytes ? 1 : 0;
        }
        return whole;
    }

    static String nft(NetworkNamespace host, String commands) {
        return host.run(commands + "\n", Checkout.program("nft").toString(), "-f", "-");
    }

    /** Has a host drop UDP, but for DNS, that has any other DSCP. The other host sends all as CS7, which no class has. */
    void acceptOnly(NetworkNamespace receiver, int dscp) {
        nft(receiver, """
                add table inet check
                add chain inet check in { type filter hook input priority 0; }
                add rule inet check in udp dport != 53 ip dscp != %1$d drop
                add rule inet check in udp dport != 53 ip6 dscp != %1$d drop""".formatted(dscp));
        nft(receiver.equals(network.ue) ? network.core : network.ue, """
                add table inet check
                add chain inet check out { type filter hook output priority 0; }
                add rule inet check out ip dscp set cs7
                add rule inet check out ip6 dscp set cs7""");
    }
}
