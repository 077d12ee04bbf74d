package io.sluice.ggsn.command;

import io.sluice.ggsn.Ggsn;
import io.sluice.ggsn.Packet;
import io.sluice.ggsn.PdpContext;
import io.sluice.ggsn.RejectedException;
import io.sluice.ggsn.UmtsQos;
import io.sluice.go.Binding;
import io.sluice.go.Filter;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** Runs steps against a GGSN, and keeps its contexts under the names that the steps give them. */
final class StepRunner {
    static final String NONE = "none";
    private static final long POLL_MILLIS = 10;

    final Ggsn ggsn;
    private final ConsoleOutput output;
    private final KeyRing keys;
    private final Duration expectationTimeout;
    private final Map<String, PdpContext> contexts = new LinkedHashMap<>();
    private final Map<String, List<Filter>> tfts = new HashMap<>();
    private final Map<String, RejectedException> rejections = new HashMap<>();
    private @Nullable String justRejected;

    StepRunner(Ggsn ggsn, ConsoleOutput output, KeyRing keys, Duration expectationTimeout) {
        this.ggsn = ggsn;
        this.output = output;
        this.keys = keys;
        this.expectationTimeout = expectationTimeout;
    }

    /** Takes a step, and returns the name of the context whose request was rejected in it, if any. */
    Optional<String> run(ScenarioStep step) throws ScenarioStep.Failed, InterruptedException {
        justRejected = null;
        step.run(this);
        return Optional.ofNullable(justRejected);
    }

    void activate(String name, List<Binding> bindings, @Nullable UmtsQos qos, List<Filter> tft)
            throws ScenarioStep.Failed, InterruptedException {
        PdpContext earlier = contexts.get(name);
        if (earlier != null && earlier.isActive()) {
            throw new ScenarioStep.Failed(name + " is already active");
        }
        contexts.remove(name);
        if (awaitGrant(name, ggsn.activate(bindings, qos, tft), tft)) {
            context(name).whenEnded().thenAccept(ending -> print("  " + name + ": " + ContextFormatter.ended(ending)));
        }
    }

    void modify(String name, RequestArguments request) throws ScenarioStep.Failed, InterruptedException {
        PdpContext context = context(name);
        List<Binding> current = context.isPolicyControlled() ? context.bindings() : List.of();
        List<Filter> tft = request.tft().isEmpty() ? tfts.getOrDefault(name, List.of()) : request.tft();
        awaitGrant(
                name, context.modify(Objects.requireNonNullElse(request.bindings(), current), request.qos(), tft), tft);
    }

    private boolean awaitGrant(String name, CompletableFuture<PdpContext> request, List<Filter> tft)
            throws ScenarioStep.Failed, InterruptedException {
        rejections.remove(name);
        try {
            contexts.put(name, request.get());
        } catch (ExecutionException e) {
            if (!(e.getCause() instanceof RejectedException rejection)) {
                throw failed(e);
            }
            rejections.put(name, rejection);
            justRejected = name;
            print("  " + name + ": rejected with " + rejection.getMessage());
            return false;
        }
        tfts.put(name, tft);
        show(name);
        return true;
    }

    void await(CompletableFuture<Void> action) throws ScenarioStep.Failed, InterruptedException {
        try {
            action.get();
        } catch (ExecutionException e) {
            throw failed(e);
        }
    }

    void useKey(int id) throws ScenarioStep.Failed {
        if (!keys.signWith(id)) {
            throw new ScenarioStep.Failed("no --integrity-key has the id " + id);
        }
    }

    /** Polls until the observation is as expected or the timeout passes, because the PDF decides asynchronously. */
    void waitFor(String expected, Expectations.Observation observation)
            throws ScenarioStep.Failed, InterruptedException {
        long start = System.nanoTime();
        for (String found = observation.of(this); !found.equals(expected); found = observation.of(this)) {
            if (Duration.ofNanos(System.nanoTime() - start).compareTo(expectationTimeout) >= 0) {
                throw new ScenarioStep.Failed("expected " + expected + ", found " + found);
            }
            Thread.sleep(POLL_MILLIS);
        }
    }

    PdpContext context(String name) throws ScenarioStep.Failed {
        PdpContext context = contexts.get(name);
        if (context == null) {
            throw new ScenarioStep.Failed(name + " was never active");
        }
        return context;
    }

    PdpContext authorized(String name) throws ScenarioStep.Failed {
        PdpContext context = context(name);
        if (!context.isPolicyControlled()) {
            throw new ScenarioStep.Failed(name + " is not under the control of a PDF");
        }
        return context;
    }

    /** How the latest request under this name was rejected, if it was. */
    @Nullable
    RejectedException rejection(String name) {
        return rejections.get(name);
    }

    /** The name of the context that carries a downlink packet. */
    String route(Packet packet) {
        PdpContext carrier = ggsn.routeDownlink(packet).orElse(null);
        return contexts.entrySet().stream()
                .filter(entry -> entry.getValue().equals(carrier))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(NONE);
    }

    void show(String name) throws ScenarioStep.Failed {
        ContextFormatter.lines(name, context(name)).forEach(line -> print("  " + line));
    }

    void showAll() throws ScenarioStep.Failed {
        for (String name : contexts.keySet()) {
            show(name);
        }
    }

    void print(String line) {
        output.line(line);
    }

    private static ScenarioStep.Failed failed(ExecutionException e) {
        return new ScenarioStep.Failed(
                String.valueOf(Objects.requireNonNullElse(e.getCause(), e).getMessage()));
    }
}
