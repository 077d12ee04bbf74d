package io.sluice.standalone.bench;

import io.sluice.gateway.kernel.KernelException;
import io.sluice.gateway.lab.FullLink;
import io.sluice.standalone.bench.BenchmarkReport.Goal;
import java.io.IOException;
import java.time.Duration;

/** Measures calls and data on a full link, with the gateway and without. */
final class LinkBenchmark {

    private static final int CALLS = 20;
    private static final int TOO_MANY_CALLS = 30;

    private LinkBenchmark() {}

    static void run(BenchmarkContext benchmark, BenchmarkReport report) {
        Duration length = benchmark.measurementLength;
        benchmark.progress.show("calls on a full link");
        try (LinkComparison link = new LinkComparison(benchmark.deployment)) {
            FullLink.LinkResult plainData = link.run(0, length);
            FullLink.LinkResult plainCalls = link.run(CALLS, length);
            FullLink.LinkResult plainTooMany = link.run(TOO_MANY_CALLS, length);
            reportCalls(report, CALLS + " calls", link.run(link.offer(CALLS), length), plainCalls);
            int admitted = link.offer(TOO_MANY_CALLS);
            reportCalls(
                    report,
                    admitted + " calls admitted of " + TOO_MANY_CALLS,
                    link.run(admitted, length),
                    plainTooMany);
            FullLink.LinkResult data = link.run(0, length);
            eachWay(
                    data,
                    plainData,
                    (way, with, without) -> report.addComparison(
                            "Full link, no calls, " + way + ": data",
                            new Measurement(with.dataRate(), without.dataRate()),
                            "bit/s",
                            "no gateway",
                            Goal.atLeast(0.85)));
        } catch (IOException | KernelException e) {
            report.add(
                    "Full link: not measured, because " + e.getMessage() + "; run it as root",
                    0,
                    "calls",
                    Goal.atLeast(1));
        }
    }

    private interface DirectionReporter {
        void report(String way, FullLink.OneWay with, FullLink.OneWay without);
    }

    private static void reportCalls(
            BenchmarkReport report, String calls, FullLink.LinkResult gateway, FullLink.LinkResult plain) {
        eachWay(gateway, plain, (way, with, without) -> {
            String measure = "Full link, " + calls + ", " + way;
            report.addBeside(
                    measure + ": loss",
                    new Measurement(with.lossPercent(), without.lossPercent()),
                    "%",
                    "no gateway",
                    Goal.atMost(0.5));
            report.addBeside(
                    measure + ": median delay",
                    new Measurement(with.delayMillis(), without.delayMillis()),
                    "ms",
                    "no gateway",
                    Goal.atMost(10));
        });
    }

    private static void eachWay(FullLink.LinkResult with, FullLink.LinkResult without, DirectionReporter reporter) {
        reporter.report("uplink", with.uplink(), without.uplink());
        reporter.report("downlink", with.downlink(), without.downlink());
    }
}
