package io.sluice.pdf.decision;

import io.sluice.go.Handle;
import io.sluice.go.Refusal;
import io.sluice.session.Bearer;
import io.sluice.session.ConnectionId;
import io.sluice.session.RevocationReason;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** The PDF's side of TS 29.207 for one handle: {@code (state, input, now) -> (state, effects)}. */
public final class DecisionFunction {
    private DecisionFunction() {}

    /** Decides on an input, given those of {@link HandleState#sessions} that exist. */
    public static DecisionResult decide(
            PepProfile pep,
            Handle handle,
            HandleState state,
            HandleInput input,
            Map<SessionKey, Session> sessions,
            Instant now) {
        if (hasNewerConnection(pep.connection(), sessions)) {
            return new DecisionResult(state, sessions, List.of(), List.of(), true);
        }
        DecisionContext context = new DecisionContext(pep, handle, state, sessions, now);
        if (input instanceof HandleInput.AuthorizationRequest request) {
            BindingAuthorizer.decide(context, request);
        } else if (input instanceof HandleInput.MalformedRequest unreadable) {
            answerMalformed(context, unreadable);

        } else {
            applyInput(context, input);
            Reconciler.reconcile(context);
        }
        ReportHandler.enforceLimit(context);
        BearerReports.recordLastDecision(context);
        return context.result();
    }

    /** Answers a REQ for which the store cannot or need not be asked. What is installed stays as it is. */
    public static DecisionResult reject(
            PepProfile pep, Handle handle, HandleState state, HandleInput request, String reason, Instant now) {
        DecisionContext context = new DecisionContext(pep, handle, state, Map.of(), now);
        if (request instanceof HandleInput.MalformedRequest unreadable) {
            answerMalformed(context, unreadable);
        } else if (request instanceof HandleInput.AuthorizationRequest readable
                && readable.defect() != null
                && state.isUnused()) {
            BindingAuthorizer.refuse(
                    context, readable, new RequestRefusal(Refusal.AUTHORIZATION_FAILURE, readable.defect()));
        } else {
            context.send(OutgoingDecision.unableToProcess(reason), null);
        }
        return context.result();
    }

    /** Gives up on a handle whose input can never be decided. Nothing could close its gates later, so its bearer is revoked. */
    public static DecisionResult abandon(
            PepProfile pep, Handle handle, HandleState state, HandleInput input, Instant now) {
        DecisionContext context = new DecisionContext(pep, handle, state, Map.of(), now);
        if (context.isAuthorized() && !input.deletes()) {
            Reconciler.revoke(context, RevocationReason.FORGOTTEN);
        } else {
            context.forget();
        }
        return context.result();
    }

    private static void answerMalformed(DecisionContext context, HandleInput.MalformedRequest request) {
        context.send(OutgoingDecision.failure(request.error(), request.subCode(), OutgoingDecision.MALFORMED), null);
    }

    private static void applyInput(DecisionContext context, HandleInput input) {
        if (input instanceof HandleInput.DecisionReport reported) {
            ReportHandler.onReport(context, reported.report());
        } else if (input instanceof HandleInput.MalformedReport) {
            ReportHandler.onOutcome(context, ReportOutcome.UNREADABLE);
        } else if (input instanceof HandleInput.UsageReport used) {
            BearerReports.onUsage(context, used.usage());
        } else if (input instanceof HandleInput.DeleteRequest deleted) {
            context.updateBearers(
                    (session, bearer) -> BearerRemoval.delete(session, bearer, deleted.reason(), context.now));
            context.forget();
        } else if (input instanceof HandleInput.Timeout timeout) {
            ReportHandler.onTimeout(context, timeout.time());
        } else if (input instanceof HandleInput.Batch both) {
            applyInput(context, both.first());
            applyInput(context, both.second());
        }
    }

    private static boolean hasNewerConnection(ConnectionId connection, Map<SessionKey, Session> sessions) {
        for (Session session : sessions.values()) {
            for (Bearer bearer : session.bearers()) {
                if (bearer.connection().epoch() > connection.epoch()
                        && bearer.connection().pep().equals(connection.pep())) {
                    return true;
                }
            }
        }
        return false;
    }
}
