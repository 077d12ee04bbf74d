package io.sluice.standalone.bench;

import io.sluice.ggsn.Ggsn;
import io.sluice.ggsn.GoListener;
import io.sluice.ggsn.PdpContext;
import io.sluice.go.Decision;
import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import io.sluice.go.Octets;
import io.sluice.standalone.cli.CommandException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Makes whole calls: offer, answer, bearer activation, confirmation, gates opening, release, gates closing and
 * revocation. Calls must be started on the load generator's thread.
 */
final class WholeCallDriver implements GoListener, AutoCloseable {
    private static final int WARM_UP_WINDOW = 6;

    private final BenchmarkContext benchmark;
    private final @Nullable EventReceiver webhook;
    private final Function<String, CompletableFuture<byte[]>> postOffer;
    private final Ggsn ggsn;
    private final RequestRepeater requests;
    private final Map<Handle, CompletableFuture<Decision>> awaited = new HashMap<>();
    private final AtomicLong started = new AtomicLong();
    private final AtomicLong finished = new AtomicLong();
    private final CompletableFuture<Void> failure = new CompletableFuture<>();

    /** With a webhook, a call is finished only when both its events have arrived there. */
    WholeCallDriver(BenchmarkContext benchmark, @Nullable EventReceiver webhook) {
        this(benchmark, webhook, id -> BenchmarkContext.postOffer(benchmark.http, id));
    }

    /** {@code postOffer} begins the call with this session id. */
    WholeCallDriver(
            BenchmarkContext benchmark,
            @Nullable EventReceiver webhook,
            Function<String, CompletableFuture<byte[]>> postOffer) {
        this.postOffer = postOffer;
        this.benchmark = benchmark;
        this.webhook = webhook;
        requests = new RequestRepeater(benchmark.loop);
        ggsn = benchmark.connect(benchmark.ggsnBuilder().listener(this));
    }

    /**
     * Makes one call. The result completes when the gates have closed; the revocation follows when the release timer
     * expires.
     */
    CompletableFuture<?> makeCall(CallLatencies latencies) {
        String id = benchmark.nextSessionId();
        started.incrementAndGet();
        return requests.send(() -> postOffer.apply(id))
                .thenCompose(offered -> requests.send(() -> BenchmarkContext.postAnswer(benchmark.http, id)))
                .thenCompose(answered -> activate(id, VolteCallFixture.token(answered), latencies));
    }

    /**
     * Returns the calls finished a second at full load. Calls finish a release timer after they start, so the count
     * begins once the first have finished. All have finished when this returns.
     */
    double peakRate(Duration length) {
        Duration leadIn = BenchmarkContext.RELEASE_TIMER.multipliedBy(2);
        CompletableFuture<Long> before = finishedAfter(leadIn);
        CompletableFuture<Long> after = finishedAfter(leadIn.plus(length));
        saturate(leadIn.plus(length));
        long count = after.join() - before.join();
        awaitFinished();
        return count * 1e9 / length.toNanos();
    }

    /** Makes calls at full load for this long, and returns how many had their gates closed a second. */
    double saturate(Duration length) {
        CallLatencies unused = new CallLatencies();
        return LoadGenerator.saturate(benchmark.loop, PooledHttpClient.CONNECTIONS, length, () -> makeCall(unused));
    }

    /** Makes a few calls at a time, which leaves the JIT compilers their share of a small machine. */
    void warmUp(Duration length) {
        CallLatencies unused = new CallLatencies();
        LoadGenerator.saturate(benchmark.loop, WARM_UP_WINDOW, length, () -> makeCall(unused));
    }

    /** Makes calls at a fixed rate, and times their steps once revocations are part of the load. */
    CallLatencies latenciesAt(double perSecond, Duration length) {
        CallLatencies unused = new CallLatencies();
        CallLatencies latencies = new CallLatencies();
        Duration leadIn = BenchmarkContext.RELEASE_TIMER.multipliedBy(2);
        long from = System.nanoTime() + leadIn.toNanos();
        LoadGenerator.runAtRate(
                benchmark.loop,
                perSecond,
                leadIn.plus(length).plusMillis((long) (2000 / perSecond)),
                () -> makeCall(System.nanoTime() - from < 0 ? unused : latencies));
        awaitFinished();
        return latencies;
    }

    long repeatedRequests() {
        return requests.repeats();
    }

    long finishedCalls() {
        return finished.get();
    }

    /** Waits until every call so far has been revoked, and its events have arrived. */
    void awaitFinished() {
        long deadline = System.nanoTime() + Duration.ofMinutes(2).toNanos();
        while (finished.get() < started.get()) {
            failure.getNow(null);
            if (System.nanoTime() - deadline > 0) {
                throw new CommandException(
                        started.get() - finished.get() + " released calls were not revoked, or lack an event.");
            }
            LockSupport.parkNanos(Duration.ofMillis(10).toNanos());
        }
    }

    @Override
    public void received(String pdf, GoMessage message) {
        if (message instanceof GoMessage.DecisionMessage decided && !decided.solicited()) {
            CompletableFuture<Decision> waiter = awaited.remove(decided.handle());
            if (waiter != null) {
                waiter.complete(decided.decision());
            }
        }
    }

    @Override
    public void close() {
        ggsn.close();
    }

    private CompletableFuture<Long> finishedAfter(Duration time) {
        CompletableFuture<Long> count = new CompletableFuture<>();
        benchmark.loop.schedule(() -> count.complete(finished.get()), time.toNanos(), TimeUnit.NANOSECONDS);
        return count;
    }

    private CompletableFuture<?> activate(String id, Octets token, CallLatencies latencies) {
        CompletableFuture<Long> authorizedEvent = webhook == null ? null : webhook.expect("bearer-authorized", id);
        long requested = System.nanoTime();
        return requests.send(() -> ggsn.activate(VolteCallFixture.bindings(token)))
                .thenCompose(context -> {
                    long reported = System.nanoTime(); // The GGSN sends its report as the activation completes.
                    latencies.requestToDecision().recordValue(reported - requested);
                    VolteCallFixture.requireAuthorized(context, 0);
                    CompletableFuture<?> events = webhook == null || authorizedEvent == null
                            ? CompletableFuture.completedFuture(null)
                            : CompletableFuture.allOf(
                                    authorizedEvent.thenAccept(arrived ->
                                            latencies.reportToWebhook().recordValue(Math.max(0, arrived - reported))),
                                    webhook.expect("bearer-revoked", id));
                    return confirm(id, context, latencies).thenCompose(opened -> release(id, context, events));
                });
    }

    private CompletableFuture<?> confirm(String id, PdpContext context, CallLatencies latencies) {
        long confirmed = System.nanoTime();
        CompletableFuture<?> opened = expectGates(context, true)
                .thenRun(() -> latencies.confirmToGates().recordValue(System.nanoTime() - confirmed));
        return requests.send(() -> benchmark.http.post(id, "confirm")).thenCompose(done -> opened);
    }

    private CompletableFuture<?> release(String id, PdpContext context, CompletableFuture<?> events) {
        CompletableFuture<?> closed = expectGates(context, false)
                .thenRun(() -> nextDecision(context)
                        .thenAccept(decision -> VolteCallFixture.check(decision instanceof Decision.Revoke, decision))
                        .thenCompose(revoked -> events)
                        .whenComplete((done, wrong) -> {
                            if (wrong == null) {
                                finished.incrementAndGet();
                            } else {
                                failure.completeExceptionally(wrong);
                            }
                        }));
        return requests.send(() -> benchmark.http.post(id, "release")).thenCompose(done -> closed);
    }

    private CompletableFuture<?> expectGates(PdpContext context, boolean open) {
        return nextDecision(context)
                .thenAccept(decision -> VolteCallFixture.check(
                        decision instanceof Decision.ChangeGates gates
                                && gates.changes().size() == VolteCallFixture.GATE_COUNT
                                && gates.changes().stream()
                                        .allMatch(change -> change.gate().open() == open),
                        decision));
    }

    private CompletableFuture<Decision> nextDecision(PdpContext context) {
        CompletableFuture<Decision> decision = new CompletableFuture<>();
        awaited.put(context.handle(), decision);
        return decision;
    }
}
