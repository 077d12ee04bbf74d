package io.sluice.ggsn;

import io.netty.channel.EventLoopGroup;
import io.sluice.go.Capabilities;
import io.sluice.go.GoMessage;
import io.sluice.go.Keys;
import io.sluice.go.Prefix;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** The settings of a {@link Ggsn}. Each has a default, but a GGSN connects only to the PDFs that are listed here. */
public final class GgsnBuilder {
    private final Map<String, List<InetSocketAddress>> hosts = new HashMap<>();
    private final List<Prefix> allowed = new ArrayList<>();
    private String pepId = "ggsn1";
    private InetAddress address = InetAddress.getLoopbackAddress();
    private Capabilities capabilities =
            new Capabilities(0, 0, 0, "Sluice GGSN emulator", Capabilities.ANY_MESSAGE_SIZE);
    private @Nullable String onlyPdf;
    private long firstNumber = 1;
    private boolean goEnabled = true;
    private @Nullable QosLimit withoutBindings;
    private ExcessQos excess = ExcessQos.DOWNGRADE;
    private Duration openTimeout = Duration.ofSeconds(5);
    private Duration decisionTimeout = Duration.ofSeconds(10);
    private Duration shrinkAfter = Duration.ofSeconds(5);
    private Duration holdTime = Duration.ofMinutes(5);
    private Duration firstRetry = Duration.ofMillis(100);
    private Duration lastRetry = Duration.ofSeconds(2);
    private @Nullable Keys keys;
    private @Nullable SSLContext tls;
    private @Nullable Path capture;
    private @Nullable EventLoopGroup group;
    private GoListener listener = new GoListener() {};

    GgsnBuilder() {}

    /** The name by which PDFs know this GGSN; {@code ggsn1} by default. */
    public GgsnBuilder pepId(String pepId) {
        // Building an OPN validates the PEPID.
        this.pepId = new GoMessage.Open(GoMessage.CLIENT_TYPE, pepId, null, false).pepId();
        return this;
    }

    /** The GGSN address in charging reports; loopback by default. It is not bound. */
    public GgsnBuilder address(InetAddress address) {
        this.address = address;
        return this;
    }

    /** Adds a PDF to the host map. Its addresses are tried in turn; an unresolved one is looked up on each attempt. */
    public GgsnBuilder pdf(String name, InetSocketAddress... addresses) {
        if (addresses.length == 0) {
            throw new IllegalArgumentException("the PDF " + name + " needs an address");
        }
        hosts.put(PdfDirectory.canonical(name), List.of(addresses));
        return this;
    }

    /** As {@link #pdf}, and sends every request to this PDF, whatever name its token has. */
    public GgsnBuilder onlyPdf(String name, InetSocketAddress... addresses) {
        onlyPdf = name;
        return pdf(name, addresses);
    }

    /**
     * The number from which handles and GCIDs count up; 1 by default. A GGSN that restores contexts starts above every
     * number that it has used before.
     */
    public GgsnBuilder firstNumber(long number) {
        if (number < 1) {
            throw new IllegalArgumentException("the first number must be at least 1");
        }
        firstNumber = number;
        return this;
    }

    /** Allows a PDF that is not in the host map. The GGSN looks it up in the DNS, and connects to port 3288. */
    public GgsnBuilder allowPdf(String name) {
        String host = PdfDirectory.canonical(name);
        hosts.putIfAbsent(host, List.of(InetSocketAddress.createUnresolved(host, PdfDirectory.COPS_PORT)));
        return this;
    }

    /**
     * Allows a network. If any network is allowed, the GGSN connects only within the allowed networks, and follows a
     * redirect to any address in them. If none is, it follows a redirect only to one of the same PDF's IP addresses.
     */
    public GgsnBuilder allowNetwork(Prefix network) {
        allowed.add(network);
        return this;
    }

    /** The limits that the GGSN announces on each connection and observes in its requests. No limits by default. */
    public GgsnBuilder capabilities(Capabilities capabilities) {
        this.capabilities = capabilities;
        return this;
    }

    /** Accepts contexts that have no binding information, within this limit. By default they get error 2. */
    public GgsnBuilder acceptWithoutBindings(TrafficClass highest, BitRates rates) {
        withoutBindings = new QosLimit(highest, rates);
        return this;
    }

    /** Turns the Go interface off: binding information gets error 4, and other contexts are accepted. */
    public GgsnBuilder disableGo() {
        goEnabled = false;
        return this;
    }

    /** {@link ExcessQos#DOWNGRADE} by default. */
    public GgsnBuilder excessQos(ExcessQos excess) {
        this.excess = excess;
        return this;
    }

    /** The time allowed for one address, from starting to connect until being provisioned; 5 s by default. */
    public GgsnBuilder openTimeout(Duration timeout) {
        openTimeout = positive("open timeout", timeout);
        return this;
    }

    /** How long a UE waits for the PDF, connecting included, before it gets error 5; 10 s by default. */
    public GgsnBuilder decisionTimeout(Duration timeout) {
        decisionTimeout = positive("decision timeout", timeout);
        return this;
    }

    /** How long a UE has to follow a lower authorization before the GGSN shrinks its context; 5 s by default. */
    public GgsnBuilder shrinkAfter(Duration delay) {
        shrinkAfter = positive("shrink timer", delay);
        return this;
    }

    /** How long contexts outlast the connection to their PDF; 5 minutes by default. */
    public GgsnBuilder holdTime(Duration time) {
        holdTime = positive("hold time", time);
        return this;
    }

    /** The pause before reconnecting, which doubles from the first to the longest; 100 ms and 2 s by default. */
    public GgsnBuilder backOff(Duration first, Duration longest) {
        firstRetry = positive("back-off", first);
        lastRetry = positive("back-off", longest);
        return this;
    }

    /** Signs every message with the first key, and accepts any of the keys. The keys may change while connected. */
    public GgsnBuilder integrity(Keys keys) {
        this.keys = keys;
        return this;
    }

    /**
     * Requires TLS (RFC 4261). The PDF's certificate must be trusted by the context and be for the PDF's name; the
     * context's own key, if it has one, is the client certificate.
     */
    public GgsnBuilder tls(SSLContext context) {
        tls = context;
        return this;
    }

    /** Writes the Go traffic, as it is inside any TLS, to a pcap file that is complete once the GGSN is closed. */
    public GgsnBuilder capture(Path file) {
        capture = file;
        return this;
    }

    /**
     * Runs the GGSN on one loop of the caller's NIO group instead of a thread of its own. Close the GGSN before
     * shutting the group down.
     */
    public GgsnBuilder eventLoopGroup(EventLoopGroup group) {
        this.group = group;
        return this;
    }

    public GgsnBuilder listener(GoListener listener) {
        this.listener = new SafeListener(listener);
        return this;
    }

    /** Starts the GGSN. It connects to a PDF when first it needs to. */
    public Ggsn build() {
        return new Ggsn(settings(), group, capture);
    }

    GgsnSettings settings() {
        if (keys != null && tls != null) {
            throw new IllegalArgumentException("COPS is secured by integrity keys or by TLS, not by both");
        }
        if (keys != null && keys.of(pepId).isEmpty()) {
            throw new IllegalArgumentException("there is no integrity key for " + pepId);
        }
        return new GgsnSettings(
                pepId,
                address,
                capabilities,
                new LocalPolicy(goEnabled, withoutBindings, excess),
                new PdfDirectory(Map.copyOf(hosts), List.copyOf(allowed), InetAddress::getAllByName),
                onlyPdf,
                firstNumber,
                new GgsnSettings.Timing(openTimeout, decisionTimeout, shrinkAfter, holdTime, firstRetry, lastRetry),
                keys,
                tls,
                listener);
    }

    static Duration positive(String setting, Duration duration) {
        if (duration.isNegative() || duration.isZero() || duration.toDays() > 365) {
            throw new IllegalArgumentException("the " + setting + " must be above zero and at most a year");
        }
        return duration;
    }
}
