package io.sluice.standalone.demo;

import io.sluice.ggsn.Ggsn;
import io.sluice.ggsn.GgsnBuilder;
import io.sluice.ggsn.Packet;
import io.sluice.ggsn.PdpContext;
import io.sluice.ggsn.RejectedException;
import io.sluice.ggsn.Rejection;
import io.sluice.go.Binding;
import io.sluice.go.DirectionPolicy;
import io.sluice.go.Filter;
import io.sluice.go.Octets;
import io.sluice.session.Labels;
import io.sluice.standalone.cli.CommandException;
import io.sluice.standalone.client.GateVerifier;
import io.sluice.standalone.client.PcscfClient;
import io.sluice.standalone.client.TargetDeployment;
import io.sluice.standalone.demo.LadderPrinter.Node;
import io.sluice.store.redis.StoreException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/**
 * Plays the P-CSCF and the UE for one call at a time. After each step it waits until the GGSN has enforced the result.
 */
final class CallPlayer implements AutoCloseable {
    private static final Duration TIMEOUT = Duration.ofSeconds(60);

    private final TargetDeployment deployment;
    private final PcscfClient pcscf;
    private final LadderPrinter ladder;
    private final GoMessagePrinter goMessages;
    private final @Nullable Path capture;
    private final Duration pause;
    private final List<PdpContext> contexts = new ArrayList<>();
    private @Nullable Ggsn ggsn;
    private String id = "";
    private JsonNode session = MissingNode.getInstance();
    private int eventsShown;

    CallPlayer(TargetDeployment deployment, LadderPrinter ladder, @Nullable Path capture, Duration pause) {
        this.deployment = deployment;
        this.ladder = ladder;
        this.capture = capture;
        this.pause = pause;
        pcscf = deployment.pcscf();
        goMessages = new GoMessagePrinter(ladder, TIMEOUT);
    }

    void beginCall(String title) {
        id = "demo-" + UUID.randomUUID().toString().substring(0, 8);
        contexts.clear();
        eventsShown = 0;
        ladder.title(title);
    }

    void note(String text) {
        ladder.note(text);
    }

    JsonNode postSdp(String route, String from, @Nullable String dialog, byte[] sdp) {
        String query = "?from=" + from + "&icid=icid-" + id + (route.equals("offer") ? "&callId=" + id : "")
                + (dialog == null ? "" : "&dialog=" + dialog);
        return request(
                route + " (" + from + (dialog == null ? "" : ", " + dialog) + ")",
                () -> pcscf.post(id, route + query, "application/sdp", sdp));
    }

    void post(String route, String cause, Map<String, ?> fields) {
        request(route + " (" + cause + ")", () -> pcscf.post(id, route, fields));
    }

    /** The UE asks for a bearer for these components. */
    void activateBearer(int... components) {
        Binding binding = PcscfClient.binding(session, components);
        CompletableFuture<PdpContext> activation =
                connectedGgsn(binding.token()).activate(List.of(binding));
        try {
            contexts.add(activation.join());
            goMessages.printUntil(() -> true);
        } catch (CompletionException e) {
            if (!(e.getCause() instanceof RejectedException rejected)
                    || rejected.rejection() == Rejection.AUTHORIZING_ENTITY_TEMPORARILY_UNAVAILABLE) {
                throw new CommandException(
                        "The PDF did not decide: " + StoreException.unwrap(e).getMessage() + ".", e);
            }
            goMessages.printUntil(goMessages::refusalHasEnded);
            note("The GGSN rejects the UE's request with error code " + rejected.code() + ".");
        }
        showNextEvent();
    }

    /** Prints whether the GGSN passes a packet that matches the first filter of each direction. */
    void sendPackets(String when) {
        for (PdpContext context : contexts) {
            for (DirectionPolicy direction : context.authorization().directions()) {
                Filter filter = direction.gates().get(0).filter();
                InetSocketAddress destination = new InetSocketAddress(
                        filter.destination().address(),
                        filter.destinationPorts().max());
                boolean passes = context.passes(
                        direction.direction(),
                        new Packet(
                                filter.protocol(),
                                new InetSocketAddress(filter.source().address(), 1024),
                                destination));
                note(Labels.of(direction.direction()) + " packet to port " + destination.getPort() + " " + when + ": "
                        + (passes ? "PASSED" : "DROPPED"));
            }
        }
    }

    /** Sends BYE. The UE keeps its bearers, so the PDF revokes them when the release timer expires. */
    void releaseAndAwaitRevocation() {
        postRelease();
        if (!contexts.isEmpty()) {
            note("The release timer runs.");
            goMessages.printUntil(() -> goMessages.deleted(contexts));
            contexts.forEach(context -> showNextEvent());
        }
    }

    /** Sends BYE, and has the UE deactivate its bearers. */
    void releaseAndDeactivate() {
        postRelease();
        contexts.forEach(PdpContext::deactivate);
        goMessages.printUntil(() -> goMessages.deleted(contexts));
    }

    @Override
    public void close() {
        if (ggsn != null) {
            ggsn.close();
        }
    }

    private void postRelease() {
        request("release (BYE)", () -> pcscf.post(id, "release", Map.of()));
    }

    private JsonNode request(String label, Supplier<PcscfClient.Reply> send) {
        LockSupport.parkNanos(pause.toNanos());
        ladder.arrow(Node.P_CSCF, Node.ADAPTER, label);
        PcscfClient.Reply reply = send.get();
        session = reply.ok().isMissingNode() ? pcscf.get("/v1/sessions/" + id).ok() : reply.body();
        ladder.arrow(
                Node.ADAPTER,
                Node.P_CSCF,
                reply.status() + " " + session.path("state").asString() + (reply.status() == 201 ? ", token" : ""));
        session.path("warnings").forEach(warning -> note("Warning: " + warning.asString()));
        goMessages.printUntil(() ->
                contexts.stream().allMatch(context -> !context.isActive() || GateVerifier.agree(session, context)));
        return session;
    }

    private Ggsn connectedGgsn(Octets token) {
        if (ggsn != null) {
            return ggsn;
        }
        GgsnBuilder builder = deployment.ggsnBuilder(token).listener(goMessages);
        try {
            Ggsn built = (capture == null ? builder : builder.capture(capture)).build();
            ggsn = built;
            built.connect(TargetDeployment.pdfName(token)).join();
            return built;
        } catch (CompletionException | UncheckedIOException e) {
            throw new CommandException(
                    "The GGSN cannot start: " + StoreException.unwrap(e).getMessage() + ".", e);
        }
    }

    private void showNextEvent() {
        long deadline = System.nanoTime() + TIMEOUT.toNanos();
        JsonNode event = nextEvent();
        while (event.isMissingNode()) {
            if (System.nanoTime() - deadline > 0) {
                throw new CommandException("The adapter has no event for what the GGSN did.");
            }
            LockSupport.parkNanos(Duration.ofMillis(10).toNanos());
            event = nextEvent();
        }
        eventsShown++;
        ladder.arrow(Node.PDF, Node.ADAPTER, "event, through Redis");
        ladder.arrow(Node.ADAPTER, Node.P_CSCF, event.path("type").asString());
        if (event.has("detail")) {
            note(event.path("detail").asString());
        }
    }

    private JsonNode nextEvent() {
        return pcscf.get("/v1/sessions/" + id + "/events").ok().path("events").path(eventsShown);
    }
}
