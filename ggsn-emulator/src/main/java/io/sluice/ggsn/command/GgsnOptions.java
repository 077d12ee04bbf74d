package io.sluice.ggsn.command;

import io.sluice.ggsn.ExcessQos;
import io.sluice.ggsn.Ggsn;
import io.sluice.ggsn.GgsnBuilder;
import io.sluice.ggsn.UmtsQos;
import io.sluice.go.Capabilities;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that are a GGSN's settings. One left out keeps the builder's default. */
final class GgsnOptions {
    private final GgsnBuilder builder = Ggsn.builder().pdf("pdf.localhost", ValueSyntax.pdfAddress("127.0.0.1"));

    @Option(names = "--pep-id", paramLabel = "NAME", description = "The name by which PDFs know this GGSN (ggsn1).")
    private @Nullable String pepId;

    @Option(names = "--address", paramLabel = "IP", description = "The GGSN address in charging reports (127.0.0.1).")
    private @Nullable String address;

    @Option(
            names = "--pdf",
            paramLabel = "NAME=HOST[:PORT][,...]",
            description = "A host map entry (pdf.localhost=127.0.0.1:3288).")
    private List<String> hostMap = List.of();

    @Option(names = "--allow-pdf", paramLabel = "NAME", description = "A PDF that may be looked up in the DNS.")
    private List<String> allowedPdfs = List.of();

    @Option(
            names = "--allow-network",
            paramLabel = "CIDR",
            description = "Dial and follow redirects only within these networks.")
    private List<String> allowedNetworks = List.of();

    @Option(names = "--max-bindings", paramLabel = "N", description = "Stated limit on bindings in a request (none).")
    private long maxBindings;

    @Option(names = "--max-flows", paramLabel = "N", description = "Stated limit on flows in a request (none).")
    private long maxFlows;

    @Option(names = "--max-icids", paramLabel = "N", description = "Stated limit on ICIDs in a decision (none).")
    private long maxIcids;

    @Option(
            names = "--without-bindings",
            paramLabel = "QOS",
            description = "Accept contexts with no binding information, up to this QoS.")
    private @Nullable String withoutBindings;

    @Option(names = "--disable-go", description = "Turn the Go interface off: binding information gets error 4.")
    private boolean disableGo;

    @Option(
            names = "--excess-qos",
            paramLabel = "downgrade|reject",
            description = "What to do with a request for too much (downgrade).")
    private @Nullable String excessQos;

    @Option(
            names = "--open-timeout",
            paramLabel = "TIME",
            description = "From dialing an address to being provisioned (5s).")
    private @Nullable String openTimeout;

    @Option(names = "--decision-timeout", paramLabel = "TIME", description = "How long a UE waits for the PDF (10s).")
    private @Nullable String decisionTimeout;

    @Option(
            names = "--shrink-after",
            paramLabel = "TIME",
            description = "How long a UE has to follow a lower authorization (5s).")
    private @Nullable String shrinkAfter;

    @Option(names = "--hold-time", paramLabel = "TIME", description = "How long contexts outlast their PDF (5m).")
    private @Nullable String holdTime;

    @Option(names = "--pcap", paramLabel = "FILE", description = "Save the Go traffic.")
    private @Nullable Path pcap;

    GgsnBuilder builder() {
        builder.capabilities(new Capabilities(
                maxBindings, maxFlows, maxIcids, "Sluice GGSN emulator", Capabilities.ANY_MESSAGE_SIZE));
        hostMap.forEach(entry -> apply("--pdf", entry, this::addHost));
        allowedPdfs.forEach(builder::allowPdf);
        allowedNetworks.forEach(
                network -> apply("--allow-network", network, text -> builder.allowNetwork(ValueSyntax.network(text))));
        apply("--pep-id", pepId, builder::pepId);
        apply("--address", address, text -> builder.address(ValueSyntax.address(text)));
        apply("--without-bindings", withoutBindings, this::acceptWithoutBindings);
        apply("--excess-qos", excessQos, text -> builder.excessQos(ValueSyntax.constant(ExcessQos.class, text)));
        apply("--open-timeout", openTimeout, text -> builder.openTimeout(ValueSyntax.duration(text)));
        apply("--decision-timeout", decisionTimeout, text -> builder.decisionTimeout(ValueSyntax.duration(text)));
        apply("--shrink-after", shrinkAfter, text -> builder.shrinkAfter(ValueSyntax.duration(text)));
        apply("--hold-time", holdTime, text -> builder.holdTime(ValueSyntax.duration(text)));
        if (disableGo) {
            builder.disableGo();
        }
        return pcap == null ? builder : builder.capture(pcap);
    }

    private void addHost(String entry) {
        int equals = entry.indexOf('=');
        if (equals < 1) {
            throw ValueSyntax.invalid(entry, "NAME=HOST:PORT");
        }
        Stream<InetSocketAddress> addresses =
                Stream.of(entry.substring(equals + 1).split(",", -1)).map(ValueSyntax::pdfAddress);
        builder.pdf(entry.substring(0, equals), addresses.toArray(InetSocketAddress[]::new));
    }

    private void acceptWithoutBindings(String text) {
        UmtsQos limit = ValueSyntax.qos(text);
        builder.acceptWithoutBindings(
                limit.trafficClass(), limit.trafficClass().isRealTime() ? limit.guaranteed() : limit.maximum());
    }

    private static void apply(String option, @Nullable String text, Consumer<String> setting) {
        try {
            if (text != null) {
                setting.accept(text);
            }
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(option + ": " + e.getMessage(), e);
        }
    }
}
