package io.sluice.system.gateway;

import static io.sluice.testing.Polling.awaiting;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.lab.NetworkNamespace;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;

/** Counts the RTP that leaves one host for an address and the RTP that reaches it, with nftables on those hosts. */
final class MediaCounter {
    private static final Pattern PACKETS = Pattern.compile("packets (\\d+)");
    private static final AtomicInteger TABLES = new AtomicInteger();

    /** The packets that make a stream count as flowing, or as stopped. */
    private static final int SAMPLE = 20;

    private final NetworkNamespace sender;
    private final NetworkNamespace receiver;
    private final String table = "inet media" + TABLES.incrementAndGet();

    /** A G.711 packet of 20 ms has 180 bytes with its UDP header, which no SIP or RTCP packet here has. */
    MediaCounter(NetworkNamespace sender, String from, NetworkNamespace receiver, String to) {
        this.sender = sender;
        this.receiver = receiver;
        String rules =
                "add table %1$s\nadd chain %1$s media { type filter hook %2$s priority 0; }\nadd rule %1$s media ip %3$s udp length 180 counter";
        GatewayLab.nft(sender, rules.formatted(table, "output", "saddr " + from));
        GatewayLab.nft(receiver, rules.formatted(table, "input", "daddr " + to));
    }

    void assertFlows() {
        long before = count(receiver);
        awaiting().until(() -> count(receiver) >= before + SAMPLE);
    }

    /** Waits for the sender to send more, none of which may arrive. */
    void assertStopped() {
        long arrived = count(receiver);
        long sent = count(sender);
        awaiting().until(() -> count(sender) >= sent + SAMPLE);
        assertThat(count(receiver)).as("packets that arrived").isEqualTo(arrived);
    }

    long arrived() {
        return count(receiver);
    }

    private long count(NetworkNamespace host) {
        return Long.parseLong(PACKETS.matcher(GatewayLab.nft(host, "list table " + table))
                .results()
                .findFirst()
                .orElseThrow()
                .group(1));
    }
}
