package io.sluice.adapter.network;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.micrometer.core.instrument.MeterRegistry;
import io.sluice.adapter.explain.CallTraffic;
import io.sluice.adapter.outbox.OutboxLifecycle;
import io.sluice.session.BearerDemand;
import io.sluice.session.RecordDemand;
import io.sluice.session.Session;
import io.sluice.store.redis.Duty;
import io.sluice.store.redis.Outbox;
import io.sluice.store.redis.SessionStore;
import io.sluice.store.redis.StoreConnection;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundles;

/** The gateways of all networks. */
public final class Gateways {

    /** Leaves room for the write and the read around it, within the 250 ms that a reply may be delayed. */
    private static final Duration LONGEST_WAIT = Duration.ofMillis(200);

    private final NetworkSettings settings;
    private final StoreConnection redis;
    private final SessionStore store;
    private final Map<String, BearerDispatcher> dispatchers = new TreeMap<>();

    /** {@code body} writes the session as the gateway takes it. */
    public Gateways(
            NetworkSettings settings,
            StoreConnection redis,
            SessionStore store,
            SslBundles bundles,
            Function<Session, byte[]> body,
            MeterRegistry meters,
            Clock clock) {
        this.settings = settings;
        this.redis = redis;
        this.store = store;
        settings.networks().forEach((name, entry) -> {
            String url = entry.gateway();
            if (url != null) {
                String bundle = entry.gatewaySslBundle();
                GatewayEndpoint gateway =
                        new GatewayEndpoint(url, entry.gatewayKey(), bundle == null ? null : bundles.getBundle(bundle));
                dispatchers.put(
                        name,
                        new BearerDispatcher(
                                name, gateway, new Outbox(redis, store, Duty.bearersOf(name)), body, meters, clock));
            }
        });
    }

    public OutboxLifecycle lifecycle() {
        return new OutboxLifecycle(redis, List.copyOf(dispatchers.values()));
    }

    /** If a session that has just been written wants bearers, asks for them and waits a moment. Returns it as it then is. */
    public Session awaitBearers(Session written) {
        BearerDispatcher dispatcher =
                dispatchers.get(Objects.requireNonNullElse(written.tagged().get(Session.NETWORK), ""));
        if (dispatcher == null || !BearerDemand.isUnmet(written)) {
            return written;
        }
        return dispatcher
                .askNow(written.key())
                .thenCompose(asked -> store.read(written.key()))
                .thenApply(found -> found.filter(now ->
                                now.identity().token().equals(written.identity().token()))
                        .orElse(written))
                .exceptionally(failure -> written)
                .completeOnTimeout(written, LONGEST_WAIT.toMillis(), TimeUnit.MILLISECONDS)
                .join();
    }

    /** What the session's gateway has counted. Empty if it has none, or that is away or has lost the counts. It never fails. */
    public CompletableFuture<Optional<CallTraffic>> traffic(Session session) {
        BearerDispatcher dispatcher =
                dispatchers.get(Objects.requireNonNullElse(session.tagged().get(Session.NETWORK), ""));
        return dispatcher == null || !RecordDemand.needsCounts(session)
                ? completedFuture(Optional.empty())
                : dispatcher.traffic(session);
    }

    /** Null for a network without a gateway. */
    @Nullable
    BearerDispatcher dispatcherOf(String network) {
        return dispatchers.get(network);
    }

    /** Tries each gateway now, and returns a sentence for each that does not answer. */
    public List<String> unreachable() {
        Map<String, CompletableFuture<Optional<String>>> probes = new TreeMap<>();
        dispatchers.forEach((name, dispatcher) -> probes.put(name, dispatcher.probe()));
        return probes.entrySet().stream()
                .flatMap(probe -> probe.getValue().join().stream()
                        .map(cause -> "The gateway of the network " + probe.getKey() + ", " + url(probe.getKey())
                                + ", is away: " + cause + "."))
                .toList();
    }

    private @Nullable String url(String network) {
        return requireNonNull(settings.networks().get(network)).gateway();
    }
}
