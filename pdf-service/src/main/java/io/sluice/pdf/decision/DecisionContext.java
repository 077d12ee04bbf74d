package io.sluice.pdf.decision;

import io.sluice.go.Authorization;
import io.sluice.go.Charging;
import io.sluice.go.Decision;
import io.sluice.go.Handle;
import io.sluice.go.Installed;
import io.sluice.go.Octets;
import io.sluice.session.Bearer;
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

/**
 * A mutable copy of a handle's state and sessions, on which one input is worked out. See {@link HandleState} for the
 * fields.
 */
final class DecisionContext {
    final PepProfile pep;
    final Handle handle;
    final Octets storedHandle;
    final Instant now;
    final List<HandleState.UnreportedDecision> unreported;

    @Nullable
    AuthorizedBindings bindings;

    Installed installed;

    @Nullable
    AuthorizedBindings installedBindings;

    HandleState.@Nullable UnreportedDecision overdue;

    @Nullable
    Authorization target;

    @Nullable
    Charging charging;

    @Nullable
    Instant forgetAt;

    private final Map<SessionKey, Session> sessions;
    private final List<OutgoingDecision> decisions = new ArrayList<>(2);

    DecisionContext(PepProfile pep, Handle handle, HandleState state, Map<SessionKey, Session> sessions, Instant now) {
        this.pep = pep;
        this.handle = handle;
        this.now = now;
        this.sessions = new HashMap<>(sessions);
        storedHandle = handle.value();
        bindings = state.bindings;
        installed = state.installed;
        installedBindings = state.installedBindings;
        unreported = new ArrayList<>(state.unreported);
        overdue = state.overdue;
        target = state.target;
        charging = state.charging;
        forgetAt = state.forgetAt;
    }

    DecisionResult result() {
        HandleState state = bindings == null && forgetAt == null
                ? HandleState.UNUSED
                : new HandleState(
                        bindings, installed, installedBindings, unreported, overdue, target, charging, forgetAt);
        return new DecisionResult(state, sessions, decisions, false);
    }

    boolean isRevoked() {
        return forgetAt != null;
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
        return session == null ? null : session.bearer(pep.connection().pep(), storedHandle);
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
        return new LadderStep(now, kind, note);
    }

    /** What the GGSN will have if it carries out everything sent so far. */
    Installed expected() {
        Installed expected = installed;
        for (HandleState.UnreportedDecision sent : unreported) {
            expected = expected.after(sent.decision());
        }
        return expected;
    }

    void send(OutgoingDecision outgoing) {
        decisions.add(outgoing);
        if (!(outgoing.decision() instanceof Decision.Failure)) { // An Error has no context, so it gets no report.
            unreported.add(new HandleState.UnreportedDecision(outgoing.decision(), bindings, deadline()));
            overdue = null;
        }
    }

    void revoke(String reason) {
        send(new OutgoingDecision(new Decision.Revoke(), false, reason, "", null));
        forgetAt = deadline();
    }

    void forget() {
        bindings = null;
        forgetAt = null;
    }

    private Instant deadline() {
        return now.plus(pep.settings().reportTimeout());
    }
}
