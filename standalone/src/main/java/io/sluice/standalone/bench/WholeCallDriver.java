package io.sluice.standalone.bench;

import io.sluice.ggsn.Ggsn;
import io.sluice.ggsn.GoListener;
import io.sluice.ggsn.PdpContext;
import io.sluice.go.Decision;
import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import io.sluice.standalone.cli.CommandException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.Histogram;

/**
 * Makes whole calls: offer, answer, bearer activation, confirmation, gates opening, release, gates closing and
 * revocation. Calls must be started on the load generator's thread.
 */
final class WholeCallDriver implements GoListener, AutoCloseable {
    private final BenchmarkContext benchmark;
    private final Ggsn ggsn;
    private final Map<Handle, CompletableFuture<Decision>> awaited = new HashMap<>();
    private final AtomicLong unrevoked = new AtomicLong();
    private final CompletableFuture<Void> failure = new CompletableFuture<>();

    WholeCallDriver(BenchmarkContext benchmark) {
        this.benchmark = benchmark;
        ggsn = benchmark.connect(benchmark.ggsnBuilder().listener(this));
    }

    /**
     * Makes one call. The result completes when the gates have closed; the revocation follows when the release timer
     * expires.
     */
    CompletableFuture<?> makeCall(Histogram confirmToGates) {
        String id = benchmark.nextSessionId();
        return BenchmarkContext.postOffer(benchmark.http, id)
                .thenCompose(offered -> BenchmarkContext.postAnswer(benchmark.http, id))
                .thenCompose(answered -> ggsn.activate(VolteCallFixture.bindings(VolteCallFixture.token(answered))))
                .thenCompose(context -> {
                    VolteCallFixture.requireAuthorized(context, 0);
                    long confirmed = System.nanoTime();
                    CompletableFuture<?> opened = expectGates(context, true)
                            .thenRun(() -> confirmToGates.recordValue(System.nanoTime() - confirmed));
                    return benchmark
                            .http
                            .post(id, "confirm")
                            .thenCompose(done -> opened)
                            .thenCompose(done -> release(id, context));
                });
    }

    /** Waits until every call so far has been revoked. */
    void awaitRevocations() {
        long deadline = System.nanoTime() + Duration.ofMinutes(2).toNanos();
        while (unrevoked.get() > 0) {
            failure.getNow(null);
            if (System.nanoTime() - deadline > 0) {
                throw new CommandException(unrevoked + " released calls were not revoked.");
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

    private CompletableFuture<?> release(String id, PdpContext context) {
        unrevoked.incrementAndGet();
        CompletableFuture<?> closed = expectGates(context, false)
                .thenRun(() -> nextDecision(context)
                        .thenAccept(decision -> {
                            VolteCallFixture.check(decision instanceof Decision.Revoke, decision);
                            unrevoked.decrementAndGet();
                        })
                        .exceptionally(wrong -> {
                            failure.completeExceptionally(wrong);
                            return null;
                        }));
        return benchmark.http.post(id, "release").thenCompose(done -> closed);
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
