package io.sluice.pdf.decision;

import io.sluice.go.Authorization;
import io.sluice.go.Decision;
import io.sluice.go.Handle;
import io.sluice.go.Installed;
import io.sluice.session.Bearer;
import io.sluice.session.Bytes;
import io.sluice.session.Charging;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import io.sluice.session.Step;
import io.sluice.session.TokenId;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The scratch copy of a handle's state and sessions on which one input is worked out. Its fields mirror {@link HandleState}'s. */
final class Turn {
    final Peer peer;
    final Handle handle;
    final Bytes storedHandle;
    final Instant now;
    final List<HandleState.Sent> unreported;

    @Nullable
    Claim claim;

    Installed installed;

    @Nullable
    Claim installedClaim;

    HandleState.@Nullable Sent overdue;

    @Nullable
    Authorization target;

    @Nullable
    Charging charging;

    @Nullable
    Instant forgetAt;

    private final Map<SessionKey, Session> sessions;
    private final List<Verdict> verdicts = new ArrayList<>(2);

    Turn(Peer peer, Handle handle, HandleState state, Map<SessionKey, Session> sessions, Instant now) {
        this.peer = peer;
        this.handle = handle;
        this.now = now;
        this.sessions = new HashMap<>(sessions);
        storedHandle = Bytes.of(handle.value().toByteArray());
        claim = state.claim;
        installed = state.installed;
        installedClaim = state.installedClaim;
        unreported = new ArrayList<>(state.unreported);
        overdue = state.overdue;
        target = state.target;
        charging = state.charging;
        forgetAt = state.forgetAt;
    }

    Outcome outcome() {
        HandleState state = claim == null && forgetAt == null
                ? HandleState.UNUSED
                : new HandleState(claim, installed, installedClaim, unreported, overdue, target, charging, forgetAt);
        return new Outcome(state, sessions, verdicts, false);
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
    Session issuer(@Nullable TokenId token) {
        Session session = token == null ? null : sessions.get(token.key());
        return session != null && session.identity().token().equals(token) ? session : null;
    }

    /** The record of this PEPID and handle in a session, from whichever connection. */
    @Nullable
    Bearer namesake(@Nullable Session session) {
        return session == null ? null : session.bearer(peer.link().pep(), storedHandle);
    }

    /** This handle's record in a session. */
    @Nullable
    Bearer bearer(@Nullable Session session) {
        Bearer bearer = namesake(session);
        return bearer != null && bearer.link().epoch() == peer.link().epoch() ? bearer : null;
    }

    void put(Session session) {
        sessions.put(session.key(), session);
    }

    /** Changes each session that has a record of this handle. */
    void eachBearer(BiFunction<Session, Bearer, Session> change) {
        sessions.replaceAll((key, session) -> {
            Bearer bearer = bearer(session);
            return bearer == null ? session : change.apply(session, bearer);
        });
    }

    Step step(Step.Kind kind, String note) {
        return new Step(now, kind, note);
    }

    /** What the GGSN will have if it carries out everything sent so far. */
    Installed expected() {
        Installed expected = installed;
        for (HandleState.Sent sent : unreported) {
            expected = expected.after(sent.decision());
        }
        return expected;
    }

    void send(Verdict verdict) {
        verdicts.add(verdict);
        if (!(verdict.decision() instanceof Decision.Failure)) { // An Error has no context, so it gets no report.
            unreported.add(new HandleState.Sent(verdict.decision(), claim, deadline()));
            overdue = null;
        }
    }

    void revoke(String reason) {
        send(new Verdict(new Decision.Revoke(), false, reason, "", null));
        forgetAt = deadline();
    }

    void forget() {
        claim = null;
        forgetAt = null;
    }

    private Instant deadline() {
        return now.plus(peer.rules().reportTimeout());
    }
}
