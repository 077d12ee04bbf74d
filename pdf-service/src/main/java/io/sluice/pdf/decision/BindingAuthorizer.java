package io.sluice.pdf.decision;

import static java.util.Objects.requireNonNull;

import io.sluice.go.Charging;
import io.sluice.go.Decision;
import io.sluice.go.FlowId;
import io.sluice.go.Refusal;
import io.sluice.session.Bearer;
import io.sluice.session.BearerTimers;
import io.sluice.session.BoundFlow;
import io.sluice.session.LadderStep;
import io.sluice.session.RevocationReason;
import io.sluice.session.Session;
import io.sluice.session.SessionEvent;
import io.sluice.session.TaggedFields;
import io.sluice.session.TokenId;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Binds a handle to the flows that its REQ names, or refuses to (TS 29.207 4.3.2.3). */
final class BindingAuthorizer {
    private BindingAuthorizer() {}

    static void decide(DecisionContext context, HandleInput.AuthorizationRequest request) {

        if (request.synchronizing() && !context.isRevoked() && isRepeat(context, request)) {
            resume(context, request);
            return;
        }
        RevocationReason due = context.isAuthorized() ? Reconciler.revocationReason(context) : null;
        if (due != null) {
            // The notification is still on its way, and a request must not revive the bearer.
            Reconciler.revoke(context, due);
        }
        RequestRefusal refusal = RequestValidator.validate(context, request);
        if (refusal == null) {
            grant(context, request);
        } else {
            refuse(context, request, refusal);
        }
    }

    static void refuse(DecisionContext context, HandleInput.AuthorizationRequest request, RequestRefusal refusal) {
        String reason = refusal.reason().pibName();
        for (HandleInput.RequestedBinding requested : request.bindings()) {
            Session session = context.sessionOfToken(requested.token());
            if (session != null) {
                SessionEvent.BearerSummary subject = new SessionEvent.BearerSummary(
                        context.pep.connection().pep(), context.handle.value(), requested.flows());
                context.put(session.with(context.step(LadderStep.Kind.REQUEST, ""))
                        .with(context.step(LadderStep.Kind.REFUSAL, reason))
                        .with(new SessionEvent(
                                SessionEvent.Type.BEARER_REFUSED,
                                context.now,
                                subject,
                                reason,
                                refusal.detail(),
                                null)));
            }
        }
        // A call that ended while its GGSN was away is nobody's mistake, and must not count as a refusal.
        boolean ended = request.synchronizing() && refusal.reason() == Refusal.NO_CORRESPONDING_SESSION;
        context.send(
                new OutgoingDecision(
                        new Decision.Refuse(refusal.reason()),
                        true,
                        ended ? OutgoingDecision.RESYNCHRONIZATION : reason,
                        refusal.detail(),
                        null),
                null);
        if (context.state().isUnused()) {
            context.revoke(OutgoingDecision.REFUSED); // 4.3.2.3: only a first request loses its handle.
        }
    }

    private static void grant(DecisionContext context, HandleInput.AuthorizationRequest request) {
        List<AuthorizedBindings.SessionBinding> sessions =
                new ArrayList<>(request.bindings().size());
        for (HandleInput.RequestedBinding requested : request.bindings()) {
            Session session = requireNonNull(context.sessionOfToken(requested.token()));
            List<BoundFlow> flows = new ArrayList<>(requested.flows().size());
            for (FlowId id : requested.flows()) {
                flows.add(BoundFlow.of(
                        id,
                        requireNonNull(session.media().component(id.component()))
                                .generation()));
            }
            sessions.add(
                    new AuthorizedBindings.SessionBinding(session.identity().token(), List.copyOf(flows)));
        }
        AuthorizedBindings bindings = new AuthorizedBindings(request.digest(), sessions);
        List<String> icids = context.isAuthorized() && context.bindings().hasTheTokensOf(bindings)
                ? List.of()
                : icids(context, bindings);
        HandleState.Authorized granted = granted(context, bindings, request);
        if (!context.pep.accepts(context.handle, () -> authorization(context, granted, icids))) {
            refuse(
                    context,
                    request,
                    RequestRefusal.failure("the decision would be longer than the GGSN's stated limit"));
            return;
        }
        for (AuthorizedBindings.SessionBinding binding : sessions) {
            context.put(bind(context, requireNonNull(context.sessionOfToken(binding.token())), binding, request));
        }
        context.update(granted);
        Reconciler.answerRequest(context, icids, OutgoingDecision.REQUEST);
    }

    private static HandleState.Authorized granted(
            DecisionContext context, AuthorizedBindings bindings, HandleInput.AuthorizationRequest request) {
        return context.isAuthorized()
                ? context.authorized().with(bindings)
                : new HandleState.Authorized(
                        bindings,
                        request.synchronizing() ? GgsnState.REPEATED_HANDLE : GgsnState.NEW_HANDLE,
                        null,
                        false);
    }

    private static Decision.Authorize authorization(
            DecisionContext context, HandleState.Authorized granted, List<String> icids) {
        QosAggregator aggregate = new QosAggregator();
        for (AuthorizedBindings.SessionBinding binding : granted.bindings().sessions()) {
            aggregate.add(
                    binding.flows(),
                    requireNonNull(context.sessionOfToken(binding.token())).media());
        }
        return granted.ggsn().expected().authorize(icids, aggregate.authorization(context.pep.settings()));
    }

    private static Session bind(
            DecisionContext context,
            Session found,
            AuthorizedBindings.SessionBinding binding,
            HandleInput.AuthorizationRequest request) {
        Session session = found.with(context.step(LadderStep.Kind.REQUEST, ""));
        Bearer earlier = context.bearerOnAnyConnection(session);
        if (earlier != null
                && !(earlier.isLive()
                        && (request.synchronizing() || earlier.connection().equals(context.pep.connection())))) {
            // The GGSN reuses the handle.
            session = BearerRemoval.remove(session, earlier, BearerRemoval.GGSN_GONE, context.now);
            earlier = null;
        }
        Bearer bearer = new Bearer(
                context.pep.connection(),
                context.handle.value(),
                request.digest(),
                binding.flows(),
                earlier == null ? Bearer.State.PENDING : earlier.state(),
                earlier == null ? null : earlier.charging(),
                null,
                BearerTimers.NONE,
                null,
                earlier == null ? TaggedFields.NONE : earlier.tagged());
        // 5.2.1.1: a flow has one holder, and the newest request wins.
        return session.withBearers(other -> Reconciler.shareAFlow(other, bearer)
                        ? other.withRevocation(RevocationReason.SUPERSEDED, context.now)
                        : other)
                .with(bearer);
    }

    /**
     * Whether the request repeats the one behind a stored bearer. Every session that has the bearer must agree: if the
     * connection was lost during a modification, a session that was leaving still has the digest of the earlier
     * request.
     */
    private static boolean isRepeat(DecisionContext context, HandleInput.AuthorizationRequest request) {
        List<Bearer> records = request.bindings().stream()
                .map(requested -> storedBearer(context, requested))
                .filter(Objects::nonNull)
                .toList();
        return request.defect() == null
                && !records.isEmpty()
                && records.stream().allMatch(bearer -> bearer.requestDigest() == request.digest());
    }

    private static @Nullable Bearer storedBearer(DecisionContext context, HandleInput.RequestedBinding requested) {
        return requested.token() == null
                ? null
                : context.bearerOnAnyConnection(
                        context.session(requested.token().key()));
    }

    /**
     * Moves a known bearer to this connection, with the flows that are still live. Its timers run on, and no other
     * bearer is revoked.
     */
    private static void resume(DecisionContext context, HandleInput.AuthorizationRequest request) {
        List<AuthorizedBindings.SessionBinding> sessions = new ArrayList<>();
        boolean reported = true;
        boolean atZero = false;
        Charging charging = null;
        for (HandleInput.RequestedBinding requested : request.bindings()) {
            Bearer bearer = storedBearer(context, requested);
            if (bearer != null) {
                TokenId token = requireNonNull(requested.token());
                List<BoundFlow> flows = bearer.flows().stream()
                        .map(flow -> flow.live() ? flow : flow.dropped())
                        .toList();
                context.put(requireNonNull(context.session(token.key()))
                        .with(bearer.withConnection(context.pep.connection()).withFlows(flows, bearer.timers()))
                        .with(context.step(LadderStep.Kind.REQUEST, "repeated")));
                sessions.add(new AuthorizedBindings.SessionBinding(token, flows));
                reported &= bearer.state() != Bearer.State.PENDING;
                atZero |= bearer.state() == Bearer.State.LOST;
                charging = bearer.charging() == null ? charging : bearer.charging();
            }
        }
        AuthorizedBindings bindings = new AuthorizedBindings(request.digest(), sessions);
        HandleState.Authorized granted = granted(context, bindings, request).withAtZero(atZero);
        context.update(charging == null ? granted : granted.with(charging));
        RevocationReason revocation = Reconciler.revocationReason(context);
        if (revocation == null) {
            Reconciler.answerRequest(
                    context, reported ? List.of() : icids(context, bindings), OutgoingDecision.RESYNCHRONIZATION);
        } else {
            refuse(context, request, RequestRefusal.noSession("the repeated bearer has ended: " + revocation.label()));
            Reconciler.revoke(context, revocation);
        }
    }

    private static List<String> icids(DecisionContext context, AuthorizedBindings bindings) {
        List<String> icids = new ArrayList<>(bindings.sessions().size());
        for (AuthorizedBindings.SessionBinding binding : bindings.sessions()) {
            Session session = context.sessionOfToken(binding.token());
            String icid = session == null ? null : session.identity().icid();
            if (icid != null && !icids.contains(icid) && icids.size() < context.pep.maxIcids()) {
                icids.add(icid);
            }
        }
        return icids;
    }
}
