package io.sluice.adapter.network;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.sluice.adapter.policy.Network;
import io.sluice.go.Prefix;
import io.sluice.session.Load;
import io.sluice.store.redis.NetworkBooks;
import io.sluice.store.redis.StoreConnection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;

/** Shows each network's state, as views and as gauges. Both wait for Redis. */
public final class NetworkMonitor {

    private static final Map<String, ToLongFunction<Load>> RESOURCES =
            Map.of("calls", Load::calls, "uplink", Load::uplink, "downlink", Load::downlink);

    private final NetworkSettings settings;
    private final Gateways gateways;
    private final AdmissionControl admission;

    public NetworkMonitor(
            NetworkSettings settings,
            Gateways gateways,
            AdmissionControl admission,
            StoreConnection redis,
            MeterRegistry meters) {
        this.settings = settings;
        this.gateways = gateways;
        this.admission = admission;
        for (Network network : settings.toNetworks()) {
            RESOURCES.forEach((resource, figure) -> {
                Tags tags = Tags.of("network", network.name(), "resource", resource);
                gauge(
                                "booked",
                                "Calls, or bit/s, that are booked; every adapter reports all of them",
                                () -> read(
                                        redis,
                                        () -> admission
                                                .booksOf(network)
                                                .booked()
                                                .thenApply(figure::applyAsLong)))
                        .tags(tags)
                        .register(meters);
                long limit = figure.applyAsLong(network.limits().link());
                if (limit != Load.UNLIMITED) {
                    gauge("limit", "The most calls, or bit/s, that may be booked", () -> limit)
                            .tags(tags)
                            .register(meters);
                }
            });
            BearerDispatcher dispatcher = gateways.dispatcherOf(network.name());
            if (dispatcher != null) {
                gauge(
                                "gateway.up",
                                "1 while a network's gateway answers this adapter",
                                () -> dispatcher.whyAway() == null ? 1 : 0)
                        .tag("network", network.name())
                        .register(meters);
                gauge(
                                "waiting.calls",
                                "Sessions that wait for bearers; every adapter reports all of them",
                                () -> read(redis, dispatcher::waitingCalls))
                        .tag("network", network.name())
                        .register(meters);
            }
        }
    }

    /** By name. */
    public List<NetworkView> views() {
        return settings.toNetworks().stream().map(this::view).toList();
    }

    private NetworkView view(Network network) {
        NetworkSettings.Entry entry = requireNonNull(settings.networks().get(network.name()));
        BearerDispatcher dispatcher = gateways.dispatcherOf(network.name());
        String whyAway = dispatcher == null ? null : dispatcher.whyAway();
        NetworkBooks books = admission.booksOf(network);
        return new NetworkView(
                network.name(),
                network.addresses().stream().map(Prefix::toString).toList(),
                entry.gateway(),
                dispatcher == null ? null : whyAway == null,
                whyAway,
                dispatcher == null ? null : dispatcher.waitingCalls().join(),
                network.enforces(),
                new NetworkView.LimitsView(
                        entry.calls(), entry.uplink(), entry.downlink(), entry.ueCalls(), entry.ueRate()),
                books.booked().join(),
                books.refusals().join());
    }

    private static Gauge.Builder<?> gauge(String name, String description, Supplier<Number> value) {
        return Gauge.builder("sluice.network." + name, value).description(description);
    }

    /** A scrape must not wait for a Redis that is away. */
    private static long read(StoreConnection redis, Supplier<CompletableFuture<Long>> query) {
        return redis.isReachable() ? query.get().exceptionally(failure -> 0L).join() : 0;
    }
}
