package io.sluice.pdf.decision;

import static java.util.Objects.requireNonNull;

import io.sluice.go.Authorization;
import io.sluice.go.Decision;
import io.sluice.go.DeleteReason;
import io.sluice.go.DirectionPolicy;
import io.sluice.go.Gate;
import io.sluice.go.GoMessage;
import io.sluice.go.Usage;
import io.sluice.session.Bearer;
import io.sluice.session.Bytes;
import io.sluice.session.Charging;
import io.sluice.session.Ending;
import io.sluice.session.Event;
import io.sluice.session.Labels;
import io.sluice.session.Step;
import java.util.Set;

/** What follows from the GGSN's reports and deletes, and from its silence (TS 29.207 4.3.2.1, 6.3.2). */
final class Reports {
    private Reports() {}

    static void report(Turn turn, GoMessage.Report report) {
        if (turn.isRevoked() || turn.claim == null) {
            return;
        }
        io.sluice.go.Charging charging = report.charging();
        if (charging != null) {
            turn.charging = new Charging(
                    charging.ggsnAddress(), Bytes.of(charging.gcid().toByteArray()));
        }
        if (!report.solicited() && charging == null) {
            if (!report.success()) {
                tellFailure(turn, "the GGSN reported a failure of its own accord");
            }
        } else if (!turn.unreported.isEmpty()) {
            HandleState.Sent sent = turn.unreported.remove(0);
            if (report.success()) {
                succeed(turn, sent);
            } else {
                fail(
                        turn,
                        sent,
                        report.error() == null ? "the GGSN reported failure" : "the GGSN reported " + report.error());
            }
        } else if (turn.overdue != null && report.success()) {
            // It was counted as failed, but it is in force: gates that it opened must be known, to be closed later.
            turn.installed = turn.installed.after(turn.overdue.decision());
            turn.overdue = null;
            turn.target = null;
        }
    }

    static void usage(Turn turn, Usage usage) {
        Bearer.State from = usage == Usage.TO_ZERO ? Bearer.State.ACTIVE : Bearer.State.LOST;
        Bearer.State to = usage == Usage.TO_ZERO ? Bearer.State.LOST : Bearer.State.ACTIVE;
        Event.Type type = usage == Usage.TO_ZERO ? Event.Type.BEARER_LOST : Event.Type.BEARER_RECOVERED;
        turn.eachBearer((session, bearer) -> bearer.state() != from
                ? session
                : session.with(bearer.withState(to, bearer.charging()))
                        .with(turn.step(Step.Kind.REPORT, usage == Usage.TO_ZERO ? "to 0 kbit/s" : "from 0 kbit/s"))
                        .with(Event.of(type, bearer, null, turn.now)));
    }

    static void delete(Turn turn, DeleteReason reason) {
        String name = Labels.of(reason);
        turn.eachBearer((session, bearer) ->
                Departures.remove(session.with(turn.step(Step.Kind.DELETE, name)), bearer, name, turn.now));
        turn.forget();
    }

    static void timeout(Turn turn) {
        if (turn.forgetAt != null && !turn.forgetAt.isAfter(turn.now)) {
            turn.forget();
        }
        while (turn.claim != null
                && !turn.isRevoked()
                && !turn.unreported.isEmpty()
                && !turn.unreported.get(0).deadline().isAfter(turn.now)) {
            HandleState.Sent sent = turn.unreported.remove(0);
            turn.overdue = turn.unreported.isEmpty() ? sent : null;
            fail(turn, sent, "the GGSN did not report in time");
        }
    }

    private static void succeed(Turn turn, HandleState.Sent sent) {
        Claim claim = sent.claim();
        if (claim == null || !changesPolicy(sent.decision())) {
            return;
        }
        turn.installed = turn.installed.after(sent.decision());
        turn.installedClaim = claim;
        turn.eachBearer((session, bearer) -> {
            if (bearer.state() != Bearer.State.PENDING || !claim.has(session.key())) {
                return session;
            }
            Bearer active = bearer.withState(Bearer.State.ACTIVE, turn.charging);
            return session.with(active)
                    .with(turn.step(Step.Kind.REPORT, "success"))
                    .with(Event.of(Event.Type.BEARER_AUTHORIZED, active, null, turn.now));
        });
    }

    private static void fail(Turn turn, HandleState.Sent sent, String cause) {
        if (!changesPolicy(sent.decision())) {
            return;
        }
        tellFailure(turn, cause);
        Authorization before = turn.installed.authorization();
        if (before == null
                || restricts(
                        before,
                        requireNonNull(turn.installed.after(sent.decision()).authorization()))) {
            Reconciler.revoke(turn, Ending.DECISION_FAILED);
        } else if (turn.unreported.stream().anyMatch(later -> changesPolicy(later.decision()))) {
            turn.target = null; // The sessions have changed since, and what was sent for that built on this decision.
        } else if (turn.claim != null
                && turn.installedClaim != null
                && turn.claim.digest() != turn.installedClaim.digest()) {
            turn.claim = turn.installedClaim; // The modification did not happen.
        }
    }

    private static void tellFailure(Turn turn, String cause) {
        turn.eachBearer((session, bearer) -> {
            Event.Subject subject = new Event.Subject(bearer.link().pep(), bearer.handle(), bearer.flowIds());
            return session.with(turn.step(Step.Kind.REPORT, "failure"))
                    .with(new Event(Event.Type.DECISION_FAILED, turn.now, subject, null, cause, null));
        });
    }

    private static boolean changesPolicy(Decision decision) {
        return decision instanceof Decision.Authorize || decision instanceof Decision.ChangeGates;
    }

    /** Whether going from one to the other closes a gate, drops a filter or lowers a rate or class. */
    private static boolean restricts(Authorization before, Authorization after) {
        return before.directions().stream()
                .anyMatch(had -> after.directions().stream().noneMatch(has -> covers(has, had)));
    }

    private static boolean covers(DirectionPolicy has, DirectionPolicy had) {
        Set<Gate> gates = Set.copyOf(has.gates());
        return has.direction() == had.direction()
                && has.bitRate() >= had.bitRate()
                && has.qosClass().compareTo(had.qosClass()) <= 0
                && had.gates().stream()
                        .allMatch(gate -> gates.contains(gate) || gates.contains(new Gate(gate.filter(), true)));
    }
}
