package io.sluice.standalone.bench;

import static java.util.Objects.requireNonNull;

import io.sluice.gateway.kernel.KernelException;
import io.sluice.gateway.lab.NetworkNamespace;
import io.sluice.ggsn.Ggsn;
import io.sluice.standalone.bench.BenchmarkReport.Goal;
import io.sluice.standalone.cli.CommandException;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Measures the Linux gateway beside plain forwarding and beside the emulator, with every decision from the real PDF. */
final class GatewayBenchmark {
    private static final int DEFAULT_BEARERS = 50_000;
    private static final int FEW_BEARERS = 100;
    private static final int EMULATED_BEARERS = 5000;
    private static final int CONFIRMATIONS_PER_SECOND = 100;

    /** A round of packets is taken in this many slices, each router in turn, so that all meet the same machine. */
    private static final int SLICES = 10;

    private final BenchmarkContext benchmark;
    private final BenchmarkReport report;
    private final int bearers;

    private GatewayBenchmark(BenchmarkContext benchmark, BenchmarkReport report, int bearers) {
        this.benchmark = benchmark;
        this.report = report;
        this.bearers = bearers;
    }

    /**
     * Runs the part, or reports why it cannot.
     *
     * @param ownDeployment starts services for this part alone, which it stops before it weighs the heap
     * @param sessions the number of bearers, or 0 for the default
     */
    static void run(
            BenchmarkContext shared, Supplier<BenchmarkContext> ownDeployment, BenchmarkReport report, int sessions) {
        if (!shared.isLocal() || shared.deployment.keys() != null) {
            throw new CommandException(
                    "The part gateway cannot run against a running deployment, or with integrity keys.");
        }
        try {
            new NetworkNamespace().close();
        } catch (KernelException e) {
            report.add(
                    "Gateway: not measured, because " + e.getMessage() + "; run it as root",
                    0,
                    "bearers",
                    Goal.atLeast(1));
            return;
        }
        try (BenchmarkContext benchmark = ownDeployment.get()) {
            new GatewayBenchmark(
                            benchmark, report, sessions > 0 ? Math.max(sessions, 2 * FEW_BEARERS) : DEFAULT_BEARERS)
                    .measure();
        } catch (IOException | KernelException e) {
            throw new CommandException("The part gateway failed: " + e.getMessage() + ".", e);
        }
    }

    private void measure() throws IOException {
        try (BenchmarkGateway gateway = new BenchmarkGateway(benchmark, bearers)) {
            gateway.calls.establish(bearers, gateway::activate);
            measureWatching();
            measurePackets(gateway.router);
            measureGates(gateway);
            measureHeap(gateway);
        }
    }

    /** With no change to make, the gateway's thread only renews its lease and watches the bearers for silence. */
    private void measureWatching() {
        benchmark.progress.show("watching for silence");
        LongSupplier nanos = () -> Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("gateway-kernel"))
                .mapToLong(thread -> ManagementFactory.getThreadMXBean().getThreadCpuTime(thread.getId()))
                .sum();
        Duration length = benchmark.measurementLength.plusSeconds(1);
        LoadGenerator.awaitTime(System.nanoTime() + 3 * benchmark.measurementLength.toNanos()); // For the JIT compiler.
        long before = nanos.getAsLong();
        LoadGenerator.awaitTime(System.nanoTime() + length.toNanos());
        report.add(
                "Gateway: watching the bearers",
                100.0 * (nanos.getAsLong() - before) / length.toNanos(),
                "% of a core",
                Goal.atMost(5));
    }

    private void measurePackets(BenchmarkRouter full) throws IOException {
        try (BenchmarkRouter plain = new BenchmarkRouter(bearers);
                BenchmarkGateway small = new BenchmarkGateway(benchmark, FEW_BEARERS)) {
            small.calls.establish(FEW_BEARERS, small::activate);
            benchmark.warmUp("packets", () -> packetsBeside(full, plain));
            String measure = String.format(Locale.ROOT, "Gateway: packets with %,d bearers", bearers);
            benchmark.progress.show("packets");
            report.addComparison(
                    measure,
                    Measurement.medianOfRounds(() -> packetsBeside(full, plain)),
                    "/s",
                    "plain forwarding",
                    Goal.atLeast(0.7));
            report.addComparison(
                    measure + ", again",
                    Measurement.medianOfRounds(() -> packetsBeside(full, small.router)),
                    "/s",
                    FEW_BEARERS + " bearers",
                    Goal.atLeast(0.8));
        }
    }

    private Measurement packetsBeside(BenchmarkRouter measured, BenchmarkRouter floor) {
        Duration slice = benchmark.roundLength.dividedBy(SLICES);
        double value = 0;
        double baseline = 0;
        for (int i = 0; i < SLICES; i++) {
            value += measured.packetsPerSecond(slice) / SLICES;
            baseline += floor.packetsPerSecond(slice) / SLICES;
        }
        return new Measurement(value, baseline);
    }

    private void measureGates(BenchmarkGateway gateway) {
        GatedCalls emulated = new GatedCalls(benchmark, GatedCalls.Moment.DECISION);
        try (Ggsn emulator = benchmark.connect(benchmark.ggsnBuilder().listener(emulated))) {
            GatedCalls.Activator onEmulator = (session, ue, bindings) ->
                    emulator.activate(bindings).join().handle();
            emulated.establish(Math.min(bearers, EMULATED_BEARERS), onEmulator);
            benchmark.warmUp("gate changes", () -> gatesBeside(gateway.calls, emulated));
            benchmark.progress.show("gate changes");
            Measurement gates = Measurement.medianOfRounds(() -> gatesBeside(gateway.calls, emulated));
            report.add("Gateway: gate changes, from REST to the kernel", gates.value(), "/s", Goal.atLeast(10_000));
            report.add("Gateway: the same to the emulator", requireNonNull(gates.baseline()), "/s");

            benchmark.progress.show("confirmation to open gate");
            AtomicInteger nextUe = new AtomicInteger(bearers);
            report.addComparison(
                    "Gateway: confirmation to gate open in the kernel, median",
                    Measurement.medianOfRounds(() -> new Measurement(
                            confirmationMicros(gateway.calls, gateway::activate, nextUe),
                            confirmationMicros(emulated, onEmulator, nextUe))),
                    "us",
                    "emulator's decision",
                    Goal.atMost(2));
        }
    }

    private Measurement gatesBeside(GatedCalls measured, GatedCalls floor) {
        return new Measurement(
                measured.gatesPerSecond(benchmark.roundLength), floor.gatesPerSecond(benchmark.roundLength));
    }

    /** Lets calls ring, confirms them one at a time, and then has the PDF revoke their bearers. */
    private double confirmationMicros(GatedCalls calls, GatedCalls.Activator activator, AtomicInteger nextUe) {
        long count = CONFIRMATIONS_PER_SECOND * benchmark.roundLength.toMillis() / 1000 + 1;
        List<GatedCalls.Call> ringing = Stream.generate(
                        () -> calls.ringing(nextUe.getAndIncrement(), activator, ForkJoinPool.commonPool())
                                .join())
                .limit(count)
                .toList();
        Iterator<GatedCalls.Call> next = ringing.iterator();
        double median = LoadGenerator.medianSerialLatency(
                CONFIRMATIONS_PER_SECOND,
                benchmark.roundLength,
                () -> calls.change(next.next(), "confirm")
                        .orTimeout(1, TimeUnit.MINUTES)
                        .join());
        ringing.forEach(call ->
                calls.change(call, "revoke").orTimeout(1, TimeUnit.MINUTES).join());
        return median;
    }

    /** The PDF is stopped first, because it shares this heap and would free its own record of the bearers too. */
    private void measureHeap(BenchmarkGateway gateway) {
        benchmark.progress.show("heap");
        gateway.calls.forget();
        benchmark.deployment.close();
        long withGateway = BenchmarkContext.liveHeapBytes();
        gateway.stop();
        report.add(
                "Gateway: heap for a bearer",
                (double) (withGateway - BenchmarkContext.liveHeapBytes()) / bearers,
                "bytes",
                Goal.atMost(3072));
    }
}
