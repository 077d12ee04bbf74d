package io.sluice.pdf.cops;

import io.sluice.go.Capabilities;
import io.sluice.go.GoMessage;
import io.sluice.pdf.PdfServices;
import io.sluice.session.ConnectedGgsn;
import io.sluice.session.ConnectionId;
import io.sluice.store.format.StoredGgsn;
import io.sluice.store.redis.ConnectionRegistry;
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
public final class ConnectionLease {
    private static final Duration SHORTEST_PERIOD = Duration.ofMillis(250);
    private static final Duration LONGEST_PERIOD = Duration.ofSeconds(5);
    /** A thread that has not ticked for this long was stopped, and the GGSN may have gone elsewhere meanwhile. */
    private static final long STALL_NANOS = Duration.ofSeconds(1).toNanos();

    public final ConnectionId connection;
    private final PdfServices services;
    private final CopsChannel cops;
    private final long periodNanos;
    private ConnectedGgsn ggsn;
    private Consumer<ConnectionRegistry.RenewalResult> listener = found -> {};
    private @Nullable CompletableFuture<ConnectionRegistry.RenewalResult> renewal;
    private long lastTick = System.nanoTime();
    private long lastRenewed = lastTick;
    private boolean mayBeReplaced;

    private ConnectionLease(PdfServices services, CopsChannel cops, ConnectionId connection, ConnectedGgsn ggsn) {
        this.services = services;
        this.cops = cops;
        this.connection = connection;
        this.ggsn = ggsn;
        periodNanos = period(services).toNanos();
    }

    /** Makes this the GGSN's newest connection. Without LastPDPAddr it holds no decisions, so its older bearers end now. */
    static CompletableFuture<ConnectionLease> acquire(PdfServices services, CopsChannel cops, GoMessage.Open open) {
        Instant now = services.clock().instant();
        ConnectedGgsn ggsn = new ConnectedGgsn(open.pepId(), cops.address, now, "", 0, 0, 0);
        Instant olderEnd =
                open.lastPdp() == null ? now : now.plus(services.timers().pepGrace());
        return services.connections()
                .open(stored(services, ggsn), end(services), olderEnd)
                .thenApply(connection -> new ConnectionLease(services, cops, connection, ggsn));
    }

    /** Sets who hears what each renewal finds. */
    void onRenewal(Consumer<ConnectionRegistry.RenewalResult> next) {
        listener = next;
    }

    /** Stores the GGSN's capabilities (TS 29.207 6.3.1.5). */
    CompletableFuture<?> storeCapabilities(Capabilities stated) {
        ggsn = new ConnectedGgsn(
                ggsn.pep(),
                ggsn.address(),
                ggsn.connected(),
                stated.device(),
                stated.maxBindings(),
                stated.maxFlows(),
                stated.maxIcids());
        return renewal == null
                ? renew()
                : renewal.handle((found, failure) -> connection).thenCompose(done -> renew());
    }

    void tick() {
        long now = System.nanoTime();
        mayBeReplaced |= now - lastTick > STALL_NANOS;
        lastTick = now;
        if (mayBeReplaced || now - lastRenewed >= periodNanos) {
            renew();
        }
    }

    /** Runs a write now if this is surely still the GGSN's newest connection, else once the store has confirmed that. */
    public <T> CompletableFuture<T> whileCurrent(Supplier<CompletableFuture<T>> write) {
        if (System.nanoTime() - lastTick > STALL_NANOS) {
            tick();
        }
        if (!mayBeReplaced) {
            return write.get();
        }
        return renew().thenCompose(found -> found == ConnectionRegistry.RenewalResult.REPLACED
                ? CompletableFuture.failedFuture(new StoreException("the GGSN has a newer connection", null))
                : write.get());
    }

    CompletableFuture<?> release() {
        return services.connections()
                .close(
                        connection,
                        services.clock().instant().plus(services.timers().pepGrace()));
    }

    private CompletableFuture<ConnectionRegistry.RenewalResult> renew() {
        if (renewal != null) {
            return renewal;
        }
        CompletableFuture<ConnectionRegistry.RenewalResult> result = new CompletableFuture<>();
        renewal = result;
        services.connections()
                .renew(connection, stored(services, ggsn), end(services))
                .whenComplete((found, failure) -> cops.execute(() -> {
                    renewal = null;
                    mayBeReplaced = failure != null || found == ConnectionRegistry.RenewalResult.REPLACED;
                    if (failure == null) {
                        lastRenewed = System.nanoTime();
                        listener.accept(found);
                        result.complete(found);
                    } else {
                        result.completeExceptionally(failure);
                    }
                }));
        return result;
    }

    private static StoredGgsn stored(PdfServices services, ConnectedGgsn ggsn) {
        return new StoredGgsn(
                services.clock()
                        .instant()
                        .plus(period(services).multipliedBy(2))
                        .plusSeconds(2),
                ggsn);
    }

    /** Two periods are added, so that a PDF which dies just before a renewal still leaves a whole grace. */
    private static Instant end(PdfServices services) {
        return services.clock()
                .instant()
                .plus(period(services).multipliedBy(2))
                .plus(services.timers().pepGrace());
    }

    private static Duration period(PdfServices services) {
        Duration share = services.timers().pepGrace().dividedBy(20);
        return Collections.min(List.of(LONGEST_PERIOD, Collections.max(List.of(SHORTEST_PERIOD, share))));
    }
}
