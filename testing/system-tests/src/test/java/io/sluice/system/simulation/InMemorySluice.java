package io.sluice.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.adapter.call.PcscfRequest;
import io.sluice.adapter.call.SessionUpdater;
import io.sluice.go.Handle;
import io.sluice.go.Octets;
import io.sluice.go.Token;
import io.sluice.pdf.decision.BearerRemoval;
import io.sluice.pdf.decision.DecisionFunction;
import io.sluice.pdf.decision.DecisionResult;
import io.sluice.pdf.decision.DecisionSettings;
import io.sluice.pdf.decision.HandleInput;
import io.sluice.pdf.decision.HandleState;
import io.sluice.pdf.decision.PepProfile;
import io.sluice.pdf.decision.SessionTimeouts;
import io.sluice.session.Bearer;
import io.sluice.session.ConnectionId;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import io.sluice.session.TimerDurations;
import io.sluice.store.format.StoredSession;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** The product's pure core, with a map in place of Redis. Every value passes through the stored format. */
final class InMemorySluice {
    /** Far longer than the seconds that repeated notifications take, so only a jump of the clock ends a timer. */
    static final TimerDurations TIMERS =
            new TimerDurations(Duration.ofSeconds(1000), Duration.ofSeconds(3000), Duration.ofSeconds(6000));

    static final DecisionSettings SETTINGS =
            new DecisionSettings("pdf.example.net", 16, 256, 16_000_000, Duration.ofSeconds(500), false);

    final Map<SessionKey, Session> sessions = new LinkedHashMap<>();
    final Deque<Notification> notifications = new ArrayDeque<>();
    Instant now = Instant.parse("2026-01-01T00:00:00Z");

    private final Random random;
    private final SessionUpdater updater;

    record Notification(ConnectionId connection, Handle handle, SessionKey session) {}

    InMemorySluice(Random random) {
        this.random = random;
        updater = new SessionUpdater(
                io.sluice.adapter.policy.PolicySettings.DEFAULT, List.of(), Duration.ofDays(30), 16, random);
    }

    /** Applies a request of the P-CSCF, sometimes more than once as a retry would, and returns the token. */
    Octets request(String id, PcscfRequest request) {
        SessionKey key = SessionKey.of(id);
        do {
            write(key, updater.apply(id, sessions.get(key), request, now));
        } while (random.nextInt(5) == 0);
        return new Token(
                        SETTINGS.pdfName(),
                        Octets.of(sessions.get(key).identity().token().toByteArray()))
                .toOctets();
    }

    /**
     * Decides an input and stores the result. Then it decides the input again, as the PDF does when the reply from Redis
     * is lost, and checks that this changes nothing.
     */
    DecisionResult decide(PepProfile pep, Handle handle, HandleState state, HandleInput input) {
        DecisionResult first = decideOnce(pep, handle, state, input);
        DecisionResult again = decideOnce(pep, handle, state, input);
        assertThat(again.sessions())
                .as("the sessions after %s is decided again", input)
                .isEqualTo(first.sessions());
        return random.nextInt(10) == 0 ? again : first;
    }

    private DecisionResult decideOnce(PepProfile pep, Handle handle, HandleState state, HandleInput input) {
        Map<SessionKey, Session> read = new HashMap<>(sessions);
        read.keySet().retainAll(state.sessions(input));
        DecisionResult result = DecisionFunction.decide(pep, handle, state, input, read, now);
        result.sessions().forEach(this::write);
        return result;
    }

    void runTimers() {
        for (Session session : List.copyOf(sessions.values())) {
            if (!session.deadline(TIMERS).isAfter(now)) {
                write(session.key(), SessionTimeouts.apply(session, TIMERS, now));
            }
        }
    }

    void removeBearersOf(ConnectionId connection) {
        List.copyOf(sessions.values())
                .forEach(session -> write(session.key(), BearerRemoval.removeAll(session, connection, now)));
    }

    boolean hasPendingNotification() {
        return sessions.values().stream()
                .flatMap(session -> session.bearers().stream())
                .anyMatch(bearer -> bearer.notification() != null);
    }

    private void write(SessionKey key, Session next) {
        Session before = sessions.get(key);
        if (next == null) {
            sessions.remove(key);
            return;
        }
        Session stored = StoredSession.decode(key, new StoredSession(1, now, next).encode())
                .session();
        assertThat(stored).as("the stored format keeps everything").isEqualTo(next);
        sessions.put(key, stored);
        for (Bearer bearer : next.bearers()) {
            Bearer old =
                    before == null ? null : before.bearer(bearer.connection().pep(), bearer.handle());
            boolean notified = bearer.notification() != null
                    && (old == null || !bearer.notification().equals(old.notification()));
            if (notified && random.nextInt(8) != 0) { // One notification in eight is lost.
                notifications.add(new Notification(
                        bearer.connection(),
                        new Handle(Octets.of(bearer.handle().toByteArray())),
                        key));
            }
        }
    }
}
