package io.sluice.adapter.network;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.sluice.adapter.explain.CallTraffic;
import io.sluice.adapter.outbox.OutboxDispatcher;
import io.sluice.session.BearerDemand;
import io.sluice.session.Labels;
import io.sluice.session.LadderStep;
import io.sluice.session.RecordDemand;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import io.sluice.session.media.MediaComponent;
import io.sluice.store.redis.ChangeSubscriber;
import io.sluice.store.redis.Outbox;
import io.sluice.store.redis.Partition;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Asks one network's gateway for the bearers that its sessions lack. While the gateway is away only a probe is sent, and the
 * sessions wait in the outbox. Each network has a dispatcher and threads of its own, so none delays another.
 */
final class BearerDispatcher extends OutboxDispatcher {

    private static final int MOST_IN_FLIGHT = 64;

    private static final Logger LOG = LoggerFactory.getLogger(BearerDispatcher.class);
    private static final Duration LEASE_MARGIN = Duration.ofSeconds(1);
    private static final Duration SHORTEST_GAP = Duration.ofMillis(250);
    private static final Duration LONGEST_GAP = Duration.ofSeconds(30);

    /** Between probes, and between the attempts of a session that the gateway failed. It bounds the time to recover. */
    private static final Duration PROBE_GAP = Duration.ofSeconds(1);

    private final String network;
    private final GatewayEndpoint gateway;
    private final Function<Session, byte[]> body;
    private final Map<GatewayEndpoint.Result, Counter> requests = new EnumMap<>(GatewayEndpoint.Result.class);
    private final AtomicReference<@Nullable String> whyAway = new AtomicReference<>();
    private final ScheduledExecutorService prober;

    BearerDispatcher(
            String network,
            GatewayEndpoint gateway,
            Outbox outbox,
            Function<Session, byte[]> body,
            MeterRegistry meters,
            Clock clock) {
        super(outbox, clock, GatewayEndpoint.TIMEOUT.plus(LEASE_MARGIN), MOST_IN_FLIGHT);
        this.network = network;
        this.gateway = gateway;
        this.body = body;
        prober = Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("sluice-probe-" + network, true));
        for (GatewayEndpoint.Result result : GatewayEndpoint.Result.values()) {
            requests.put(
                    result,
                    Counter.builder("sluice.network.bearer.requests")
                            .description("Requests to a network's gateway for a session's bearers")
                            .tags("network", network, "outcome", Labels.of(result))
                            .register(meters));
        }
    }

    /** Null while the gateway answers. */
    @Nullable
    String whyAway() {
        return whyAway.get();
    }

    CompletableFuture<Long> waitingCalls() {
        return outbox.size();
    }

    CompletableFuture<Optional<String>> probe() {
        return gateway.probe();
    }

    CompletableFuture<Optional<CallTraffic>> traffic(Session session) {
        return whyAway() == null
                ? gateway.traffic(session.id(), RecordDemand.gcids(session))
                : completedFuture(Optional.empty());
    }

    /** Completes when the gateway has answered for this session, or at once if it is not asked now. */
    CompletableFuture<?> askNow(SessionKey key) {
        return startOn(key, () -> {});
    }

    @Override
    protected void start(ChangeSubscriber subscriber) {
        super.start(subscriber);
        prober.scheduleWithFixedDelay(
                () -> probe().join().ifPresentOrElse(this::noteAway, this::noteBack),
                0,
                PROBE_GAP.toMillis(),
                TimeUnit.MILLISECONDS);
    }

    @Override
    public void close() {
        prober.shutdown();
        super.close();
    }

    @Override
    protected boolean isReady() {
        return super.isReady() && whyAway() == null;
    }

    @Override
    protected CompletableFuture<?> carryOut(Session session) {
        String ue = requireNonNull(session.tagged().get(Session.GATEWAY_UE));
        return gateway.askForBearers(session.id(), ue, () -> body.apply(session))
                .thenCompose(reply -> {
                    requireNonNull(requests.get(reply.result())).increment();
                    return switch (reply.result()) {
                        case GRANTED -> afterGrant(session.key());
                        case REFUSED -> afterRefusal(session, reply);
                        case FAILED -> {
                            noteAway(reply.cause());
                            yield outbox.settle(
                                    session.key(),
                                    UnaryOperator.identity(),
                                    clock.instant().plus(PROBE_GAP));
                        }
                    };
                });
    }

    /** The PDF's write of the gateway's report takes the session out of the outbox, unless it has changed meanwhile. */
    private CompletableFuture<Optional<Session>> afterGrant(SessionKey key) {
        return outbox.read(key)
                .thenCompose(found -> found.filter(outbox::isOwedTo)
                        .map(owed -> outbox.settle(key, UnaryOperator.identity(), nextAttempt(owed)))
                        .orElseGet(() -> completedFuture(found)));
    }

    private CompletableFuture<Optional<Session>> afterRefusal(Session asked, GatewayEndpoint.BearerReply reply) {
        LOG.warn("The gateway of {} refuses a bearer of session {}: {}", network, asked.id(), reply.cause());
        List<MediaComponent> refused = BearerDemand.wanted(asked).stream()
                .filter(component ->
                        reply.components().isEmpty() || reply.components().contains(component.number()))
                .toList();
        Instant now = clock.instant();
        return outbox.settle(
                asked.key(),
                session -> session.identity().token().equals(asked.identity().token())
                        ? BearerDemand.refused(session, refused, reply.cause(), now)
                        : session,
                nextAttempt(asked));
    }

    /** The gap is the time since the session last changed, so it doubles while asking changes nothing. */
    private Instant nextAttempt(Session session) {
        Instant now = clock.instant();
        List<LadderStep> steps = session.history().steps();
        Duration unchanged = steps.isEmpty()
                ? LONGEST_GAP
                : Duration.between(steps.get(steps.size() - 1).time(), now);
        return now.plus(Collections.min(List.of(LONGEST_GAP, Collections.max(List.of(SHORTEST_GAP, unchanged)))));
    }

    private void noteAway(String cause) {
        if (whyAway.getAndSet(cause) == null) {
            LOG.warn("The gateway of {} is away, and its new calls are mute until it is back: {}", network, cause);
        }
    }

    private void noteBack() {
        if (whyAway.getAndSet(null) != null) {
            LOG.info("The gateway of {} answers again", network);
            Partition.ALL.forEach(this::watch);
        }
    }
}
