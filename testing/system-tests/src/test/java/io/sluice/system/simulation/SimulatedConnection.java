package io.sluice.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.Binding;
import io.sluice.go.Decision;
import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import io.sluice.go.Refusal;
import io.sluice.pdf.decision.BindingReader;
import io.sluice.pdf.decision.DecisionFunction;
import io.sluice.pdf.decision.DecisionResult;
import io.sluice.pdf.decision.HandleInput;
import io.sluice.pdf.decision.HandleState;
import io.sluice.pdf.decision.OutgoingDecision;
import io.sluice.pdf.decision.PepProfile;
import io.sluice.pdf.telemetry.PdfMetrics;
import io.sluice.session.ConnectionId;
import io.sluice.system.simulation.ModelBearer.InstalledPolicy;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;

/** One GGSN, the PDF's end of its connection, and what the rules say of each handle. It checks each against the others. */
final class SimulatedConnection {
    final SimulatedGgsn ggsn;

    private final InMemorySluice sluice;
    private final Random random;
    private final Simulation simulation;
    private final Map<Handle, HandleState> states = new HashMap<>();
    private final Map<Handle, ModelBearer> models = new HashMap<>();
    /** Revoked, and not deleted in time. The PDF keeps no trace of such a bearer, and takes its repeat for a new request. */
    private final Set<ModelBearer> forgotten = new HashSet<>();

    private final List<ConnectionId> older = new ArrayList<>();
    private PepProfile profile;
    /** As in the PDF, the time to report runs by a clock of the connection's own. */
    private Instant reportTime = Instant.EPOCH;

    SimulatedConnection(String pep, InMemorySluice sluice, Random random, Simulation simulation) {
        this.sluice = sluice;
        this.random = random;
        this.simulation = simulation;
        profile = new PepProfile(InMemorySluice.SETTINGS, new ConnectionId(pep, 1), PepProfile.NO_LIMITS);
        ggsn = new SimulatedGgsn(
                random, handle -> models.computeIfPresent(handle, (key, model) -> model.afterFailure()));
    }

    Collection<ModelBearer> models() {
        return models.values();
    }

    boolean isSynchronizing() {
        return !older.isEmpty();
    }

    void reconnect() {
        ConnectionId previous = profile.connection();
        older.add(previous);
        profile = new PepProfile(
                InMemorySluice.SETTINGS, new ConnectionId(previous.pep(), previous.epoch() + 1), PepProfile.NO_LIMITS);
        states.clear();
        ggsn.reconnect();
    }

    void onNotification(InMemorySluice.Notification notification) {
        if (profile.connection().equals(notification.connection())) {
            decide(notification.handle(), new HandleInput.SessionChange(notification.session()));
        }
    }

    /** Lets the report timeout pass, so that every report still on its way is late. Returns whether any deadline was set. */
    boolean passReportTimeout() {
        reportTime = reportTime.plus(InMemorySluice.SETTINGS.reportTimeout());
        List<Handle> due = states.keySet().stream()
                .filter(handle -> states.get(handle).deadline() != null)
                .toList();
        for (Handle handle : due) {
            if (ggsn.owesReport(handle)) {
                ggsn.atFault.add(handle);
                simulation.count("late report");
            }
            decide(handle, new HandleInput.Timeout(reportTime));
            if (!states.containsKey(handle)) {
                forgotten.add(models.get(handle));
            }
        }
        return !due.isEmpty();
    }

    /** The PDF reads the GGSN's next message. */
    void serve() {
        GoMessage message = ggsn.toPdf.remove();
        if (message instanceof GoMessage.AuthorizationRequest request) {
            request(request.handle(), request.bindings());
        } else if (message instanceof GoMessage.Report report) {
            HandleInput input = new HandleInput.DecisionReport(report);
            if (ggsn.toPdf.peek() instanceof GoMessage.Delete delete
                    && delete.handle().equals(report.handle())
                    && report.success()
                    && random.nextBoolean()) {
                ggsn.toPdf.remove();
                decide(report.handle(), new HandleInput.Batch(input, new HandleInput.DeleteRequest(delete.reason())));
                models.remove(delete.handle());
            } else {
                decide(report.handle(), input);
            }
        } else if (message instanceof GoMessage.UsageReport report) {
            decide(report.handle(), new HandleInput.UsageReport(report.usage()));
        } else if (message instanceof GoMessage.Delete delete) {
            models.remove(delete.handle());
            decide(delete.handle(), new HandleInput.DeleteRequest(delete.reason()));
        } else {
            older.forEach(sluice::removeBearersOf);
            older.clear();
            models.keySet().retainAll(states.keySet());
        }
    }

    /** Holds what the GGSN really has against the rules. Nothing may be under way. */
    void assertQuietState() {
        assertThat(models.values())
                .as("a bearer that has ended is revoked")
                .noneMatch(model -> model.ended && !model.isReverted());
        assertThat(ggsn.contexts.keySet()).isEqualTo(models.keySet());
        ggsn.contexts.forEach((handle, context) -> {
            ModelBearer model = models.get(handle);
            assertAllowed(context.installedPolicy().gates(), List.of(model));
            if (!context.failed) {
                assertThat(context.installedPolicy())
                        .as("the GGSN holds what the rules say")
                        .isEqualTo(model.expectedPolicy());
            }
        });
    }

    void assertEmpty() {
        assertThat(states).as("after release nothing is left in the PDF").isEmpty();
        assertThat(ggsn.contexts)
                .as("after release nothing is left in the GGSN")
                .isEmpty();
    }

    private void request(Handle handle, List<Binding> bindings) {
        HandleInput input = isSynchronizing()
                ? BindingReader.readSynchronizing(profile, bindings)
                : BindingReader.read(profile, bindings);
        if (!isSynchronizing() && random.nextInt(12) == 0) {
            send(
                    handle,
                    DecisionFunction.reject(
                            profile, handle, state(handle), input, OutgoingDecision.OVERLOAD, sluice.now));
            return;
        }
        ModelBearer known = models.get(handle);
        ModelBearer modified = states.containsKey(handle) ? known : null;
        boolean storedAsAsked = isStoredAsAsked(handle, input);
        DecisionResult result = sluice.decide(profile, handle, state(handle), input);
        OutgoingDecision answer = result.decisions().stream()
                .filter(OutgoingDecision::solicited)
                .findFirst()
                .orElseThrow();
        Refusal refusal = answer.decision() instanceof Decision.Refuse refuse ? refuse.reason() : null;
        // After a failed modification the rules leave it open whether the bearer lives on, so any answer is right.
        boolean anyAnswer = known != null && known.isReverted();
        boolean repeat = anyAnswer
                ? storedAsAsked && answer.reason().equals(OutgoingDecision.RESYNCHRONIZATION)
                : isSynchronizing() && known != null && !forgotten.contains(known) && known.hasBindings(bindings);
        if (repeat && answer.decision() instanceof Decision.Authorize authorize) {
            known = known.asRepeatedWith(
                    InstalledPolicy.of(authorize.authorization()).gates().keySet());
        }
        Refusal expected;
        if (repeat) {
            known.repeated();
            expected = known.ended ? Refusal.NO_CORRESPONDING_SESSION : null;
        } else {
            expected = ModelBearer.refusal(bindings, modified, simulation::call);
        }
        if (!anyAnswer) {
            assertThat(refusal).as("the refusal of " + handle).isEqualTo(expected);
        }
        if (refusal == null) {
            ModelBearer granted = repeat ? known : new ModelBearer(bindings, simulation::call);
            granted.replaces(repeat ? null : known);
            models.put(handle, granted);
            simulation.models().stream()
                    .filter(other -> !repeat && other != granted && other.sharesAFlowWith(granted))
                    .forEach(other -> other.ended = true);
        } else if (!repeat && !anyAnswer && modified == null) {
            models.put(handle, new ModelBearer(List.of(), simulation::call));
            models.get(handle).ended = true;
        }
        send(handle, result);
    }

    /** The reason of the answer cannot tell this: a new request whose write is retried is answered as a repeat. */
    private boolean isStoredAsAsked(Handle handle, HandleInput input) {
        return input instanceof HandleInput.AuthorizationRequest request
                && request.sessions().stream()
                        .map(sluice.sessions::get)
                        .filter(Objects::nonNull)
                        .map(session -> session.bearer(profile.connection().pep(), handle.value()))
                        .filter(Objects::nonNull)
                        .map(bearer -> bearer.requestDigest() == request.digest())
                        .reduce(Boolean::logicalAnd)
                        .orElse(false);
    }

    private HandleState state(Handle handle) {
        return states.getOrDefault(handle, HandleState.Unused.INSTANCE);
    }

    private void decide(Handle handle, HandleInput input) {
        send(handle, sluice.decide(profile, handle, state(handle), input));
    }

    private void send(Handle handle, DecisionResult result) {
        HandleState next = result.state().sent(reportTime.plus(InMemorySluice.SETTINGS.reportTimeout()));
        states.compute(handle, (key, old) -> next.isUnused() ? null : next);
        ModelBearer model = models.get(handle);
        for (OutgoingDecision outgoing : result.decisions()) {
            simulation.count(PdfMetrics.outcome(outgoing) + " " + outgoing.reason());
            ggsn.fromPdf.add(new GoMessage.DecisionMessage(handle, outgoing.solicited(), outgoing.decision()));
            if (outgoing.decision() instanceof Decision.Revoke) {
                model.ended |= outgoing.reason().equals("decision-failed")
                        ? ggsn.atFault.contains(handle)
                        : model.isReverted();
                assertThat(model.ended)
                        .as("a bearer is revoked only for a reason that the rules give: " + outgoing)
                        .isTrue();
            } else if (outgoing.decision() instanceof Decision.Authorize authorize) {
                assertAllowed(InstalledPolicy.of(authorize.authorization()).gates(), model.asThePdfMaySeeIt());
            } else if (outgoing.decision() instanceof Decision.ChangeGates gates) {
                assertAllowed(
                        gates.changes().stream()
                                .collect(Collectors.toMap(
                                        change -> InstalledPolicy.name(change.direction(), change.gate()),
                                        change -> change.gate().open())),
                        model.asThePdfMaySeeIt());
            }
        }
    }

    private static void assertAllowed(Map<String, Boolean> gates, List<ModelBearer> models) {
        Set<String> forbidden = new HashSet<>(gates.keySet());
        forbidden.removeIf(gate -> !gates.get(gate));
        models.stream()
                .map(model -> model.expectedPolicy().gates())
                .forEach(allowed -> forbidden.removeIf(gate -> allowed.getOrDefault(gate, false)));
        assertThat(forbidden).as("no gate is open that the rules close").isEmpty();
    }
}
