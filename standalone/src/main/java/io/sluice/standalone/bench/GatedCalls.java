package io.sluice.standalone.bench;

import io.sluice.gateway.lab.LabNetwork;
import io.sluice.ggsn.GoListener;
import io.sluice.go.Binding;
import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import io.sluice.standalone.client.SampleSdp;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Answered calls whose bearers are at one enforcement point, which is the gateway or the emulator. */
final class GatedCalls implements GoListener {
    /** So high that the few bearers of the smaller gateway take the whole stream of packets unpoliced. */
    private static final int KILOBITS = 100_000;

    private static final int WINDOW = 64;
    private static final byte[] ANSWER = SampleSdp.at(LabNetwork.CORE)
            .audio(BenchmarkRouter.FAR_PORT, KILOBITS)
            .bytes();

    private final BenchmarkContext benchmark;
    private final Moment moment;
    private final Queue<Call> calls = new ConcurrentLinkedQueue<>();
    private final Map<Handle, CompletableFuture<Long>> awaited = new ConcurrentHashMap<>();

    /** When a decision counts as carried out. */
    enum Moment {
        /** The emulator has received it. */
        DECISION,
        /** The gateway reports success, which it does once the kernel has the change. */
        REPORT
    }

    /** Activates a call's bearer, and may block. */
    interface Activator {
        Handle activate(String session, InetAddress ue, List<Binding> bindings);
    }

    record Call(String id, Handle handle) {}

    GatedCalls(BenchmarkContext benchmark, Moment moment) {
        this.benchmark = benchmark;
        this.moment = moment;
    }

    /** Sets up one confirmed call for each of the first UEs. */
    void establish(int count, Activator activator) {
        ExecutorService threads = Executors.newFixedThreadPool(WINDOW);
        try {
            LoadGenerator.repeat(benchmark.loop, WINDOW, count, number -> {
                if (number % 1000 == 0) {
                    benchmark.progress.show("setting up call " + number + " of " + count);
                }
                return ringing(number, activator, threads)
                        .thenCompose(call -> change(call, "confirm").thenRun(() -> calls.add(call)));
            });
        } finally {
            threads.shutdown();
        }
    }

    /** Sets up a call up to its bearer, whose gates are closed. */
    CompletableFuture<Call> ringing(int ueNumber, Activator activator, Executor blocking) {
        String id = benchmark.nextSessionId();
        InetSocketAddress ue = new InetSocketAddress(BenchmarkRouter.ue(ueNumber), BenchmarkRouter.UE_PORT);
        return benchmark
                .http
                .post(
                        id,
                        "offer?from=ue",
                        SampleSdp.at(ue.getHostString())
                                .audio(ue.getPort(), KILOBITS)
                                .bytes())
                .thenCompose(offered -> benchmark.http.post(id, "answer?from=network", ANSWER))
                .thenApplyAsync(
                        session -> new Call(
                                id,
                                activator.activate(
                                        id,
                                        ue.getAddress(),
                                        VolteCallFixture.bindings(VolteCallFixture.token(session)))),
                        blocking);
    }

    /** Posts to a route that moves the call's gates. The result is the nanoseconds until they had moved. */
    CompletableFuture<Long> change(Call call, String route) {
        CompletableFuture<Long> moved = new CompletableFuture<>();
        awaited.put(call.handle(), moved);
        long start = System.nanoTime();
        return benchmark.http.post(call.id(), route).thenCombine(moved, (session, end) -> end - start);
    }

    /** Closes and reopens the gates of one call after another, at full load, and returns the gates moved a second. */
    double gatesPerSecond(Duration length) {
        Queue<Call> idle = new ConcurrentLinkedQueue<>(calls);
        return 2
                * VolteCallFixture.GATE_COUNT
                * LoadGenerator.saturate(benchmark.loop, Math.min(LoadGenerator.WINDOW, calls.size()), length, () -> {
                    Call call = idle.remove();
                    return change(call, "gates?closed=true")
                            .thenCompose(closed -> change(call, "gates?closed=false"))
                            .thenRun(() -> idle.add(call));
                });
    }

    /** Drops what the benchmark itself holds for each call. */
    void forget() {
        calls.clear();
    }

    @Override
    public void received(String pdf, GoMessage message) {
        if (moment == Moment.DECISION && message instanceof GoMessage.DecisionMessage decision) {
            carriedOut(decision.handle(), true);
        }
    }

    @Override
    public void sent(String pdf, GoMessage message) {
        if (moment == Moment.REPORT && message instanceof GoMessage.Report report) {
            carriedOut(report.handle(), report.success());
        }
    }

    private void carriedOut(Handle handle, boolean success) {
        CompletableFuture<Long> moved = awaited.remove(handle);
        if (moved != null && success) {
            moved.complete(System.nanoTime());
        } else if (moved != null) {
            moved.completeExceptionally(VolteCallFixture.wrongAnswer("a gate decision failed"));
        }
    }
}
