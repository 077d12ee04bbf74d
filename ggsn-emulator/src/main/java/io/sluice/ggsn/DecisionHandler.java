package io.sluice.ggsn;

import io.sluice.ggsn.PendingRequest.Kind;
import io.sluice.ggsn.PendingRequest.Stage;
import io.sluice.go.Charging;
import io.sluice.go.Decision;
import io.sluice.go.DeleteReason;
import io.sluice.go.ErrorCode;
import io.sluice.go.GoException;
import io.sluice.go.GoMessage.Report;
import io.sluice.go.ProvisioningError;
import io.sluice.go.Refusal;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Carries out one decision, reports on it (RFC 3084 3.3), and answers the request it belongs to. The caller's future is
 * completed last, because its callback may use the handle again.
 */
final class DecisionHandler {
    private static final ProvisioningError NOT_CARRIED_OUT =
            new ProvisioningError(ProvisioningError.Code.UNKNOWN_ERROR);

    private final RequestState state;
    private final PdpContext context;
    private final PdfClient client;
    private final boolean solicited;
    private final int connection;
    private @Nullable PendingRequest request;

    DecisionHandler(RequestState state, boolean solicited) {
        this.state = state;
        this.context = state.context;
        this.client = state.client;
        this.solicited = solicited;
        this.connection = client.connectionNumber();
    }

    void carryOut(Decision received) {
        if (state.isDeleted()) {
            return;
        }
        Decision decision;
        try {
            decision = state.policy().resolve(received);
        } catch (GoException e) {
            client.log("cannot carry out a decision for handle " + state.handle + ": " + e.getMessage());
            fail(e);
            return;
        }
        if (decision instanceof Decision.Revoke) {
            revoke();
            return;
        }
        takeRequest();
        if (decision instanceof Decision.Failure failure) {
            Rejection code = failure.error() == ErrorCode.UNABLE_TO_PROCESS
                    ? Rejection.AUTHORIZING_ENTITY_TEMPORARILY_UNAVAILABLE
                    : Rejection.AUTHORIZATION_FAILURE;
            state.reject(
                    request,
                    code.because("the PDF answered with COPS error " + failure.error()),
                    DeleteReason.PDP_DIRECTIVE);
        } else if (decision instanceof Decision.Refuse refuse) {
            refused(refuse.reason());
        } else {
            enforce(decision);
        }
    }

    /** Reports failure on a decision whose rows are at fault, and keeps the earlier policy (RFC 3084 2.2, 3.2). */
    void fail(GoException fault) {
        if (!state.isDeleted()) {
            takeRequest();
            fail(Objects.requireNonNullElse(fault.provisioningError(), NOT_CARRIED_OUT), cannotCarryOut(fault));
        }
    }

    private void takeRequest() {
        // A handle's first decision can only answer its request, so it counts as solicited even without the flag.
        request = solicited || !state.isAuthorized() ? state.takeOutstanding() : null;
    }

    private void revoke() { // TS 29.207 5.1.4
        Consumer<@Nullable Throwable> finish = failure -> {
            report(failure == null, null, failure == null ? null : NOT_CARRIED_OUT);
            state.end(DeleteReason.PDP_DIRECTIVE, Ending.REVOKED);
        };
        Enforcer enforcer = state.takeEnforcer();
        if (enforcer == null) {
            finish.accept(null);
        } else {
            await(enforcer::release, finish);
        }
    }

    private void refused(Refusal reason) {
        report(true, null, null);
        RejectedException rejection = Rejection.of(reason).because("the PDF refused with " + reason.pibName());
        if (request != null && request.kind == Kind.REPEAT) {
            state.end(DeleteReason.PDP_DIRECTIVE, Ending.REVOKED);
        }
        state.reject(request, rejection, DeleteReason.PDP_DIRECTIVE);
    }

    private void enforce(Decision decision) {
        RejectedException obstacle = checkEnforceable(decision);
        if (obstacle != null) {
            fail(NOT_CARRIED_OUT, obstacle);
            return;
        }
        // The bindings are recorded even if their request timed out: the PDF now holds them for this handle.
        HandlePolicy policy = state.policy();
        HandlePolicy next = policy.after(
                decision,
                request != null && request.kind == Kind.UE ? request.ueRequest.bindings() : policy.bindings());
        boolean withCharging = request != null && decision instanceof Decision.Authorize; // TS 29.207 5.1.1
        Enforcer enforcer = state.enforcer();
        if (enforcer == null) {
            enforced(next, withCharging);
            return;
        }
        ContextSnapshot snapshot = new ContextSnapshot(context.number(), next.bindings(), next.authorization());
        await(() -> enforcer.enforce(snapshot), failure -> {
            if (state.isDeleted()) {
                state.reject(request, deactivated(), DeleteReason.TEAR);
            } else if (failure != null) {
                fail(NOT_CARRIED_OUT, cannotCarryOut(failure));
            } else if (!state.isAuthorized() && !isConnected()) {
                // The next OPN may have told the PDF to forget this handle, and then nothing would ever revoke it.
                state.reject(request, client.connectionEnded("before the report"), DeleteReason.TIMEOUT);
            } else {
                enforced(next, withCharging);
            }
        });
    }

    private void enforced(HandlePolicy next, boolean withCharging) {
        state.setPolicy(next);
        report(true, withCharging ? context.charging() : null, null);
        if (state.isDeleted()) { // A listener deactivated the context on seeing the report.
            state.reject(request, deactivated(), DeleteReason.TEAR);
            return;
        }
        QosLimit limit = QosLimit.of(next.authorization());
        context.limitChanged(limit);
        if (request != null && request.kind == Kind.UE && request.stage == Stage.SENT) {
            context.grant(request.ueRequest, limit);
        } else if (request != null) {
            state.reportUsage();
            request.ueRequest.result().complete(context);
        }
        state.sendNext();
    }

    /** Returns the rejection if the decision cannot be carried out, or else null. */
    private @Nullable RejectedException checkEnforceable(Decision decision) {
        if (!(decision instanceof Decision.None) && state.takeFailNext()) {
            return Rejection.AUTHORIZATION_FAILURE.because("the GGSN was told to fail this decision");
        }
        if (!state.policy().admits(decision)) {
            return Rejection.AUTHORIZATION_FAILURE.because("the PDF's decision authorizes nothing");
        }
        if (decision instanceof Decision.Authorize authorize && request != null && !state.isAuthorized()) {
            QosLimit limit = QosLimit.of(authorize.authorization());
            return context.wouldReject(request.ueRequest, limit) ? PdpContext.excess(limit) : null;
        }
        return null;
    }

    private void fail(ProvisioningError error, RejectedException rejection) {
        report(false, null, error);
        state.reject(request, rejection, DeleteReason.UNSUPPORTED_DECISION);
    }

    private void report(boolean success, @Nullable Charging charging, @Nullable ProvisioningError error) {
        if (isConnected() && !state.isDeleted()) {
            client.reports.send(state.handle, new Report(state.handle, success, charging, error));
        }
    }

    /** Whether the connection that brought the decision is still the current one. */
    private boolean isConnected() {
        return connection == client.connectionNumber();
    }

    /** Calls the enforcer, and continues on the event loop with its failure, if any, ahead of any later decision. */
    private void await(Supplier<CompletionStage<?>> enforcement, Consumer<@Nullable Throwable> then) {
        client.decisions.suspend(state);
        CompletionStage<?> result;
        try {
            result = enforcement.get();
        } catch (RuntimeException e) {
            result = CompletableFuture.failedFuture(e);
        }
        result.whenCompleteAsync(
                (done, failure) -> client.decisions.resume(state, () -> then.accept(failure)), client.executor());
    }

    private static RejectedException cannotCarryOut(Throwable failure) {
        Throwable cause =
                failure instanceof CompletionException && failure.getCause() != null ? failure.getCause() : failure;
        return Rejection.AUTHORIZATION_FAILURE.because(
                "the PDF's decision cannot be carried out: " + cause.getMessage());
    }

    private static RejectedException deactivated() {
        return Rejection.AUTHORIZATION_FAILURE.because("the context was deactivated");
    }
}
