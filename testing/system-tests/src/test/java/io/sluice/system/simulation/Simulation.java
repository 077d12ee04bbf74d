package io.sluice.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.adapter.call.PcscfRequest;
import io.sluice.go.Binding;
import io.sluice.go.Decision;
import io.sluice.go.FlowId;
import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import io.sluice.go.Octets;
import io.sluice.go.Refusal;
import io.sluice.go.Usage;
import io.sluice.pdf.decision.BindingReader;
import io.sluice.pdf.decision.DecisionResult;
import io.sluice.pdf.decision.HandleInput;
import io.sluice.pdf.decision.HandleState;
import io.sluice.pdf.decision.OutgoingDecision;
import io.sluice.pdf.decision.PepProfile;
import io.sluice.pdf.telemetry.PdfMetrics;
import io.sluice.session.BoundFlow;
import io.sluice.session.ConnectionId;
import io.sluice.session.Session;
import io.sluice.system.simulation.ModelBearer.InstalledPolicy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A few calls and two GGSNs, in one seeded order of requests, messages, repeats, losses and time. */
final class Simulation {
    static final int CALLS = 4;
    private static final int STEPS = 250;
    private static final Duration CLOCK_JUMP = Duration.ofSeconds(700);

    /** How often each kind of decision was sent, to show that the runs reach them all. */
    final Map<String, Integer> seen = new TreeMap<>();

    private final Random random;
    private final InMemorySluice sluice;
    private final List<ModelCall> calls = new ArrayList<>();
    private final List<Connection> connections = List.of(new Connection("ggsn1"), new Connection("ggsn2"));

    /** The PDF's end of a GGSN's connection, beside what the rules say of each handle. */
    private static final class Connection {
        final Map<Handle, HandleState> states = new HashMap<>();
        final Map<Handle, ModelBearer> models = new HashMap<>();
        final List<ConnectionId> older = new ArrayList<>();
        SimulatedGgsn ggsn;
        PepProfile profile;

        Connection(String pep) {
            profile = new PepProfile(InMemorySluice.SETTINGS, new ConnectionId(pep, 1), PepProfile.NO_LIMITS);
        }
    }

    Simulation(long seed) {
        random = new Random(seed);
        sluice = new InMemorySluice(random);
        connections.forEach(connection -> connection.ggsn = new SimulatedGgsn(random));
    }

    void run() {
        for (int step = 0; step < STEPS || calls.size() < CALLS; step++) {
            sluice.now = sluice.now.plusMillis(1);
            step(connections.get(random.nextInt(connections.size())));
        }
        calls.stream().filter(call -> !call.released).forEach(call -> {
            call.released = true;
            send(call, List.of(new PcscfRequest.Release(null)), false);
        });
        IntStream.range(0, 4).forEach(i -> jumpClock());
        assertThat(sluice.sessions)
                .as("after release nothing is left in the store")
                .isEmpty();
        for (Connection connection : connections) {
            assertThat(connection.states)
                    .as("after release nothing is left in the PDF")
                    .isEmpty();
            assertThat(connection.ggsn.contexts)
                    .as("after release nothing is left in the GGSN")
                    .isEmpty();
        }
    }

    private void step(Connection connection) {
        int dice = random.nextInt(200);
        List<ModelCall> live = calls.stream().filter(call -> !call.released).toList();
        if (calls.size() < CALLS && (live.isEmpty() || dice < 4)) {
            open();
        } else if (dice < 45 && !live.isEmpty()) {
            advance(pick(live));
        } else if (dice < 60) {
            connection.ggsn.activate(bindings(null));
        } else if (dice < 72 && !connection.ggsn.contexts.isEmpty()) {
            change(connection.ggsn, pick(List.copyOf(connection.ggsn.contexts.keySet())));
        } else if (dice == 72 && connection.older.isEmpty()) {
            reconnect(connection);
        } else if (dice < 77) {
            jumpClock();
        } else if (dice < 85) {
            settle();
        } else {
            deliverOne(connection);
        }
    }

    private void open() {
        // The id of a released session is used again, as for an INVITE that is retried after a 407.
        Optional<ModelCall> retried = calls.stream()
                .filter(call ->
                        call.released && calls.stream().noneMatch(other -> other.id.equals(call.id) && !other.released))
                .findFirst();
        ModelCall call = new ModelCall(
                retried.filter(found -> random.nextBoolean())
                        .map(found -> found.id)
                        .orElse("call" + calls.size()),
                random);
        calls.add(call);
        call.token = sluice.request(call.id, call.open());
    }

    private void advance(ModelCall call) {
        boolean wasConfirmed = call.confirmed;
        List<PcscfRequest> requests = call.next();
        if (call.revoked) {
            settle(call); // Whether a shared bearer goes depends on what the PDF has seen, so nothing may be under way.
        }
        send(call, requests, call.confirmed && !wasConfirmed);
        if (call.revoked || (call.confirmed && !wasConfirmed)) {
            settle();
        }
    }

    /** Settles as if the call were not yet released: the model has chosen the release, but Sluice has not been told. */
    private void settle(ModelCall call) {
        call.released = false;
        settle();
        call.released = true;
    }

    private void send(ModelCall call, List<PcscfRequest> requests, boolean confirming) {
        requests.forEach(request -> sluice.request(call.id, request));
        for (ModelBearer model : models()) {
            model.follow(call, confirming, sluice.now);
            model.applyTimers(InMemorySluice.TIMERS, sluice.now);
        }
    }

    private void change(SimulatedGgsn ggsn, Handle handle) {
        switch (random.nextInt(4)) {
            case 0 -> ggsn.deactivate(handle);
            case 1 ->
                ggsn.toPdf.add(
                        new GoMessage.UsageReport(handle, random.nextBoolean() ? Usage.TO_ZERO : Usage.FROM_ZERO));
            default -> ggsn.request(handle, bindings(ggsn.contexts.get(handle).bindings));
        }
    }

    private List<Binding> bindings(List<Binding> earlier) {
        Set<Octets> tokens = new LinkedHashSet<>();
        tokens.add(
                earlier == null
                        ? pick(calls.subList(Math.max(0, calls.size() - 2), calls.size())).token
                        : pick(earlier).token());
        if (random.nextInt(4) == 0) {
            tokens.add(pick(calls).token);
        }
        return tokens.stream()
                .map(token -> {
                    int components = random.nextInt(3) == 0 ? 1 + random.nextInt(7) : 1 << random.nextInt(2);
                    return new Binding(
                            token,
                            IntStream.rangeClosed(1, 3)
                                    .filter(number -> (components >> (number - 1) & 1) == 1)
                                    .boxed()
                                    .flatMap(number -> Stream.of(new FlowId(number, 1), new FlowId(number, 2)))
                                    .toList());
                })
                .toList();
    }

    private void reconnect(Connection connection) {
        ConnectionId previous = connection.profile.connection();
        connection.older.add(previous);
        connection.profile = new PepProfile(
                InMemorySluice.SETTINGS, new ConnectionId(previous.pep(), previous.epoch() + 1), PepProfile.NO_LIMITS);
        connection.states.clear();
        connection.ggsn.reconnect();
    }

    private boolean deliverOne(Connection connection) {
        int first = random.nextInt(3);
        for (int i = 0; i < 3; i++) {
            int queue = (first + i) % 3;
            if (queue == 0 && !connection.ggsn.toPdf.isEmpty()) {
                serve(connection, connection.ggsn.toPdf.remove());
                return true;
            } else if (queue == 1 && !connection.ggsn.fromPdf.isEmpty()) {
                connection.ggsn.receive();
                return true;
            } else if (queue == 2 && !sluice.notifications.isEmpty()) {
                InMemorySluice.Notification notification = sluice.notifications.remove();
                connections.stream()
                        .filter(each -> each.profile.connection().equals(notification.connection()))
                        .forEach(each -> decide(
                                each, notification.handle(), new HandleInput.SessionChange(notification.session())));
                return true;
            }
        }
        return false;
    }

    private void serve(Connection connection, GoMessage message) {
        if (message instanceof GoMessage.AuthorizationRequest request) {
            request(connection, request.handle(), request.bindings());
        } else if (message instanceof GoMessage.Report report) {
            HandleInput input = new HandleInput.DecisionReport(report);
            if (connection.ggsn.toPdf.peek() instanceof GoMessage.Delete delete
                    && delete.handle().equals(report.handle())
                    && report.success()
                    && random.nextBoolean()) {
                connection.ggsn.toPdf.remove();
                connection.models.remove(delete.handle());
                input = new HandleInput.Batch(input, new HandleInput.DeleteRequest(delete.reason()));
            }
            decide(connection, report.handle(), input);
        } else if (message instanceof GoMessage.UsageReport report) {
            decide(connection, report.handle(), new HandleInput.UsageReport(report.usage()));
        } else if (message instanceof GoMessage.Delete delete) {
            connection.models.remove(delete.handle());
            decide(connection, delete.handle(), new HandleInput.DeleteRequest(delete.reason()));
        } else {
            connection.older.forEach(sluice::removeBearersOf);
            connection.older.clear();
            connection.models.keySet().retainAll(connection.states.keySet());
        }
    }

    private void request(Connection connection, Handle handle, List<Binding> bindings) {
        boolean synchronizing = !connection.older.isEmpty();
        ModelBearer known = connection.models.get(handle);
        Refusal expected;
        if (synchronizing && known != null && Set.copyOf(known.bindings).equals(Set.copyOf(bindings))) {
            known.repeated();
            expected = known.ended ? Refusal.NO_CORRESPONDING_SESSION : null;
        } else {
            ModelBearer modified = connection.states.containsKey(handle) ? known : null;
            expected = ModelBearer.refusal(bindings, modified, this::call);
            if (expected == null) {
                ModelBearer granted = new ModelBearer(bindings, this::call);
                connection.models.put(handle, granted);
                models().stream()
                        .filter(other -> other != granted && other.sharesAFlowWith(granted))
                        .forEach(other -> other.ended = true);
            } else if (modified == null) {
                connection.models.put(handle, new ModelBearer(List.of(), this::call));
                connection.models.get(handle).ended = true;
            }
        }
        HandleInput input = synchronizing
                ? BindingReader.readSynchronizing(connection.profile, bindings)
                : BindingReader.read(connection.profile, bindings);
        Decision answer = decide(connection, handle, input).stream()
                .filter(OutgoingDecision::solicited)
                .findFirst()
                .orElseThrow()
                .decision();
        assertThat(answer instanceof Decision.Refuse refuse ? refuse.reason() : null)
                .as("the refusal of " + handle)
                .isEqualTo(expected);
    }

    private List<OutgoingDecision> decide(Connection connection, Handle handle, HandleInput input) {
        DecisionResult result = sluice.decide(
                connection.profile, handle, connection.states.getOrDefault(handle, HandleState.UNUSED), input);
        connection.states.compute(handle, (key, old) -> result.state().isUnused() ? null : result.state());
        ModelBearer model = connection.models.get(handle);
        for (OutgoingDecision outgoing : result.decisions()) {
            seen.merge(PdfMetrics.outcome(outgoing.decision()) + " " + outgoing.reason(), 1, Integer::sum);
            connection.ggsn.fromPdf.add(
                    new GoMessage.DecisionMessage(handle, outgoing.solicited(), outgoing.decision()));
            if (outgoing.decision() instanceof Decision.Revoke) {
                model.ended |= outgoing.reason().equals("decision-failed");
                assertThat(model.ended)
                        .as("only a bearer that has ended is revoked: " + outgoing)
                        .isTrue();
            } else if (outgoing.decision() instanceof Decision.Authorize authorize) {
                assertAllowed(InstalledPolicy.of(authorize.authorization()).gates(), model);
            } else if (outgoing.decision() instanceof Decision.ChangeGates gates) {
                assertAllowed(
                        gates.changes().stream()
                                .collect(Collectors.toMap(
                                        change -> InstalledPolicy.name(change.direction(), change.gate()),
                                        change -> change.gate().open())),
                        model);
            }
        }
        return result.decisions();
    }

    private void jumpClock() {
        settle();
        sluice.now = sluice.now.plus(CLOCK_JUMP);
        sluice.runTimers();
        models().forEach(model -> model.applyTimers(InMemorySluice.TIMERS, sluice.now));
        settle();
    }

    /** Delivers everything, waits out lost notifications, and then checks the GGSNs against the rules. */
    private void settle() {
        for (int seconds = 0; ; seconds++) {
            while (connections.stream().anyMatch(this::deliverOne)) {
                sluice.now = sluice.now.plusMillis(1);
            }
            if (!sluice.hasPendingNotification()) {
                break;
            }
            assertThat(seconds).as("a lost notification is repeated").isLessThan(100);
            sluice.now = sluice.now.plusSeconds(1);
            sluice.runTimers();
        }
        for (Connection connection : connections) {
            assertThat(connection.models.values())
                    .as("a bearer that has ended is revoked")
                    .noneMatch(model -> model.ended);
            assertThat(connection.ggsn.contexts.keySet()).isEqualTo(connection.models.keySet());
            connection.ggsn.contexts.forEach((handle, context) -> {
                assertAllowed(context.installedPolicy().gates(), connection.models.get(handle));
                if (!context.failed) {
                    assertThat(context.installedPolicy())
                            .as("the GGSN holds what the rules say")
                            .isEqualTo(connection.models.get(handle).expectedPolicy());
                }
            });
        }
        for (Session session : sluice.sessions.values()) {
            assertThat(session.bearers().stream()
                            .flatMap(bearer -> bearer.flows().stream())
                            .filter(BoundFlow::live)
                            .map(BoundFlow::id))
                    .as("no flow has two holders")
                    .doesNotHaveDuplicates();
        }
    }

    private static void assertAllowed(Map<String, Boolean> gates, ModelBearer model) {
        Map<String, Boolean> allowed = model.expectedPolicy().gates();
        gates.forEach((gate, open) -> assertThat(!open || allowed.getOrDefault(gate, false))
                .as("no gate is open without a live session that allows it: " + gate)
                .isTrue());
    }

    private List<ModelBearer> models() {
        return connections.stream()
                .flatMap(connection -> connection.models.values().stream())
                .toList();
    }

    private ModelCall call(Octets token) {
        return calls.stream()
                .filter(call -> call.token.equals(token))
                .findFirst()
                .orElseThrow();
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
