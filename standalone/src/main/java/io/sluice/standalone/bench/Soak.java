package io.sluice.standalone.bench;

import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.ByteBufAllocatorMetricProvider;
import io.sluice.session.Session;
import io.sluice.standalone.bench.Report.Goal;
import io.sluice.standalone.cli.CommandException;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import org.HdrHistogram.Histogram;

/** Whole calls at a steady rate for a long time, after which memory and Redis must be as they were. */
final class Soak {
    private static final double MIB = 1024.0 * 1024;
    private static final Duration LINGER = Session.RETENTION_AFTER_RELEASE.plusSeconds(5);

    private final Rig rig;
    private final Report report;

    private record Level(double heap, double direct, double keys) {}

    Soak(Rig rig, Report report) {
        this.rig = rig;
        this.report = report;
    }

    /** The first level is taken after a warm-up, by when classes, pools and caches have filled. */
    void run(Duration length, int perSecond) {
        if (!rig.isLocal()) {
            throw new CommandException(
                    "The soak looks inside the services, so it cannot run against a running deployment.");
        }
        try (WholeCalls calls = new WholeCalls(rig)) {
            rig.progress.show("warming up");
            Level before = callsThenLevel(calls, rig.length.multipliedBy(5), perSecond, Load.histogram());
            rig.progress.show("soaking at " + perSecond + " calls a second");
            Histogram made = Load.histogram();
            Level after = callsThenLevel(calls, length, perSecond, made);
            report.add("Calls made and checked", (double) made.getTotalCount(), "");
            report.compare("Heap after", new Pair(after.heap(), before.heap()), "MiB", "before", Goal.atMost(1.1));
            report.compare(
                    "Direct memory after",
                    new Pair(after.direct(), before.direct()),
                    "MiB",
                    "before",
                    Goal.atMost(1.1));
            report.compare("Redis keys after", new Pair(after.keys(), before.keys()), "", "before", Goal.atMost(1));
        }
    }

    private Level callsThenLevel(WholeCalls calls, Duration length, int perSecond, Histogram made) {
        Load.pace(rig.loop, perSecond, length, () -> calls.call(made));
        calls.awaitRevocations();
        rig.progress.show("waiting for released sessions to be forgotten");
        Load.awaitTime(System.nanoTime() + LINGER.toNanos());
        long keys = new BareRedis(rig).keys();
        long heap = Rig.liveHeap();
        long direct = ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
                .mapToLong(BufferPoolMXBean::getMemoryUsed)
                .sum();
        // Netty may allocate behind the JDK's back, so its own count is added.
        direct += ((ByteBufAllocatorMetricProvider) ByteBufAllocator.DEFAULT)
                .metric()
                .usedDirectMemory();
        return new Level(heap / MIB, direct / MIB, (double) keys);
    }
}
