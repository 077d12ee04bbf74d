package io.sluice.gateway.bearer;

import static java.util.Objects.requireNonNull;

import io.netty.util.NetUtil;
import io.sluice.gateway.ruleset.UeAddresses;
import io.sluice.ggsn.ContextSnapshot;
import io.sluice.ggsn.Ggsn;
import io.sluice.ggsn.PdpContext;
import io.sluice.ggsn.RejectedException;
import io.sluice.ggsn.Rejection;
import io.sluice.go.Binding;
import io.sluice.go.FlowId;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Plays the UE: activates, modifies and deactivates a session's contexts. Its methods block, and any thread may call. */
public final class SessionBearers {
    private final Ggsn ggsn;
    private final UserPlane userPlane;
    private final int maxBearers;

    /** For each session that is being changed, the end of the latest change. */
    private final Map<String, CompletableFuture<Void>> changing = new ConcurrentHashMap<>();

    SessionBearers(Ggsn ggsn, UserPlane userPlane, int maxBearers) {
        this.ggsn = ggsn;
        this.userPlane = userPlane;
        this.maxBearers = maxBearers;
    }

    /**
     * Makes the session's contexts the wanted ones, and returns when they are in the kernel.
     *
     * @throws BearerRefusedException for the first context that is refused. The others are changed all the same
     */
    public void update(String session, InetAddress ue, WantedBearers wanted) {
        oneAtATime(session, () -> {
            List<EnforcedBearer> unwanted = new ArrayList<>(userPlane.bearers.of(session));
            requireSameUeOrAMove(unwanted, ue, wanted);
            Map<Binding, Supplier<CompletableFuture<?>>> modifications = new LinkedHashMap<>();
            Map<Binding, Supplier<CompletableFuture<?>>> activations = new LinkedHashMap<>();
            for (Binding binding : wanted.bindings()) {
                EnforcedBearer kept = unwanted.stream()
                        .filter(bearer -> canCarry(bearer, ue, binding))
                        .findFirst()
                        .orElse(null);
                if (kept == null) {
                    activations.put(binding, () -> activate(session, ue, binding));
                } else {
                    unwanted.remove(kept);
                    modifications.put(
                            binding, () -> requireNonNull(kept.context).modify(List.of(binding)));
                }
            }
            // A flow must leave its old context first: the PDF revokes a context whose flow is authorized on another.
            deactivate(unwanted);
            List<BearerRefusedException> refusals = new ArrayList<>(run(modifications));
            refusals.addAll(run(activations));
            if (!refusals.isEmpty()) {
                throw refusals.get(0);
            }
        });
    }

    /** Deactivates the session's contexts, and returns when they are out of the kernel. */
    public void deactivate(String session) {
        oneAtATime(session, () -> deactivate(userPlane.bearers.of(session)));
    }

    public List<BearerState> states(String session) {
        return userPlane.read(kernel -> {
            List<BearerState> states = new ArrayList<>();
            for (EnforcedBearer bearer : userPlane.bearers.of(session)) {
                PdpContext context = bearer.context;
                ContextSnapshot enforced = requireNonNull(bearer.enforced);
                if (context != null) {
                    states.add(new BearerState(
                            bearer.gates.ue(),
                            context.handle().hex(),
                            context.gcid().hex(),
                            enforced.bindings().get(0).flows(),
                            enforced.authorization(),
                            userPlane.packets(bearer)));
                }
            }
            return states;
        });
    }

    public List<BearerTraffic> traffic(String session) {
        return userPlane.traffic(session);
    }

    /** A request with the wrong UE would otherwise take the session's contexts away, and be refused new ones. */
    private static void requireSameUeOrAMove(List<EnforcedBearer> present, InetAddress ue, WantedBearers wanted) {
        if (present.stream().anyMatch(bearer -> !UeAddresses.of(ue).contains(bearer.gates.ue()))
                && !wanted.downlinkAddresses().stream().allMatch(UeAddresses.of(ue)::contains)) {
            throw new BearerRefusedException(
                    Rejection.AUTHORIZATION_FAILURE,
                    "the session's bearers are another UE's, and a downlink filter names an address other than "
                            + NetUtil.toAddressString(ue));
        }
    }

    /** Whether a context is the UE's, has the binding's token, and already carries one of its components. */
    private static boolean canCarry(EnforcedBearer bearer, InetAddress ue, Binding wanted) {
        PdpContext context = bearer.context;
        if (context == null || !context.isActive() || !UeAddresses.of(ue).contains(bearer.gates.ue())) {
            return false;
        }
        Binding present = context.bindings().get(0);
        Set<Integer> components =
                present.flows().stream().map(FlowId::component).collect(Collectors.toSet());
        return present.token().equals(wanted.token())
                && wanted.flows().stream().anyMatch(flow -> components.contains(flow.component()));
    }

    private CompletableFuture<?> activate(String session, InetAddress ue, Binding binding) {
        if (userPlane.bearers.size() >= maxBearers) {
            return CompletableFuture.failedFuture(new BearerRefusedException(
                    Rejection.AUTHORIZING_ENTITY_TEMPORARILY_UNAVAILABLE,
                    "the gateway has its limit of " + maxBearers + " bearers (sluice.gateway.max-bearers)"));
        }
        EnforcedBearer bearer = new EnforcedBearer(session, ue, userPlane);
        return ggsn.activateEnforced(List.of(binding), bearer).thenAccept(context -> bearer.context = context);
    }

    private void deactivate(List<EnforcedBearer> bearers) {
        if (!bearers.isEmpty()) {
            bearers.stream()
                    .map(bearer -> bearer.context)
                    .filter(Objects::nonNull)
                    .map(PdpContext::deactivate)
                    .toList()
                    .forEach(CompletableFuture::join);
            userPlane.read(kernel -> true); // Each deactivation has submitted a release, and this waits for them.
        }
    }

    /** Runs the requests at the same time, and returns their refusals. */
    private static List<BearerRefusedException> run(Map<Binding, Supplier<CompletableFuture<?>>> requests) {
        List<BearerRefusedException> refusals = new ArrayList<>();
        Map<Binding, CompletableFuture<?>> running = new LinkedHashMap<>();
        requests.forEach((binding, request) -> running.put(binding, request.get()));
        running.forEach((binding, request) -> {
            try {
                request.join();
            } catch (CompletionException e) {
                refusals.add(refusal(requireNonNull(e.getCause())).of(binding));
            }
        });
        return refusals;
    }

    private static BearerRefusedException refusal(Throwable cause) {
        if (cause instanceof BearerRefusedException refused) {
            return refused;
        }
        // Any other failure means that the context ended, or the gateway began to stop, during the request.
        return new BearerRefusedException(
                cause instanceof RejectedException rejected
                        ? rejected.rejection()
                        : Rejection.AUTHORIZING_ENTITY_TEMPORARILY_UNAVAILABLE,
                cause.getMessage());
    }

    private void oneAtATime(String session, Runnable change) {
        CompletableFuture<Void> finished = new CompletableFuture<>();
        CompletableFuture<Void> earlier = changing.put(session, finished);
        try {
            if (earlier != null) {
                earlier.join();
            }
            change.run();
        } finally {
            changing.remove(session, finished);
            finished.complete(null);
        }
    }
}
