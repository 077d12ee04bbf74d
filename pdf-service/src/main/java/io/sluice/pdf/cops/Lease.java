package io.sluice.pdf.cops;

import io.sluice.go.Capabilities;
import io.sluice.go.GoMessage;
import io.sluice.pdf.Backend;
import io.sluice.session.Gateway;
import io.sluice.session.Link;
import io.sluice.store.format.StoredGateway;
import io.sluice.store.redis.Links;
import io.sluice.store.redis.StoreException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A connection's entry in the store. While it is renewed the GGSN's bearers are safe; one grace after it stops being
 * renewed, whatever the cause, they count as deleted. Used on the connection's thread only.
 */
public final class Lease {
    private static final Duration SHORTEST_PERIOD = Duration.ofMillis(250);
    private static final Duration LONGEST_PERIOD = Duration.ofSeconds(5);
    /** A thread that has not ticked for this long was stopped, and the GGSN may have gone elsewhere meanwhile. */
    private static final long STALL_NANOS = Duration.ofSeconds(1).toNanos();

    public final Link link;
    private final Backend backend;
    private final Wire wire;
    private final long periodNanos;
    private Gateway gateway;
    private Consumer<Links.Standing> listener = standing -> {};
    private @Nullable CompletableFuture<Links.Standing> renewal;
    private long lastTick = System.nanoTime();
    private long lastRenewed = lastTick;
    private boolean doubtful;

    private Lease(Backend backend, Wire wire, Link link, Gateway gateway) {
        this.backend = backend;
        this.wire = wire;
        this.link = link;
        this.gateway = gateway;
        periodNanos = period(backend).toNanos();
    }

    /** Makes this the GGSN's newest connection. Without LastPDPAddr it holds no decisions, so its older bearers end now. */
    static CompletableFuture<Lease> take(Backend backend, Wire wire, GoMessage.Open open) {
        Instant now = backend.clock().instant();
        Gateway gateway = new Gateway(open.pepId(), wire.address, now, "", 0, 0, 0);
        Instant olderEnd =
                open.lastPdp() == null ? now : now.plus(backend.timers().pepGrace());
        return backend.links()
                .open(stored(backend, gateway), end(backend), olderEnd)
                .thenApply(link -> new Lease(backend, wire, link, gateway));
    }

    /** Sets who hears what each renewal finds. */
    void onRenewal(Consumer<Links.Standing> next) {
        listener = next;
    }

    /** Stores the GGSN's capabilities (TS 29.207 6.3.1.5). */
    CompletableFuture<?> describe(Capabilities stated) {
        gateway = new Gateway(
                gateway.pep(),
                gateway.address(),
                gateway.connected(),
                stated.device(),
                stated.maxBindings(),
                stated.maxFlows(),
                stated.maxIcids());
        return renewal == null
                ? renew()
                : renewal.handle((standing, failure) -> link).thenCompose(done -> renew());
    }

    void tick() {
        long now = System.nanoTime();
        doubtful |= now - lastTick > STALL_NANOS;
        lastTick = now;
        if (doubtful || now - lastRenewed >= periodNanos) {
            renew();
        }
    }

    /** Runs a write now if this is surely still the GGSN's newest connection, else once the store has confirmed that. */
    public <T> CompletableFuture<T> holding(Supplier<CompletableFuture<T>> write) {
        if (System.nanoTime() - lastTick > STALL_NANOS) {
            tick();
        }
        if (!doubtful) {
            return write.get();
        }
        return renew().thenCompose(standing -> standing == Links.Standing.REPLACED
                ? CompletableFuture.failedFuture(new StoreException("the GGSN has a newer connection", null))
                : write.get());
    }

    CompletableFuture<?> giveUp() {
        return backend.links()
                .close(link, backend.clock().instant().plus(backend.timers().pepGrace()));
    }

    private CompletableFuture<Links.Standing> renew() {
        if (renewal != null) {
            return renewal;
        }
        CompletableFuture<Links.Standing> result = new CompletableFuture<>();
        renewal = result;
        backend.links()
                .renew(link, stored(backend, gateway), end(backend))
                .whenComplete((standing, failure) -> wire.run(() -> {
                    renewal = null;
                    doubtful = failure != null || standing == Links.Standing.REPLACED;
                    if (failure == null) {
                        lastRenewed = System.nanoTime();
                        listener.accept(standing);
                        result.complete(standing);
                    } else {
                        result.completeExceptionally(failure);
                    }
                }));
        return result;
    }

    private static StoredGateway stored(Backend backend, Gateway gateway) {
        return new StoredGateway(
                backend.clock().instant().plus(period(backend).multipliedBy(2)).plusSeconds(2), gateway);
    }

    /** Two periods are added, so that a PDF which dies just before a renewal still leaves a whole grace. */
    private static Instant end(Backend backend) {
        return backend.clock()
                .instant()
                .plus(period(backend).multipliedBy(2))
                .plus(backend.timers().pepGrace());
    }

    private static Duration period(Backend backend) {
        Duration share = backend.timers().pepGrace().dividedBy(20);
        return Collections.min(List.of(LONGEST_PERIOD, Collections.max(List.of(SHORTEST_PERIOD, share))));
    }
}
