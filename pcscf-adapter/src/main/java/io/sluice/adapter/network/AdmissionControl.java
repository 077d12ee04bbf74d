package io.sluice.adapter.network;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.sluice.adapter.call.AdmissionRules;
import io.sluice.adapter.call.PcscfRequest;
import io.sluice.adapter.call.SessionUpdater;
import io.sluice.adapter.negotiation.RefusedException;
import io.sluice.adapter.policy.Network;
import io.sluice.session.Booking;
import io.sluice.session.Labels;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import io.sluice.session.Share;
import io.sluice.store.redis.NetworkBooks;
import io.sluice.store.redis.SessionStore;
import io.sluice.store.redis.StoreConnection;
import io.sluice.store.redis.StoreException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes a session, after reserving in its network's books whatever the write adds to its booking. */
public final class AdmissionControl {

    private static final Logger LOG = LoggerFactory.getLogger(AdmissionControl.class);
    private static final List<RefusedException.Fault> CAUSES = List.of(
            RefusedException.Fault.NETWORK_FULL, RefusedException.Fault.UE_LIMIT, RefusedException.Fault.UE_ADDRESS);

    private final SessionStore store;
    private final MeterRegistry meters;
    private final RefusalListener listener;
    private final Map<String, Network> networks = new TreeMap<>();
    private final Map<String, NetworkBooks> books = new TreeMap<>();

    /** A pure change of a session. Given {@code room}, it must book no more than that. */
    @FunctionalInterface
    public interface Change {
        @Nullable
        Session apply(@Nullable Session session, @Nullable Share room);
    }

    /** Is told of each new call that is refused, as the session that it would have had. The refusal waits for it. */
    @FunctionalInterface
    public interface RefusalListener {
        CompletableFuture<?> refused(Session session, RefusedException refusal);
    }

    public AdmissionControl(
            List<Network> all,
            StoreConnection redis,
            SessionStore store,
            RefusalListener listener,
            MeterRegistry meters) {
        this.listener = listener;
        this.store = store;
        this.meters = meters;
        for (Network network : all) {
            networks.put(network.name(), network);
            books.put(network.name(), new NetworkBooks(redis, network.name()));
            CAUSES.forEach(cause -> refusals(network, cause));
        }
    }

    public List<NetworkBooks> books() {
        return List.copyOf(books.values());
    }

    NetworkBooks booksOf(Network network) {
        return requireNonNull(books.get(network.name()));
    }

    /** As {@link SessionStore#update}. It fails with a {@link RefusedException} if the request is not admitted. */
    public CompletableFuture<Optional<Session>> update(String id, PcscfRequest request, Instant now, Change change) {
        return new Write(id, request, now, change).start();
    }

    private Counter refusals(Network network, RefusedException.Fault cause) {
        return Counter.builder("sluice.network.refusals")
                .description("Offers that were refused; with enforced false they were admitted all the same")
                .tags(
                        "network",
                        network.name(),
                        "cause",
                        Labels.of(cause),
                        "enforced",
                        String.valueOf(network.enforces()))
                .register(meters);
    }

    /** One request. The store may try it several times, one after the other, and only the last try counts. */
    private final class Write {
        private final String id;
        private final SessionKey key;
        private final PcscfRequest request;
        private final Instant now;
        private final Change change;
        private final Set<Booking> reserved = ConcurrentHashMap.newKeySet();
        private volatile @Nullable Supplier<CompletableFuture<?>> reportRefusal;

        Write(String id, PcscfRequest request, Instant now, Change change) {
            this.id = id;
            this.key = SessionKey.of(id);
            this.request = request;
            this.now = now;
            this.change = change;
        }

        CompletableFuture<Optional<Session>> start() {
            CompletableFuture<Optional<Session>> written = store.updateAsync(key, before -> attempt(before, null));
            return written.handle((stored, failure) ->
                            finish(failure == null ? Booking.of(stored.orElse(null)) : null, failure))
                    .thenCompose(Function.identity())
                    .thenCompose(finished -> written);
        }

        private CompletableFuture<Optional<Session>> attempt(@Nullable Session before, @Nullable Share room) {
            reportRefusal = null;
            Session after = change.apply(before, room);
            Booking wanted = Booking.of(after);
            Share held = wanted == null ? Share.NONE : wanted.heldBy(Booking.of(before));
            Network network = wanted == null ? null : networks.get(wanted.network());
            if (after == null || wanted == null || network == null || after.isReleased() || after.equals(before)) {
                return completedFuture(Optional.ofNullable(after));
            }
            RefusedException foreign = AdmissionRules.addressRefusal(after, request);
            if (foreign != null) {
                refuse(network, before, after, foreign);
            }
            if (!wanted.share().exceeds(held)) {
                return completedFuture(Optional.of(after));
            }
            boolean always = after.tagged().get(Session.UNENFORCED) != null;
            Share limits = AdmissionRules.limitsFor(network, wanted.share(), held, request);
            return booksOf(network).reserve(key, wanted, limits, always, now).thenCompose(reservation -> {
                if (!reservation.fits() && request.canBeRefused()) {
                    refuse(
                            network,
                            before,
                            after,
                            AdmissionRules.refusal(network, wanted, reservation.others(), reservation.exceeded()));
                }
                if (reservation.fits() || always) {
                    reserved.add(wanted);
                    return completedFuture(Optional.of(after));
                }
                return attempt(before, AdmissionRules.room(network, reservation.others(), held));
            });
        }

        /** Throws, unless the call is an emergency or its network is only watched. */
        private void refuse(Network network, @Nullable Session before, Session refused, RefusedException refusal) {
            if (!AdmissionRules.isEmergency(refused)) {
                reportRefusal = () -> {
                    report(network, refusal);
                    return network.enforces() && SessionUpdater.creates(before, request)
                            ? listener.refused(refused, refusal)
                            : completedFuture(null);
                };
                if (network.enforces()) {
                    throw refusal;
                }
            }
        }

        /** Gives back what earlier tries reserved. After a failure of Redis the write may yet land, so that is left to the audit. */
        private CompletableFuture<?> finish(@Nullable Booking stored, @Nullable Throwable failure) {
            if (failure != null && StoreException.unwrap(failure) instanceof StoreException) {
                return completedFuture(null);
            }
            Supplier<CompletableFuture<?>> reporting = reportRefusal;
            CompletableFuture<?> reported = reporting == null ? completedFuture(null) : reporting.get();
            Set<String> unused = reserved.stream()
                    .filter(each -> !each.equals(stored))
                    .map(Booking::network)
                    .collect(Collectors.toSet());
            return CompletableFuture.allOf(reported, unused.isEmpty() ? reported : store.settleBooks(key, unused))
                    .handle((done, lost) -> unused);
        }

        private void report(Network network, RefusedException refusal) {
            refusals(network, refusal.fault()).increment();
            booksOf(network).countRefusal(Labels.of(refusal.fault()));
            LOG.info(
                    "Session {} {} refused, {}: {}",
                    id,
                    network.enforces() ? "is" : "would be",
                    Labels.of(refusal.fault()),
                    refusal.getMessage());
        }
    }
}
