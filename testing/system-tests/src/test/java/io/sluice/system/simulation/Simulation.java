package io.sluice.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sluice.adapter.call.PcscfRequest;
import io.sluice.adapter.negotiation.RefusedException;
import io.sluice.go.Binding;
import io.sluice.go.FlowId;
import io.sluice.go.Handle;
import io.sluice.go.Octets;
import io.sluice.session.BoundFlow;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import io.sluice.session.media.AuthorizedMedia;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A few calls and two GGSNs, in one seeded order of requests, messages, repeats, losses and time. */
final class Simulation {
    static final int CALLS = 4;
    private static final int STEPS = 300;
    private static final Duration CLOCK_JUMP = Duration.ofSeconds(700);

    /** How often each kind of decision was sent and a report or message was late, to show that the runs reach them all. */
    final Map<String, Integer> seen = new TreeMap<>();

    private final Random random;
    private final InMemorySluice sluice;
    private final List<ModelCall> calls = new ArrayList<>();
    private final List<SimulatedConnection> connections;

    Simulation(long seed) {
        random = new Random(seed);
        sluice = new InMemorySluice(random);
        connections = Stream.of("ggsn1", "ggsn2")
                .map(pep -> new SimulatedConnection(pep, sluice, random, this))
                .toList();
    }

    void run() {
        for (int step = 0;
                (step < STEPS && calls.stream().anyMatch(call -> !call.released)) || calls.size() < CALLS;
                step++) {
            sluice.now = sluice.now.plusMillis(1);
            step(connections.get(random.nextInt(connections.size())));
            if (!calls.isEmpty() && random.nextInt(8) == 0) {
                deliverLate(pick(calls));
            }
        }
        IntStream.range(0, 5).forEach(i -> jumpClock()); // Long enough for a removed component's timer.
        calls.stream().filter(call -> !call.released).forEach(call -> {
            call.released = true;
            send(call, List.of(new PcscfRequest.Release(null)), false);
        });
        IntStream.range(0, 4).forEach(i -> jumpClock());
        assertThat(sluice.sessions)
                .as("after release nothing is left in the store")
                .isEmpty();
        connections.forEach(SimulatedConnection::assertEmpty);
    }

    void count(String happening) {
        seen.merge(happening, 1, Integer::sum);
    }

    private void step(SimulatedConnection connection) {
        int dice = random.nextInt(200);
        SimulatedGgsn ggsn = connection.ggsn;
        List<ModelCall> live = calls.stream().filter(call -> !call.released).toList();
        if (calls.size() < CALLS && (live.isEmpty() || dice < 4)) {
            open();
        } else if (dice < 45 && !live.isEmpty()) {
            advance(pick(live));
        } else if (dice < 56) {
            ggsn.activate(bindings(null));
        } else if (dice < 76 && !ggsn.contexts.isEmpty()) {
            change(ggsn, pick(List.copyOf(ggsn.contexts.keySet())));
        } else if (dice == 76 && !connection.isSynchronizing()) {
            connection.reconnect();
        } else if (dice == 77) {
            IntStream.range(0, 4).forEach(i -> ggsn.activate(bindings(null)));
        } else if (dice < 90 && !ggsn.contexts.isEmpty()) {
            widenWhileACallChanges(connection, pick(List.copyOf(ggsn.contexts.keySet())));
        } else if (dice >= 196) {
            jumpClock();
        } else if (dice >= 188) {
            settle();
        } else if (dice >= 180) {
            connection.passReportTimeout();
        } else if (dice >= 170) {
            deliverBurst(connection);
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
        PcscfRequest offer = call.open();
        call.token = sluice.request(call.id, offer);
        call.late.addRepeat(offer);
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
        for (PcscfRequest request : requests) {
            sluice.request(call.id, request);
            call.late.addRepeat(request);
            if (random.nextBoolean()) {
                deliverLate(call);
            }
        }
        call.overtaken.forEach(call.late::addDelayed);
        call.overtaken.clear();
        for (ModelBearer model : models()) {
            model.follow(call, confirming, sluice.now);
            model.applyTimers(InMemorySluice.TIMERS, sluice.now);
        }
    }

    /** The model knows nothing of a late message, so any lasting effect also fails the next check of the GGSNs. */
    private void deliverLate(ModelCall call) {
        if (!call.labeled || call.released) {
            return;
        }
        LateMessagePool.LateMessage message = call.late.pick(random);
        SessionKey key = SessionKey.of(call.id);
        AuthorizedMedia before = sluice.sessions.get(key).media();
        if (call.isOfEndedFork(message.request())) {
            assertThatThrownBy(() -> sluice.request(call.id, message.request()))
                    .isInstanceOf(RefusedException.class)
                    .hasMessageContaining("has ended");
        } else {
            assertThat(sluice.request(call.id, message.request())).isEqualTo(call.token);
        }
        assertThat(sluice.sessions.get(key).media()).as(message.kind()).isEqualTo(before);
        count(message.kind());
    }

    private void change(SimulatedGgsn ggsn, Handle handle) {
        switch (random.nextInt(6)) {
            case 0 -> ggsn.deactivate(handle);
            case 1, 2 -> ggsn.sendStrayReport(handle);
            default -> ggsn.request(handle, bindings(ggsn.contexts.get(handle).bindings));
        }
    }

    /** Puts a pushed decision behind a modification that only adds flows, before the GGSN has read either. */
    private void widenWhileACallChanges(SimulatedConnection connection, Handle handle) {
        List<Binding> earlier = connection.ggsn.contexts.get(handle).bindings;
        if (earlier == null) {
            return;
        }
        Map<Octets, Set<FlowId>> flows = new LinkedHashMap<>();
        for (Binding binding :
                Stream.concat(earlier.stream(), bindings(null).stream()).toList()) {
            flows.computeIfAbsent(binding.token(), token -> new LinkedHashSet<>())
                    .addAll(binding.flows());
        }
        connection.ggsn.request(
                handle,
                flows.keySet().stream()
                        .map(token -> new Binding(token, List.copyOf(flows.get(token))))
                        .toList());
        deliverBurst(connection);
        ModelCall call = call(pick(earlier).token());
        if (!call.released) {
            advance(call);
            deliverBurst(connection);
        }
    }

    private List<Binding> bindings(List<Binding> earlier) {
        Set<Octets> tokens = new LinkedHashSet<>();
        // Most requests name what exists, or nearly all would be refused.
        boolean careful = random.nextInt(4) != 0;
        List<ModelCall> answered =
                calls.stream().filter(call -> call.answered() && !call.released).toList();
        List<ModelCall> choice = careful && !answered.isEmpty() ? answered : calls;
        tokens.add(earlier == null ? pick(choice).token : pick(earlier).token());
        if (random.nextInt(4) == 0) {
            tokens.add(pick(choice).token);
        }
        return tokens.stream()
                .map(token -> {
                    List<Integer> components = IntStream.rangeClosed(1, 3)
                            .filter(number -> random.nextBoolean()
                                    && (!careful || call(token).generation(number) >= 0))
                            .boxed()
                            .toList();
                    return new Binding(
                            token,
                            (components.isEmpty() ? Stream.of(1) : components.stream())
                                    .flatMap(number -> Stream.of(new FlowId(number, 1), new FlowId(number, 2)))
                                    .toList());
                })
                .toList();
    }

    /** The PDF reads all that is waiting before the GGSN reads any answer. */
    private void deliverBurst(SimulatedConnection connection) {
        while (!connection.ggsn.toPdf.isEmpty()) {
            connection.serve();
        }
        while (!sluice.notifications.isEmpty()) {
            deliverNotification();
        }
    }

    private boolean deliverOne(SimulatedConnection connection) {
        int first = random.nextInt(3);
        for (int i = 0; i < 3; i++) {
            int queue = (first + i) % 3;
            if (queue == 0 && !connection.ggsn.toPdf.isEmpty()) {
                connection.serve();
                return true;
            } else if (queue == 1 && !connection.ggsn.fromPdf.isEmpty()) {
                connection.ggsn.receive();
                return true;
            } else if (queue == 2 && !sluice.notifications.isEmpty()) {
                deliverNotification();
                return true;
            }
        }
        return false;
    }

    private void deliverNotification() {
        InMemorySluice.Notification notification = sluice.notifications.remove();
        connections.forEach(connection -> connection.onNotification(notification));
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
            // A report that could answer an Error is acted on only when its deadline has come.
            if (connections.stream().noneMatch(SimulatedConnection::passReportTimeout)
                    && !sluice.hasPendingNotification()) {
                break;
            }
            assertThat(seconds).as("a lost notification is repeated").isLessThan(100);
            sluice.now = sluice.now.plusSeconds(1);
            sluice.runTimers();
        }
        connections.forEach(SimulatedConnection::assertQuietState);
        for (Session session : sluice.sessions.values()) {
            assertThat(session.bearers().stream()
                            .flatMap(bearer -> bearer.flows().stream())
                            .filter(BoundFlow::live)
                            .map(BoundFlow::id))
                    .as("no flow has two holders")
                    .doesNotHaveDuplicates();
        }
    }

    List<ModelBearer> models() {
        return connections.stream()
                .flatMap(connection -> connection.models().stream())
                .toList();
    }

    ModelCall call(Octets token) {
        return calls.stream()
                .filter(call -> call.token.equals(token))
                .findFirst()
                .orElseThrow();
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
