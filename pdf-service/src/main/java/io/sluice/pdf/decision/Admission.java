package io.sluice.pdf.decision;

import static java.util.Objects.requireNonNull;

import io.sluice.go.Decision;
import io.sluice.go.Installed;
import io.sluice.session.Bearer;
import io.sluice.session.Countdown;
import io.sluice.session.Ending;
import io.sluice.session.Event;
import io.sluice.session.HeldFlow;
import io.sluice.session.Session;
import io.sluice.session.Step;
import io.sluice.session.TokenId;
import io.sluice.session.media.FlowId;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Binds a handle to the flows that its REQ names, or refuses to (TS 29.207 4.3.2.3). */
final class Admission {
    private Admission() {}

    static void decide(Turn turn, Input.Request request) {
        if (request.synchronizing() && turn.claim == null) {
            turn.installed = Installed.UNKNOWN;
        }
        if (request.synchronizing() && !turn.isRevoked() && isRepeat(turn, request)) {
            resume(turn, request);
            return;
        }
        Ending due = turn.claim == null || turn.isRevoked() ? null : Reconciler.ending(turn);
        if (due != null) {
            Reconciler.revoke(turn, due); // Its wake-up is still on the way, and a request must not revive it.
        }
        Denial denial = Scrutiny.objection(turn, request);
        if (denial == null) {
            grant(turn, request);
        } else {
            refuse(turn, request, denial);
        }
    }

    static void refuse(Turn turn, Input.Request request, Denial denial) {
        String reason = denial.refusal().pibName();
        for (Input.Asked asked : request.asked()) {
            Session session = turn.issuer(asked.token());
            if (session != null) {
                Event.Subject subject = new Event.Subject(turn.peer.link().pep(), turn.storedHandle, asked.flows());
                turn.put(session.with(turn.step(Step.Kind.REQUEST, ""))
                        .with(turn.step(Step.Kind.REFUSAL, reason))
                        .with(new Event(Event.Type.BEARER_REFUSED, turn.now, subject, reason, denial.detail(), null)));
            }
        }
        turn.send(new Verdict(new Decision.Refuse(denial.refusal()), true, reason, denial.detail(), null));
        if (turn.claim == null && !turn.isRevoked()) {
            turn.revoke(Verdict.REFUSED); // 4.3.2.3: only a first request loses its handle.
        }
    }

    private static void grant(Turn turn, Input.Request request) {
        List<Claim.Share> shares = new ArrayList<>(request.asked().size());
        for (Input.Asked asked : request.asked()) {
            Session session = requireNonNull(turn.issuer(asked.token()));
            List<HeldFlow> flows = new ArrayList<>(asked.flows().size());
            for (FlowId id : asked.flows()) {
                flows.add(HeldFlow.of(
                        id,
                        requireNonNull(session.media().component(id.component()))
                                .generation()));
            }
            shares.add(new Claim.Share(session.identity().token(), List.copyOf(flows)));
        }
        Claim claim = new Claim(request.digest(), shares);
        List<String> icids = turn.claim != null && turn.claim.hasTheTokensOf(claim) ? List.of() : icids(turn, claim);
        if (turn.peer.limitsMessages() && !fits(turn, claim, icids)) {
            refuse(turn, request, Denial.failure("the decision would be longer than the GGSN's stated limit"));
            return;
        }
        for (Claim.Share share : shares) {
            turn.put(bind(turn, requireNonNull(turn.issuer(share.token())), share, request));
        }
        turn.claim = claim;
        Reconciler.answer(turn, icids, Verdict.REQUEST);
    }

    private static boolean fits(Turn turn, Claim claim, List<String> icids) {
        Aggregate aggregate = new Aggregate();
        for (Claim.Share share : claim.shares()) {
            aggregate.add(
                    share.flows(), requireNonNull(turn.issuer(share.token())).media());
        }
        return turn.peer.takes(
                turn.handle, turn.expected().authorize(icids, aggregate.authorization(turn.peer.rules())));
    }

    private static Session bind(Turn turn, Session found, Claim.Share share, Input.Request request) {
        Session session = found.with(turn.step(Step.Kind.REQUEST, ""));
        Bearer earlier = turn.namesake(session);
        if (earlier != null
                && !(earlier.isLive()
                        && (request.synchronizing() || earlier.link().equals(turn.peer.link())))) {
            session = Departures.remove(session, earlier, Departures.GGSN_GONE, turn.now); // The number is used anew.
            earlier = null;
        }
        Bearer bearer = new Bearer(
                turn.peer.link(),
                turn.storedHandle,
                request.digest(),
                share.flows(),
                earlier == null ? Bearer.State.PENDING : earlier.state(),
                earlier == null ? null : earlier.charging(),
                null,
                Countdown.NONE,
                null);
        // 5.2.1.1: a flow has one holder, and the newest request wins.
        return session.withBearers(
                        other -> Reconciler.areRivals(other, bearer) ? other.ended(Ending.SUPERSEDED, turn.now) : other)
                .with(bearer);
    }

    /**
     * Every record of the handle must be of this request. They can differ if the connection was lost during a
     * modification, when a session that was leaving still has the record of the request before.
     */
    private static boolean isRepeat(Turn turn, Input.Request request) {
        List<Bearer> records = request.asked().stream()
                .map(asked -> recorded(turn, asked))
                .filter(Objects::nonNull)
                .toList();
        return request.flaw() == null
                && !records.isEmpty()
                && records.stream().allMatch(bearer -> bearer.request() == request.digest());
    }

    private static @Nullable Bearer recorded(Turn turn, Input.Asked asked) {
        return asked.token() == null
                ? null
                : turn.namesake(turn.session(asked.token().key()));
    }

    /** Moves a known bearer to this connection with what is still live. Its timers run on, and nobody else is revoked. */
    private static void resume(Turn turn, Input.Request request) {
        List<Claim.Share> shares = new ArrayList<>();
        boolean reported = true;
        for (Input.Asked asked : request.asked()) {
            Bearer bearer = recorded(turn, asked);
            if (bearer != null) {
                TokenId token = requireNonNull(asked.token());
                List<HeldFlow> flows = bearer.flows().stream()
                        .map(flow -> flow.live() ? flow : flow.dropped())
                        .toList();
                turn.put(requireNonNull(turn.session(token.key()))
                        .with(bearer.withLink(turn.peer.link()).withFlows(flows, bearer.countdown()))
                        .with(turn.step(Step.Kind.REQUEST, "repeated")));
                shares.add(new Claim.Share(token, flows));
                reported &= bearer.state() != Bearer.State.PENDING;
                turn.charging = bearer.charging() == null ? turn.charging : bearer.charging();
            }
        }
        Claim claim = new Claim(request.digest(), shares);
        turn.claim = claim;
        Ending ending = Reconciler.ending(turn);
        if (ending == null) {
            Reconciler.answer(turn, reported ? List.of() : icids(turn, claim), Verdict.RESYNCHRONIZATION);
        } else {
            refuse(turn, request, Denial.noSession("the repeated bearer has ended: " + ending.reason()));
            Reconciler.revoke(turn, ending);
        }
    }

    private static List<String> icids(Turn turn, Claim claim) {
        List<String> icids = new ArrayList<>(claim.shares().size());
        for (Claim.Share share : claim.shares()) {
            Session session = turn.issuer(share.token());
            String icid = session == null ? null : session.identity().icid();
            if (icid != null && !icids.contains(icid) && icids.size() < turn.peer.maxIcids()) {
                icids.add(icid);
            }
        }
        return icids;
    }
}
