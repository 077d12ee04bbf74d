package io.sluice.pdf.decision;

import io.sluice.go.ErrorCode;
import io.sluice.go.Handle;
import io.sluice.go.Refusal;
import io.sluice.session.Bearer;
import io.sluice.session.Link;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** The PDF's side of TS 29.207 for one handle: {@code (state, input, now) -> (state, effects)}. */
public final class Policy {
    private Policy() {}

    /** Decides on an input, given those of {@link HandleState#sessions} that exist. */
    public static Outcome decide(
            Peer peer, Handle handle, HandleState state, Input input, Map<SessionKey, Session> sessions, Instant now) {
        if (hasNewerConnection(peer.link(), sessions)) {
            return new Outcome(state, sessions, List.of(), true);
        }
        Turn turn = new Turn(peer, handle, state, sessions, now);
        if (input instanceof Input.Request request) {
            Admission.decide(turn, request);
        } else if (input instanceof Input.Unreadable unreadable) {
            turn.send(Verdict.failure(unreadable.error(), unreadable.subCode(), Verdict.MALFORMED));
        } else {
            note(turn, input);
            Reconciler.push(turn);
        }
        return turn.outcome();
    }

    /** Answers a REQ for which the store cannot or need not be asked. What is installed stays as it is. */
    public static Outcome turnAway(
            Peer peer, Handle handle, HandleState state, Input request, String reason, Instant now) {
        Turn turn = new Turn(peer, handle, state, Map.of(), now);
        if (request instanceof Input.Unreadable unreadable) {
            turn.send(Verdict.failure(unreadable.error(), unreadable.subCode(), Verdict.MALFORMED));
        } else if (request instanceof Input.Request readable && readable.flaw() != null) {
            Admission.refuse(turn, readable, new Denial(Refusal.AUTHORIZATION_FAILURE, readable.flaw()));
        } else {
            turn.send(Verdict.failure(ErrorCode.UNABLE_TO_PROCESS, 0, reason));
        }
        return turn.outcome();
    }

    private static void note(Turn turn, Input input) {
        if (input instanceof Input.Reported reported) {
            Reports.report(turn, reported.report());
        } else if (input instanceof Input.Used used) {
            Reports.usage(turn, used.usage());
        } else if (input instanceof Input.Deleted deleted) {
            Reports.delete(turn, deleted.reason());
        } else if (input instanceof Input.TimedOut) {
            Reports.timeout(turn);
        } else if (input instanceof Input.Both both) {
            note(turn, both.first());
            note(turn, both.second());
        }
    }

    private static boolean hasNewerConnection(Link link, Map<SessionKey, Session> sessions) {
        for (Session session : sessions.values()) {
            for (Bearer bearer : session.bearers()) {
                if (bearer.link().epoch() > link.epoch() && bearer.link().pep().equals(link.pep())) {
                    return true;
                }
            }
        }
        return false;
    }
}
