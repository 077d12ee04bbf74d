package io.sluice.gateway.bearer;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.sluice.gateway.ruleset.PacketOutcome;
import io.sluice.service.metrics.LatencyTimers;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The {@code sluice_gateway_*} metrics, and the state behind the gauges. */
public final class GatewayMetrics {
    final Timer changeTime;
    final Counter applied;
    final Counter refused;
    final Counter failed;
    final Counter reinstalls;

    volatile boolean tableInPlace;
    volatile boolean journalWorking;
    volatile boolean marking;
    volatile boolean pdfConnected;
    volatile @Nullable String interfaceFault;
    volatile boolean queuesInPlace = true;
    volatile int bearers;
    volatile Map<PacketOutcome, Long> packets = Map.of();

    public GatewayMetrics(MeterRegistry registry) {
        changeTime = LatencyTimers.timer("sluice.gateway.change", "From a decision to its commit in the kernel")
                .register(registry);
        applied = changes(registry, "applied");
        refused = changes(registry, "refused");
        failed = changes(registry, "failed");
        reinstalls = Counter.builder("sluice.gateway.table.reinstalls")
                .description("Times that the table was found changed, and installed again")
                .register(registry);
        Gauge.builder("sluice.gateway.bearers", () -> bearers)
                .description("PDP contexts in the kernel")
                .register(registry);
        flag(
                registry,
                "sluice.gateway.table.up",
                "1 while the kernel has the table, and the UEs' packets meet it",
                this::isTableInPlace);
        flag(
                registry,
                "sluice.gateway.queues.up",
                "0 while the link lacks the queues that it should have",
                () -> queuesInPlace);
        flag(registry, "sluice.gateway.journal.up", "1 while the data directory can be written", () -> journalWorking);
        flag(registry, "sluice.gateway.pdf.up", "1 while a PDF is connected", () -> pdfConnected);
        flag(registry, "sluice.gateway.marking", "1 if packets get their class's DSCP", () -> marking);
        for (PacketOutcome outcome : PacketOutcome.values()) {
            FunctionCounter.builder(
                            "sluice.gateway.packets", this, metrics -> metrics.packets.getOrDefault(outcome, 0L))
                    .description("Packets; one between two UEs counts in each direction")
                    .tag("outcome", outcome.label())
                    .register(registry);
        }
    }

    public boolean isTableInPlace() {
        return tableInPlace && interfaceFault == null;
    }

    /** Why a new call would not be gated; null if it would. */
    public @Nullable String whyNotReady() {
        if (!tableInPlace) {
            return "the gateway cannot install its nftables table";
        }
        String fault = interfaceFault;
        return fault != null || pdfConnected ? fault : "the gateway has no connection to a PDF";
    }

    public boolean isPdfConnected() {
        return pdfConnected;
    }

    public boolean isMarking() {
        return marking;
    }

    private static Counter changes(MeterRegistry registry, String result) {
        return Counter.builder("sluice.gateway.changes")
                .description("Changes to bearers: applied, refused by the gateway, or failed in the kernel")
                .tag("result", result)
                .register(registry);
    }

    private static void flag(MeterRegistry registry, String name, String description, BooleanSupplier value) {
        Gauge.builder(name, () -> value.getAsBoolean() ? 1 : 0)
                .description(description)
                .register(registry);
    }
}
