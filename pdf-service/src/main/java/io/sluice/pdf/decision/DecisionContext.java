package io.sluice.pdf.decision;

import io.sluice.go.Authorization;
import io.sluice.go.Decision;
import io.sluice.go.Handle;
import io.sluice.session.Bearer;
import io.sluice.session.Labels;
import io.sluice.session.LadderStep;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import io.sluice.session.TokenId;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** A handle's state and sessions while one input is worked out on them, and the decisions that this leads to. */
final class DecisionContext {
    final PepProfile pep;
    final Handle handle;
    final Instant now;

    private final Map<SessionKey, Session> stored;
    private final Map<SessionKey, Session> sessions;
    private final List<String> failures = new ArrayList<>();
    private final List<OutgoingDecision> decisions = new ArrayList<>(2);
    private HandleState state;

    DecisionContext(PepProfile pep, Handle handle, HandleState state, Map<SessionKey, Session> sessions, Instant now) {
        this.pep = pep;
        this.handle = handle;
        this.state = state;
        this.stored = sessions;
        this.sessions = new HashMap<>(sessions);
        this.now = now;
    }

    DecisionResult result() {
        sessions.replaceAll((key, next) -> {
            Session before = stored.get(key);
            return before != null && !before.history().equals(next.history()) && onlyRepeatsSteps(before, next)
                    ? before
                    : next;
        });
        return new DecisionResult(state, sessions, decisions, failures, false);
    }

    /** That happens when an input is decided again on its own stored result, as after a reply from the store was lost. */
    private static boolean onlyRepeatsSteps(Session before, Session next) {
        return before.history().sequence() == next.history().sequence()
                && before.bearers().equals(next.bearers())
                && next.history().steps().stream()
                        .allMatch(step -> before.history().steps().stream()
                                .anyMatch(old ->
                                        old.kind() == step.kind() && old.time().equals(step.time())));
    }

    void noteFailure(String cause) {
        failures.add(cause);
    }

    HandleState state() {
        return state;
    }

    boolean isAuthorized() {
        return state instanceof HandleState.Authorized;
    }

    boolean isRevoked() {
        return state instanceof HandleState.Revoked;
    }

    boolean isDue(Instant time) {
        Instant deadline = state.deadline();
        return deadline != null && !deadline.isAfter(time);
    }

    /** The state of a handle that {@linkplain #isAuthorized is authorized}. */
    HandleState.Authorized authorized() {
        return (HandleState.Authorized) state;
    }

    GgsnState ggsn() {
        return authorized().ggsn();
    }

    AuthorizedBindings bindings() {
        return authorized().bindings();
    }

    void update(HandleState.Authorized next) {
        state = next;
    }

    void update(GgsnState next) {
        state = authorized().with(next);
    }

    void update(AuthorizedBindings next) {
        state = authorized().with(next);
    }

    /**
     * Sends a decision, on which the GGSN then owes a report.
     *
     * @param target what the GGSN has once it has carried the decision out; null if that changes nothing
     */
    void send(OutgoingDecision outgoing, @Nullable Authorization target) {
        decisions.add(outgoing);
        if (isAuthorized()) {
            update(ggsn().with(ggsn().reports()
                    .with(new UnreportedDecision(
                            outgoing.decision(),
                            outgoing.solicited(),
                            target,
                            bindings(),
                            UnreportedDecision.Status.AWAITED,
                            null))));
        }
    }

    void revoke(String reason) {
        state = new HandleState.Revoked(state.sessions(), null);
        send(new OutgoingDecision(new Decision.Revoke(), false, reason, "", null), null);
    }

    void forget() {
        state = HandleState.Unused.INSTANCE;
    }

    @Nullable
    Session session(SessionKey key) {
        return sessions.get(key);
    }

    /** The session that issued the token, released or not. */
    @Nullable
    Session sessionOfToken(@Nullable TokenId token) {
        Session session = token == null ? null : sessions.get(token.key());
        return session != null && session.identity().token().equals(token) ? session : null;
    }

    /** The bearer with this PEPID and handle in a session, even one from an earlier connection. */
    @Nullable
    Bearer bearerOnAnyConnection(@Nullable Session session) {
        return session == null ? null : session.bearer(pep.connection().pep(), handle.value());
    }

    /** This handle's record in a session. */
    @Nullable
    Bearer bearer(@Nullable Session session) {
        Bearer bearer = bearerOnAnyConnection(session);
        return bearer != null && bearer.connection().epoch() == pep.connection().epoch() ? bearer : null;
    }

    void put(Session session) {
        sessions.put(session.key(), session);
    }

    /** Changes each session that has a record of this handle. */
    void updateBearers(BiFunction<Session, Bearer, Session> change) {
        sessions.replaceAll((key, session) -> {
            Bearer bearer = bearer(session);
            return bearer == null ? session : change.apply(session, bearer);
        });
    }

    LadderStep step(LadderStep.Kind kind, String note) {
        return new LadderStep(now, kind, note).about(Labels.hex(handle.value()));
    }
}
