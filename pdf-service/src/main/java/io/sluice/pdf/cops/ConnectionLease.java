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
 * A connection's entry in the store, which the PDF renews while the connection lasts. Once renewals stop, for whatever
 * cause, the GGSN's bearers count as deleted after {@code sluice.timers.pep-grace}. Used on the connection's thread
 * only.
 */
final class ConnectionLease {
    private static final Duration SHORTEST_PERIOD = Duration.ofMillis(250);
    private static final Duration LONGEST_PERIOD = Duration.ofSeconds(5);
    /** A thread that has not ticked for this long was stopped, and the GGSN may have gone elsewhere meanwhile. */
    private static final long STALL_NANOS = Duration.ofSeconds(1).toNanos();

    final ConnectionId connection;
    private final PdfServices services;
    private final CopsChannel cops;
    private final Terms terms;
    private ConnectedGgsn ggsn;
    private Consumer<ConnectionRegistry.RenewalResult> listener = found -> {};
    private @Nullable CompletableFuture<ConnectionRegistry.RenewalResult> renewal;
    private long lastTick = System.nanoTime();
    private long lastRenewed = lastTick;
    private boolean mayBeReplaced;

    private ConnectionLease(
            PdfServices services, CopsChannel cops, Terms terms, ConnectionId connection, ConnectedGgsn ggsn) {
        this.services = services;
        this.cops = cops;
        this.connection = connection;
        this.ggsn = ggsn;
        this.terms = terms;
    }

    /**
     * Registers this as the GGSN's newest connection. A GGSN that sends no LastPDPAddr has kept no decisions (RFC 2748
     * 2.5), so the bearers of its older connections end at once.
     */
    static CompletableFuture<ConnectionLease> acquire(PdfServices services, CopsChannel cops, GoMessage.Open open) {
        Instant now = services.clock().instant();
        Terms terms = Terms.of(services.timers().pepGrace());
        ConnectedGgsn ggsn = new ConnectedGgsn(open.pepId(), cops.address, now, "", 0, 0, 0);
        Instant olderEnd = open.lastPdp() == null ? now : now.plus(terms.grace());
        return services.connections()
                .open(terms.listing(ggsn, now), terms.end(now), olderEnd)
                .thenApply(connection -> new ConnectionLease(services, cops, terms, connection, ggsn));
    }

    /** Sets the listener that is told the result of each renewal. */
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
        if (mayBeReplaced || now - lastRenewed >= terms.period().toNanos()) {
            renew();
        }
    }

    /** Runs a write now if this is surely still the GGSN's newest connection, else once the store has confirmed that. */
    <T> CompletableFuture<T> whileCurrent(Supplier<CompletableFuture<T>> write) {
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
                .close(connection, services.clock().instant().plus(terms.grace()));
    }

    private CompletableFuture<ConnectionRegistry.RenewalResult> renew() {
        if (renewal != null) {
            return renewal;
        }
        CompletableFuture<ConnectionRegistry.RenewalResult> result = new CompletableFuture<>();
        renewal = result;
        Instant now = services.clock().instant();
        services.connections()
                .renew(connection, terms.listing(ggsn, now), terms.end(now))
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

    /** How often the lease is renewed, and for how long the bearers outlast it. */
    private record Terms(Duration period, Duration grace) {
        static Terms of(Duration grace) {
            Duration period = Collections.max(List.of(SHORTEST_PERIOD, grace.dividedBy(20)));
            return new Terms(Collections.min(List.of(LONGEST_PERIOD, period)), grace);
        }

        /** The entry in the list of connected GGSNs, which survives one missed renewal. */
        StoredGgsn listing(ConnectedGgsn ggsn, Instant now) {
            return new StoredGgsn(now.plus(period.multipliedBy(2)).plusSeconds(2), ggsn);
        }

        /** Two periods are added, so that the bearers of a PDF that dies just before a renewal still get a whole grace. */
        Instant end(Instant now) {
            return now.plus(period.multipliedBy(2)).plus(grace);
        }
    }
}
