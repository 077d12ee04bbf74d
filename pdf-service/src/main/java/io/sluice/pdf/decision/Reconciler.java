package io.sluice.pdf.decision;

import static java.util.Objects.requireNonNull;

import io.sluice.go.Authorization;
import io.sluice.go.Decision;
import io.sluice.go.Installed;
import io.sluice.session.Bearer;
import io.sluice.session.Countdown;
import io.sluice.session.Ending;
import io.sluice.session.Grant;
import io.sluice.session.HeldFlow;
import io.sluice.session.Session;
import io.sluice.session.Step;
import io.sluice.session.media.ClassedFlow;
import io.sluice.session.media.Media;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Works out from a bearer's sessions what should be installed, compares that with what the GGSN has, and sends the
 * difference: nothing, a gate decision, an authorization or a revocation. Hold, forking, release, timers and
 * resynchronization all end here.
 */
final class Reconciler {
    private Reconciler() {}

    /** Sends the difference, if there is one, as an unsolicited decision (TS 29.207 5.2.1.2 to 5.2.1.4). */
    static void push(Turn turn) {
        Aggregate wanted = settle(turn);
        if (wanted == null) {
            return;
        }
        Authorization next = wanted.authorization(turn.peer.rules());
        Decision decision = next.equals(turn.target) ? null : difference(turn.expected(), next);
        if (decision instanceof Decision.Authorize authorize && !turn.peer.takes(turn.handle, authorize)) {
            revoke(turn, Ending.DECISION_FAILED);
            return;
        }
        if (decision != null) {
            turn.send(new Verdict(decision, false, Verdict.SESSION_CHANGE, "", changedAt(turn)));
        }
        conclude(turn, wanted, next, decision);
    }

    /** Answers a request that was found good, always with a whole authorization. */
    static void answer(Turn turn, List<String> icids, String reason) {
        Aggregate wanted = requireNonNull(settle(turn));
        Authorization next = wanted.authorization(turn.peer.rules());
        Decision decision = turn.expected().authorize(icids, next);
        turn.send(new Verdict(decision, true, reason, "", null));
        conclude(turn, wanted, next, decision);
    }

    static void revoke(Turn turn, Ending why) {
        turn.revoke(why.reason());
        turn.eachBearer((session, bearer) -> Departures.revoke(session, bearer, why, turn.now));
    }

    /** Why the whole bearer must go; null if it lives on. */
    static @Nullable Ending ending(Turn turn) {
        Ending departure = null;
        boolean live = false;
        boolean filtered = false;
        for (Claim.Share share : requireNonNull(turn.claim).shares()) {
            Session session = turn.session(share.token().key());
            Bearer bearer = turn.bearer(session);
            Ending ending =
                    bearer == null ? Ending.FORGOTTEN : bearer.countdown().ending();
            if (ending != null && !endsOnlyItsShare(ending)) {
                return ending;
            } else if (ending != null) {
                departure = ending;
            } else if (session != null && bearer != null) {
                live |= bearer.isLive();
                filtered |= hasFilter(bearer, session.media());
            }
        }
        if (!live && (departure != null || !filtered)) {
            return departure == null ? Ending.SESSION_RELEASE : departure;
        }
        return filtered ? null : Ending.NO_FLOWS;
    }

    /** Whether two different handles both hold one of a session's flows. */
    static boolean areRivals(Bearer one, Bearer other) {
        return one.isLive()
                && !one.is(other.link().pep(), other.handle())
                && one.flows().stream()
                        .anyMatch(flow -> flow.live() && other.flows().contains(flow));
    }

    /** Brings the handle's records up to date. Returns what to install, or null if the handle is unused or revoked. */
    private static @Nullable Aggregate settle(Turn turn) {
        turn.eachBearer((session, bearer) -> tidy(turn, session, bearer));
        Claim claim = turn.claim;
        if (claim == null || turn.isRevoked()) {
            return null;
        }
        Ending ending = ending(turn);
        if (ending != null) {
            revoke(turn, ending);
            return null;
        }
        Aggregate wanted = new Aggregate();
        List<Claim.Share> staying = new ArrayList<>(claim.shares().size());
        for (Claim.Share share : claim.shares()) {
            Session session = turn.session(share.token().key());
            Bearer bearer = turn.bearer(session);
            if (session == null || bearer == null) {
                continue;
            }
            Ending departure = bearer.countdown().ending();
            if (departure == null) {
                staying.add(share);
                wanted.add(bearer.flows(), session.media());
            } else {
                Session told = Departures.revoke(session, bearer, departure, turn.now);
                turn.put(told.without(requireNonNull(turn.bearer(told)), turn.now));
            }
        }
        if (staying.size() < claim.shares().size()) {
            turn.claim = new Claim(claim.digest(), staying);
        }
        return wanted;
    }

    /**
     * Makes one session's record agree with the bindings in force. They differ after a session has left the bearer, after
     * the GGSN failed a modification, and after a write for a request that was then not granted.
     */
    private static Session tidy(Turn turn, Session session, Bearer bearer) {
        Claim claim = turn.claim;
        if (claim != null && claim.has(session.key()) && !turn.isRevoked()) {
            return bearer.request() == claim.digest() || !bearer.isLive()
                    ? session
                    : session.with(restored(turn, claim, session, bearer));
        }
        boolean mayReturn = (claim != null && claim.has(session.key()))
                || (turn.installedClaim != null && claim != null && turn.installedClaim.has(session.key()))
                || turn.unreported.stream()
                        .anyMatch(sent -> claim != null
                                && sent.claim() != null
                                && sent.claim().has(session.key()));
        return mayReturn
                ? session.with(bearer.withWake(null))
                : Departures.remove(session, bearer, Departures.UNBOUND, turn.now);
    }

    private static Bearer restored(Turn turn, Claim claim, Session session, Bearer bearer) {
        Claim.Share share = claim.shares().stream()
                .filter(each -> each.token().key().equals(session.key()))
                .findFirst()
                .orElseThrow();
        Bearer earlier = new Bearer(
                        bearer.link(),
                        bearer.handle(),
                        claim.digest(),
                        share.flows(),
                        bearer.state(),
                        bearer.charging(),
                        bearer.grant(),
                        Countdown.NONE,
                        null)
                .following(Media.NONE, session.media(), turn.now);
        if (!share.token().equals(session.identity().token())) {
            return earlier.ended(Ending.SESSION_RELEASE, turn.now);
        }
        return session.bearers().stream().anyMatch(other -> areRivals(other, earlier))
                ? earlier.ended(Ending.SUPERSEDED, turn.now)
                : earlier;
    }

    private static @Nullable Decision difference(Installed installed, Authorization next) {
        if (!installed.differsOnlyInGates(next)) {
            return installed.authorize(List.of(), next);
        }
        Decision.ChangeGates gates = installed.changeGates(next);
        return gates.changes().isEmpty() ? null : gates;
    }

    private static void conclude(Turn turn, Aggregate wanted, Authorization next, @Nullable Decision sent) {
        if (!next.equals(turn.target)) {
            turn.target = next;
        }
        Grant grant = wanted.grant(turn.peer.rules());
        turn.eachBearer((session, bearer) -> {
            Session reconciled = bearer.wake() == null && grant.equals(bearer.grant())
                    ? session
                    : session.with(bearer.reconciled(grant));
            return sent == null ? reconciled : reconciled.with(step(turn, sent, grant));
        });
    }

    private static Step step(Turn turn, Decision sent, Grant grant) {
        if (sent instanceof Decision.ChangeGates gates) {
            long opened = gates.changes().stream()
                    .filter(change -> change.gate().open())
                    .count();
            long closed = gates.changes().size() - opened;
            return turn.step(
                    Step.Kind.GATE_DECISION,
                    closed == 0
                            ? "open " + opened
                            : opened == 0 ? "close " + closed : "open " + opened + ", close " + closed);
        }
        return turn.step(Step.Kind.AUTHORIZATION, grant.qosClass() + " " + grant.uplink() + "/" + grant.downlink());
    }

    private static @Nullable Instant changedAt(Turn turn) {
        for (Claim.Share share : requireNonNull(turn.claim).shares()) {
            Bearer bearer = turn.bearer(turn.session(share.token().key()));
            if (bearer != null && bearer.wake() != null) {
                return bearer.wake().since();
            }
        }
        return null;
    }

    /** 5.2.1.3: the end of one session on a shared bearer takes only its own flows off it. */
    private static boolean endsOnlyItsShare(Ending ending) {
        return ending == Ending.SESSION_RELEASE || ending == Ending.OPERATOR || ending == Ending.FORGOTTEN;
    }

    private static boolean hasFilter(Bearer bearer, Media media) {
        for (HeldFlow held : bearer.flows()) {
            ClassedFlow found = held.resolve(media);
            if (found != null
                    && !(found.flow().uplink().gates().isEmpty()
                            && found.flow().downlink().gates().isEmpty())) {
                return true;
            }
        }
        return false;
    }
}
