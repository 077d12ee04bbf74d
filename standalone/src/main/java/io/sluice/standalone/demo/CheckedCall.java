package io.sluice.standalone.demo;

import io.sluice.ggsn.Ggsn;
import io.sluice.ggsn.PdpContext;
import io.sluice.ggsn.RejectedException;
import io.sluice.ggsn.Rejection;
import io.sluice.go.Binding;
import io.sluice.go.Gate;
import io.sluice.go.Octets;
import io.sluice.standalone.cli.CommandException;
import io.sluice.standalone.client.GateVerifier;
import io.sluice.standalone.client.PcscfClient;
import io.sluice.standalone.client.SampleSdp;
import io.sluice.store.redis.StoreException;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import tools.jackson.databind.JsonNode;

/**
 * One call of {@link FixedRateCalls}: set up, put on hold, resumed and ended. After each step the GGSN must get the gates that
 * the adapter shows. Like a P-CSCF and a UE, it repeats a request that may succeed later.
 */
final class CheckedCall {

    private static final SampleSdp UE = SampleSdp.at("192.0.2.1").audio(49170, 49);
    private static final SampleSdp NETWORK = SampleSdp.at("198.51.100.9").audio(30000, 41);
    private static final Duration LONGEST_STEP = Duration.ofSeconds(90);
    private static final Duration BETWEEN_REPEATS = Duration.ofMillis(500);
    private static final Duration BETWEEN_LOOKS = Duration.ofMillis(20);
    private static final Duration TALK = Duration.ofSeconds(1);

    /** Why a request had to be repeated. */
    enum Repeat {
        /** The adapter answered 503. */
        UNAVAILABLE,
        /** The connection to the adapter failed. */
        UNANSWERED,
        /** The GGSN had no PDF, or got Error 4. */
        UNDECIDED
    }

    final String id = "load-" + UUID.randomUUID();
    final Set<Repeat> repeats = EnumSet.noneOf(Repeat.class);

    private final PcscfClient pcscf;
    private int exchanges;

    CheckedCall(PcscfClient pcscf) {
        this.pcscf = pcscf;
    }

    /** Throws a {@link CommandException} if the call fails. */
    void make(Function<Octets, Ggsn> ggsnForToken) {
        Binding binding = PcscfClient.binding(exchange("a=sendrecv", "a=sendrecv"));
        Ggsn ggsn = ggsnForToken.apply(binding.token());
        PdpContext context = await("the bearer was not authorized", BETWEEN_REPEATS, () -> activate(ggsn, binding));
        try {
            talk(post("confirm", Map.of("exchange", "1")), context);
            talk(exchange("a=sendonly", "a=recvonly"), context);
            talk(exchange("a=sendrecv", "a=sendrecv"), context);
            post("release", Map.of());
            await(
                    "the gates did not close",
                    BETWEEN_LOOKS,
                    () -> context.isActive() && hasOpenGate(context) ? null : context);
        } finally {
            context.deactivate();
        }
    }

    private JsonNode exchange(String ue, String network) {
        String label = Integer.toString(++exchanges);
        post("offer", Map.of("from", "ue", "sdp", UE.with(ue).text(), "callId", id, "exchange", label));
        return post(
                "answer", Map.of("from", "network", "sdp", NETWORK.with(network).text(), "exchange", label));
    }

    private JsonNode post(String route, Map<String, String> fields) {
        return await("the adapter did not take the " + route, BETWEEN_REPEATS, () -> attempt(route, fields))
                .ok();
    }

    private PcscfClient.@Nullable Reply attempt(String route, Map<String, String> fields) {
        try {
            PcscfClient.Reply reply = pcscf.post(id, route, fields);
            if (reply.status() != HttpStatus.SERVICE_UNAVAILABLE.value()) {
                return reply;
            }
            repeats.add(Repeat.UNAVAILABLE);
        } catch (CommandException unanswered) {
            repeats.add(Repeat.UNANSWERED);
        }
        return null;
    }

    private @Nullable PdpContext activate(Ggsn ggsn, Binding binding) {
        try {
            return ggsn.activate(List.of(binding)).join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof RejectedException rejected
                    && rejected.rejection() == Rejection.AUTHORIZING_ENTITY_TEMPORARILY_UNAVAILABLE) {
                repeats.add(Repeat.UNDECIDED);
                return null;
            }
            throw new CommandException(
                    "The bearer was refused: " + StoreException.unwrap(e).getMessage() + ".", e);
        }
    }

    private static void talk(JsonNode session, PdpContext context) {
        await(
                "the gates did not follow the call",
                BETWEEN_LOOKS,
                () -> !context.isActive() || GateVerifier.agree(session, context) ? context : null);
        LockSupport.parkNanos(TALK.toNanos());
        if (!context.isActive() || !hasOpenGate(context)) {
            throw new CommandException("The call lost its media.");
        }
    }

    private static boolean hasOpenGate(PdpContext context) {
        return context.authorization().directions().stream()
                .flatMap(direction -> direction.gates().stream())
                .anyMatch(Gate::open);
    }

    private static <T> T await(String otherwise, Duration gap, Supplier<@Nullable T> attempt) {
        long deadline = System.nanoTime() + LONGEST_STEP.toNanos();
        while (System.nanoTime() - deadline < 0) {
            T result = attempt.get();
            if (result != null) {
                return result;
            }
            LockSupport.parkNanos(gap.toNanos());
        }
        throw new CommandException("For " + LONGEST_STEP.toSeconds() + " s " + otherwise + ".");
    }
}
