package io.sluice.standalone.bench;

import io.sluice.adapter.network.NetworkMonitor;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** Measures what admission control costs a whole call, and whether that grows with the calls that are booked. */
final class AdmissionBenchmark {

    /** The first byte of a UE's address says where it is: in one of two networks with limits, or in none. */
    private static final int QUIET = 10;

    private static final int BUSY = 11;
    private static final int NO_NETWORK = 12;

    private static final int FEW_CALLS = 100;
    private static final int UES = 1 << 20;

    private final BenchmarkContext benchmark;
    private final BenchmarkReport report;
    private final AtomicInteger calls = new AtomicInteger();
    private volatile int network = QUIET;

    AdmissionBenchmark(BenchmarkContext benchmark, BenchmarkReport report) {
        this.benchmark = benchmark;
        this.report = report;
    }

    /** Every limit is set, and none is reached. */
    static Stream<String> settings() {
        return Stream.of(QUIET, BUSY)
                .flatMap(first -> Stream.of(
                                "addresses=" + first + ".0.0.0/8",
                                "uplink=100000000000",
                                "downlink=100000000000",
                                "calls=10000000",
                                "ue-rate=1000000")
                        .map(setting -> "--sluice.networks.bench" + first + "." + setting));
    }

    void run(int manyCalls) {
        String batch = benchmark.nextSessionId();
        benchmark.progress.show("booking " + manyCalls + " calls");
        LoadGenerator.repeat(
                benchmark.loop,
                PooledHttpClient.CONNECTIONS,
                FEW_CALLS + manyCalls,
                i -> offer(batch + "-" + i, i < FEW_CALLS ? QUIET : BUSY));
        try (WholeCallDriver driver = new WholeCallDriver(benchmark, null, id -> offer(id, network))) {
            benchmark.warmUp("calls in a network", () -> driver.saturate(benchmark.measurementLength));
            benchmark.progress.show("whole calls with and without a network");
            List<Measurement> againstNone = new ArrayList<>();
            List<Measurement> againstFew = new ArrayList<>();
            for (int round = 0; round < Measurement.ROUNDS; round++) {
                double none = rate(driver, NO_NETWORK);
                double few = rate(driver, QUIET);
                againstNone.add(new Measurement(few, none));
                againstFew.add(new Measurement(rate(driver, BUSY), few));
            }
            driver.awaitFinished();
            report.addComparison(
                    "Whole calls in a network with limits",
                    Measurement.medianByRatio(againstNone.stream()),
                    "/s",
                    "no network",
                    BenchmarkReport.Goal.atLeast(0.8));
            report.addComparison(
                    String.format(Locale.ROOT, "The same with %,d calls booked", manyCalls),
                    Measurement.medianByRatio(againstFew.stream()),
                    "/s",
                    "with " + FEW_CALLS,
                    BenchmarkReport.Goal.atLeast(0.9));
        }
        SessionPool.discard(benchmark, FEW_CALLS + manyCalls, i -> batch + "-" + i);
        List<Long> left = benchmark.bean(NetworkMonitor.class).views().stream()
                .map(view -> view.booked().calls())
                .toList();
        VolteCallFixture.check(left.stream().allMatch(booked -> booked == 0), "calls still booked: " + left);
    }

    private double rate(WholeCallDriver driver, int where) {
        network = where;
        driver.saturate(benchmark.roundLength); // Until the revocations are those of this kind of call.
        return driver.saturate(benchmark.roundLength);
    }

    private CompletableFuture<byte[]> offer(String id, int where) {
        int ue = calls.incrementAndGet() % UES;
        return BenchmarkContext.postOffer(
                benchmark.http, id, where + "." + (ue >> 16) + "." + (ue >> 8 & 0xFF) + "." + (ue & 0xFF));
    }
}
