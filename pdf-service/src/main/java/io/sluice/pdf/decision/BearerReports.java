package io.sluice.pdf.decision;

import io.sluice.go.Charging;
import io.sluice.go.Usage;
import io.sluice.session.Bearer;
import io.sluice.session.LadderStep;
import io.sluice.session.Session;
import io.sluice.session.SessionEvent;

/** Tells a bearer's sessions what the GGSN has reported of it: that it is up, its GCID, and its bit rate (TS 29.207 4.3.2.1). */
final class BearerReports {
    private BearerReports() {}

    /** The GGSN has carried out a decision, so the bearer is up for every session in its bindings. */
    static void onEnforced(DecisionContext context) {
        HandleState.Authorized state = context.authorized();
        AuthorizedBindings enforced = state.ggsn().reported().bindings();
        context.updateBearers((session, bearer) ->
                bearer.state() == Bearer.State.PENDING && enforced != null && enforced.has(session.key())
                        ? authorized(
                                context, session, bearer.withState(Bearer.State.ACTIVE, state.charging()), "success")
                        : session);
        if (state.atZero()) {
            onUsage(context, Usage.TO_ZERO);
        }
    }

    /** Charging data may come in any report. If the bearer is already up, {@code bearer-authorized} is sent again with it. */
    static void onCharging(DecisionContext context, Charging charging) {
        context.update(context.authorized().with(charging));
        context.updateBearers((session, bearer) -> bearer.state() == Bearer.State.PENDING
                        || bearer.state() == Bearer.State.REVOKED
                        || charging.equals(bearer.charging())
                ? session
                : authorized(context, session, bearer.withState(bearer.state(), charging), "charging"));
    }

    static void onUsage(DecisionContext context, Usage usage) {
        if (!context.isAuthorized()) {
            return;
        }
        boolean toZero = usage == Usage.TO_ZERO;
        context.update(context.authorized().withAtZero(toZero));
        Bearer.State from = toZero ? Bearer.State.ACTIVE : Bearer.State.LOST;
        Bearer.State to = toZero ? Bearer.State.LOST : Bearer.State.ACTIVE;
        SessionEvent.Type type = toZero ? SessionEvent.Type.BEARER_LOST : SessionEvent.Type.BEARER_RECOVERED;
        context.updateBearers((session, bearer) -> bearer.state() != from
                ? session
                : session.with(bearer.withState(to, bearer.charging()))
                        .with(context.step(LadderStep.Kind.REPORT, toZero ? "to 0 kbit/s" : "from 0 kbit/s"))
                        .with(SessionEvent.of(type, bearer, null, context.now)));
    }

    static void recordLastDecision(DecisionContext context) {
        if (context.isAuthorized()) {
            Bearer.LastDecision last = context.ggsn().lastDecision();
            context.updateBearers(
                    (session, bearer) -> bearer.lastDecision() == last ? session : session.with(bearer.with(last)));
        }
    }

    private static Session authorized(DecisionContext context, Session session, Bearer bearer, String note) {
        return session.with(bearer)
                .with(context.step(LadderStep.Kind.REPORT, note))
                .with(SessionEvent.of(SessionEvent.Type.BEARER_AUTHORIZED, bearer, null, context.now));
    }
}
