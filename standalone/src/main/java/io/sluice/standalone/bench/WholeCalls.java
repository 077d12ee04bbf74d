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

/** Makes whole calls: offer, answer, bearer, confirmation, gates, release, gates, revocation. Used on the load thread. */
final class WholeCalls implements GoListener, AutoCloseable {
    private final Rig rig;
    private final Ggsn ggsn;
    private final Map<Handle, CompletableFuture<Decision>> awaited = new HashMap<>();
    private final AtomicLong unrevoked = new AtomicLong();
    private final CompletableFuture<Void> failure = new CompletableFuture<>();

    WholeCalls(Rig rig) {
        this.rig = rig;
        ggsn = rig.connect(rig.ggsn().listener(this));
    }

    /** Completes once the gates have closed again; the revocation follows when its timer runs out. */
    CompletableFuture<?> call(Histogram confirmToGates) {
        String id = rig.nextSessionId();
        return Rig.offer(rig.http, id)
                .thenCompose(offered -> Rig.answer(rig.http, id))
                .thenCompose(answered -> ggsn.activate(Handset.bindings(Handset.token(answered))))
                .thenCompose(context -> {
                    Handset.checked(context, 0);
                    long confirmed = System.nanoTime();
                    CompletableFuture<?> opened = gates(context, true)
                            .thenRun(() -> confirmToGates.recordValue(System.nanoTime() - confirmed));
                    return rig.http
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
        CompletableFuture<?> closed = gates(context, false)
                .thenRun(() -> next(context)
                        .thenAccept(decision -> {
                            Handset.check(decision instanceof Decision.Revoke, decision);
                            unrevoked.decrementAndGet();
                        })
                        .exceptionally(wrong -> {
                            failure.completeExceptionally(wrong);
                            return null;
                        }));
        return rig.http.post(id, "release").thenCompose(done -> closed);
    }

    private CompletableFuture<?> gates(PdpContext context, boolean open) {
        return next(context)
                .thenAccept(decision -> Handset.check(
                        decision instanceof Decision.ChangeGates gates
                                && gates.changes().size() == Handset.GATES
                                && gates.changes().stream()
                                        .allMatch(change -> change.gate().open() == open),
                        decision));
    }

    private CompletableFuture<Decision> next(PdpContext context) {
        CompletableFuture<Decision> decision = new CompletableFuture<>();
        awaited.put(context.handle(), decision);
        return decision;
    }
}
