package io.sluice.standalone.bench;

import static java.util.Objects.requireNonNull;

import io.sluice.gateway.kernel.KernelException;
import io.sluice.gateway.lab.LabNetwork;
import io.sluice.standalone.bench.BenchmarkReport.Goal;
import io.sluice.standalone.cli.CommandException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.springframework.util.FileSystemUtils;

/** Measures SIP calls through Kamailio, the adapter, Redis, the PDF and the gateway, beside the same Kamailio only relaying. */
final class ChainBenchmark {
    private static final double FIRST_RATE = 100;
    private static final double STEP = 1.5;
    private static final int BISECTIONS = 3;

    /** The proxy remembers a call for 35 s after its BYE, so its memory needs this many measurement lengths to level off. */
    private static final int MEMORY_MEASUREMENTS = 5;

    private final BenchmarkContext benchmark;
    private final BenchmarkReport report;
    private final LabNetwork network;
    private final SippCalls calls;
    private final Duration length;
    private double warmUpRate = FIRST_RATE / 2;

    private ChainBenchmark(BenchmarkContext benchmark, BenchmarkReport report, LabNetwork network, SippCalls calls) {
        this.benchmark = benchmark;
        this.report = report;
        this.network = network;
        this.calls = calls;
        length = benchmark.measurementLength;
    }

    static void run(BenchmarkContext benchmark, BenchmarkReport report, Path files) {
        if (!Files.exists(files.resolve("kamailio.cfg"))) {
            throw new CommandException(
                    "The part chain needs " + files.resolve("kamailio.cfg") + "; name its directory with --kamailio.");
        }
        try (LabNetwork network = new LabNetwork()) {
            Path directory = Files.createTempDirectory("sluice-chain");
            try (SippCalls calls = new SippCalls(network, directory);
                    ProcessDeployment services = network.router.call(ProcessDeployment::new)) {
                new ChainBenchmark(benchmark, report, network, calls).measure(services, files, directory);
            } finally {
                FileSystemUtils.deleteRecursively(directory);
            }
        } catch (IOException | KernelException e) {
            report.add(
                    "Chain: not measured, because " + e.getMessage() + "; run it as root", 0, "calls", Goal.atLeast(1));
        }
    }

    private void measure(ProcessDeployment services, Path files, Path directory) throws IOException {
        String adapter = network.router.call(() -> {
            services.prepareBare();
            return services.startWithGateway(directory);
        });
        double relayed;
        ProxyProcess relay = new ProxyProcess(network, ProxyProcess.plainRelay(files, directory), adapter);
        try (relay) {
            relayed = highestCleanRate("the plain relay", 4 * FIRST_RATE);
        }
        double limit;
        try (ProxyProcess proxy = new ProxyProcess(network, files, adapter)) {
            benchmark.warmUp("the chain", () -> network.router.call(services::compilationMillis), this::warmUpRound);
            limit = highestCleanRate("the chain", FIRST_RATE);
            report.addComparison(
                    "Chain: calls with no failure",
                    new Measurement(limit, relayed),
                    "/s",
                    "plain relay",
                    Goal.atLeast(0.2));
            measureCost(services, proxy, 0.8 * limit);
            measureOverload(services, limit);
        }
        try (ProxyProcess proxy = new ProxyProcess(network, files, adapter)) {
            benchmark.progress.show("Kamailio's memory");
            calls.offer(limit / 2, length.multipliedBy(MEMORY_MEASUREMENTS));
            report.add(
                    "Chain: Kamailio's shared memory for 100 calls a second",
                    proxy.sharedMemoryMegabytes() * 200 / limit,
                    "MB");
        }
    }

    /** Stays near the rate that the chain can carry so far, since an overload leaves the JIT compilers no processor time. */
    private void warmUpRound() {
        for (int i = 0; i < 2; i++) {
            warmUpRate *= calls.offer(warmUpRate, length).isClean() ? 1.1 : 0.8;
        }
    }

    private double highestCleanRate(String what, double first) {
        double clean = 0;
        double failed = first;
        while (isClean(what, failed)) {
            clean = failed;
            failed *= STEP;
        }
        for (int i = 0; i < BISECTIONS; i++) {
            double middle = (clean + failed) / 2;
            if (isClean(what, middle)) {
                clean = middle;
            } else {
                failed = middle;
            }
        }
        return Math.max(clean, 1);
    }

    /** A generator that cannot keep up has not offered the rate. */
    private boolean isClean(String what, double rate) {
        benchmark.progress.show(String.format(Locale.ROOT, "%s at %,.0f calls a second", what, rate));
        SippCalls.Outcome outcome = calls.offer(rate, length);
        return outcome.isClean() && outcome.seconds() * 1000 < 1.05 * length.toMillis();
    }

    private void measureCost(ProcessDeployment services, ProxyProcess proxy, double rate) {
        Supplier<Map<String, Duration>> times = () -> {
            Map<String, Duration> all = services.processorTimes();
            all.put("Kamailio", proxy.processorTime());
            return all;
        };
        Map<String, Duration> before = times.get();
        long made = calls.offer(rate, length).offered();
        times.get()
                .forEach((process, time) -> report.add(
                        "Chain: processor time a call, " + process,
                        time.minus(requireNonNull(before.get(process))).toNanos() / 1e3 / made,
                        "us"));
    }

    private void measureOverload(ProcessDeployment services, double limit) {
        benchmark.progress.show("the chain at twice its limit");
        SippCalls.Outcome outcome = calls.offer(2 * limit, length.multipliedBy(2));
        report.addComparison(
                "Chain at twice its limit: calls completed",
                new Measurement(outcome.completed() / outcome.seconds(), limit),
                "/s",
                "limit",
                Goal.atLeast(0.8));
        report.add(
                "Chain at twice its limit: calls that neither completed nor got 503",
                (double) outcome.offered() - outcome.completed() - outcome.refused(),
                "",
                Goal.atMost(0));
        LoadGenerator.awaitTime(System.nanoTime()
                + BenchmarkContext.RELEASE_TIMER.multipliedBy(5).toNanos());
        double left = network.router.call(() -> services.service("adapter").metric("sluice_network_booked")
                + services.service("gateway").metric("sluice_gateway_bearers"));
        report.add("Chain at twice its limit: bookings and bearers left behind", left, "", Goal.atMost(0));
    }
}
