package io.sluice.standalone.bench;

import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.ByteBufAllocatorMetricProvider;
import io.sluice.session.Session;
import io.sluice.standalone.bench.BenchmarkReport.Goal;
import io.sluice.standalone.cli.CommandException;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;

/** Makes whole calls at a steady rate for a long time, and reports whether memory or the number of Redis keys grew. */
final class SoakBenchmark {
    private static final double MIB = 1024.0 * 1024;
    private static final Duration LINGER = Session.RETENTION_AFTER_RELEASE.plusSeconds(5);

    private final BenchmarkContext benchmark;
    private final BenchmarkReport report;

    private record ResourceUsage(double heap, double direct, double keys) {}

    SoakBenchmark(BenchmarkContext benchmark, BenchmarkReport report) {
        this.benchmark = benchmark;
        this.report = report;
    }

    /** The baseline is taken after a warm-up, when classes have loaded and pools and caches have filled. */
    void run(Duration length, int perSecond) {
        if (!benchmark.isLocal()) {
            throw new CommandException(
                    "The soak looks inside the services, so it cannot run against a running deployment.");
        }
        try (WholeCallDriver calls = new WholeCallDriver(benchmark, null)) {
            benchmark.progress.show("warming up");
            ResourceUsage before = usageAfterCalls(calls, benchmark.measurementLength.multipliedBy(5), perSecond);
            benchmark.progress.show("soaking at " + perSecond + " calls a second");
            long warmUpCalls = calls.finishedCalls();
            ResourceUsage after = usageAfterCalls(calls, length, perSecond);
            report.add("Calls made and checked", (double) (calls.finishedCalls() - warmUpCalls), "");
            report.addComparison(
                    "Heap after", new Measurement(after.heap(), before.heap()), "MiB", "before", Goal.atMost(1.1));
            report.addComparison(
                    "Direct memory after",
                    new Measurement(after.direct(), before.direct()),
                    "MiB",
                    "before",
                    Goal.atMost(1.1));
            report.addComparison(
                    "Redis keys after", new Measurement(after.keys(), before.keys()), "", "before", Goal.atMost(1));
        }
    }

    private ResourceUsage usageAfterCalls(WholeCallDriver calls, Duration length, int perSecond) {
        CallLatencies unused = new CallLatencies();
        LoadGenerator.runAtRate(benchmark.loop, perSecond, length, () -> calls.makeCall(unused));
        calls.awaitFinished();
        benchmark.progress.show("waiting for released sessions to be forgotten");
        LoadGenerator.awaitTime(System.nanoTime() + LINGER.toNanos());
        long keys = new RedisProbe(benchmark).keyCount();
        long heap = BenchmarkContext.liveHeapBytes();
        long direct = ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
                .mapToLong(BufferPoolMXBean::getMemoryUsed)
                .sum();
        // The JDK's buffer pools may not count Netty's direct memory, so Netty's own count is added.
        direct += ((ByteBufAllocatorMetricProvider) ByteBufAllocator.DEFAULT)
                .metric()
                .usedDirectMemory();
        return new ResourceUsage(heap / MIB, direct / MIB, (double) keys);
    }
}
