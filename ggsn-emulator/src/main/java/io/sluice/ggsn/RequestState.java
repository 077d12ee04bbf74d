package io.sluice.ggsn;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.sluice.ggsn.PendingRequest.Kind;
import io.sluice.ggsn.PendingRequest.Stage;
import io.sluice.go.Authorization;
import io.sluice.go.Binding;
import io.sluice.go.Charging;
import io.sluice.go.Decision;
import io.sluice.go.DeleteReason;
import io.sluice.go.ErrorCode;
import io.sluice.go.GoMessage.AuthorizationRequest;
import io.sluice.go.GoMessage.DecisionMessage;
import io.sluice.go.GoMessage.Report;
import io.sluice.go.GoMessage.UsageReport;
import io.sluice.go.Handle;
import io.sluice.go.Installed;
import io.sluice.go.ProvisioningError;
import io.sluice.go.Refusal;
import io.sluice.go.RowTable;
import io.sluice.go.Usage;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * What one handle has asked of the PDF, and what the PDF has installed for it. At most one REQ is outstanding (RFC 2748
 * 3.2). Each method completes the caller's future last, because the future's callback may call this object again.
 */
final class RequestState {
    final Handle handle;
    private final PdpContext context;
    private final PdfClient client;
    private final Deque<PendingRequest> requests = new ArrayDeque<>(1);

    private volatile List<Binding> bindings = List.of();
    private volatile List<String> icids = List.of();
    private volatile Installed installed = Installed.NOTHING;
    private volatile RowTable rows = RowTable.EMPTY;
    private volatile boolean failNext;
    private boolean knownToPdf;
    private boolean reportedZero;
    private boolean deleted;

    RequestState(Handle handle, PdpContext context, PdfClient client) {
        this.handle = handle;
        this.context = context;
        this.client = client;
    }

    boolean isAuthorized() {
        return installed.authorization() != null;
    }

    Authorization authorization() {
        return requireNonNull(installed.authorization());
    }

    List<Binding> bindings() {
        return bindings;
    }

    List<String> icids() {
        return icids;
    }

    int rowCount() {
        return rows.size();
    }

    void failNextDecision() {
        failNext = true;
    }

    /** Whether the stored authorization is enough to decide a modification (TS 29.207 5.1.2). */
    boolean covers(UeRequest request) {
        UmtsQos qos = request.qos();
        return request.bindings().equals(bindings)
                && (qos == null || QosLimit.of(authorization()).allows(qos))
                && requests.stream().noneMatch(other -> other.kind == Kind.UE && other.stage != Stage.OVERDUE);
    }

    void request(UeRequest request) {
        enqueue(new PendingRequest(this, request, Kind.UE));
    }

    /** Repeats the request that the PDF last authorized. The result completes whether the repeat succeeds or fails. */
    CompletableFuture<?> repeat() {
        if (deleted || !knownToPdf) {
            return completedFuture(null);
        }
        CompletableFuture<PdpContext> answered = new CompletableFuture<>();
        enqueue(new PendingRequest(this, new UeRequest(List.of(), null, List.of(), answered), Kind.REPEAT));
        return answered;
    }

    private void enqueue(PendingRequest request) {
        requests.add(request);
        client.startDecisionTimer(request);
        sendNext();
    }

    void sendNext() {
        PendingRequest next = requests.peek();
        if (next == null || next.stage != Stage.WAITING || !client.isReady()) {
            return;
        }
        RejectedException objection = next.kind == Kind.UE ? client.checkLimits(next.ueRequest.bindings()) : null;
        if (objection != null) {
            giveUp(next, objection);
            return;
        }
        next.stage = Stage.SENT;
        knownToPdf = true;
        client.send(new AuthorizationRequest(handle, next.kind == Kind.UE ? next.ueRequest.bindings() : bindings));
    }

    /** Carries out a decision, reports on it (RFC 3084 3.3), and answers the request it belongs to. */
    void decided(DecisionMessage message) {
        Decision decision = message.decision();
        if (decision instanceof Decision.Revoke) { // TS 29.207 5.1.4
            client.send(new Report(handle, true, null, null));
            end(DeleteReason.PDP_DIRECTIVE, Ending.REVOKED);
            return;
        }
        // A handle's first decision can only answer its request, so it counts as solicited even without the flag.
        PendingRequest request = message.solicited() || !isAuthorized() ? takeOutstanding() : null;
        if (decision instanceof Decision.Failure failure) {
            Rejection code = failure.error() == ErrorCode.UNABLE_TO_PROCESS
                    ? Rejection.AUTHORIZING_ENTITY_TEMPORARILY_UNAVAILABLE
                    : Rejection.AUTHORIZATION_FAILURE;
            reject(
                    request,
                    code.because("the PDF answered with COPS error " + failure.error()),
                    DeleteReason.PDP_DIRECTIVE);
        } else if (decision instanceof Decision.Refuse refuse) {
            refused(request, refuse.reason());
        } else {
            enforce(request, decision);
        }
    }

    private void refused(@Nullable PendingRequest request, Refusal reason) {
        client.send(new Report(handle, true, null, null));
        RejectedException rejection = Rejection.of(reason).because("the PDF refused with " + reason.pibName());
        if (request != null && request.kind == Kind.REPEAT) {
            end(DeleteReason.PDP_DIRECTIVE, Ending.REVOKED);
        }
        reject(request, rejection, DeleteReason.PDP_DIRECTIVE);
    }

    private void enforce(@Nullable PendingRequest request, Decision decision) {
        RejectedException obstacle = checkEnforceable(request, decision);
        if (obstacle != null) {
            client.send(new Report(handle, false, null, new ProvisioningError(ProvisioningError.Code.UNKNOWN_ERROR)));
            reject(request, obstacle, DeleteReason.UNSUPPORTED_DECISION);
            return;
        }
        if (request != null && request.kind == Kind.UE) {
            // Record the bindings even if the request timed out: the PDF now holds them for this handle.
            bindings = request.ueRequest.bindings();
        }
        rows = rows.after(decision);
        Charging charging = null;
        if (decision instanceof Decision.Authorize authorize) {
            icids = authorize.icids().isEmpty() ? icids : authorize.icids();
            charging = request == null ? null : context.charging(); // TS 29.207 5.1.1
        }
        installed = installed.after(decision);
        client.send(new Report(handle, true, charging, null));
        if (deleted) { // A listener deactivated the context on seeing the report.
            reject(request, deactivated(), DeleteReason.TEAR);
            return;
        }
        QosLimit limit = QosLimit.of(authorization());
        context.limitChanged(limit);
        if (request == null) {
            return;
        }
        if (request.kind == Kind.UE && request.stage == Stage.SENT) {
            context.grant(request.ueRequest, limit);
        } else {
            reportUsage();
            request.ueRequest.result().complete(context);
        }
        sendNext();
    }

    /** Returns the rejection if the decision cannot be carried out, or else null. */
    private @Nullable RejectedException checkEnforceable(@Nullable PendingRequest request, Decision decision) {
        if (failNext && !(decision instanceof Decision.None)) {
            failNext = false;
            return Rejection.AUTHORIZATION_FAILURE.because("the GGSN was told to fail this decision");
        }
        if (decision instanceof Decision.Authorize authorize) {
            if (request == null || isAuthorized()) {
                return null;
            }
            QosLimit limit = QosLimit.of(authorize.authorization());
            return context.wouldReject(request.ueRequest, limit) ? PdpContext.excess(limit) : null;
        }
        boolean fits = isAuthorized()
                && (decision instanceof Decision.None
                        || (decision instanceof Decision.ChangeGates gates
                                && GateFunction.hasAll(authorization(), gates.changes())));
        return fits ? null : Rejection.AUTHORIZATION_FAILURE.because("the PDF's decision authorizes nothing");
    }

    /** Tells the PDF if the maximum bit rate has gone to or from zero since it last heard (TS 29.207 5.1.2). */
    void reportUsage() {
        if (reportedZero != context.isAtZero() && isAuthorized() && !deleted && client.isReady()) {
            reportedZero = !reportedZero;
            client.send(new UsageReport(handle, reportedZero ? Usage.TO_ZERO : Usage.FROM_ZERO));
        }
    }

    /** Stops waiting for a request. */
    void giveUp(PendingRequest request, RejectedException rejection) {
        client.stopDecisionTimer(request);
        if (request.stage == Stage.WAITING) {
            requests.remove(request);
        } else {
            request.stage = Stage.OVERDUE;
        }
        reject(request, rejection, DeleteReason.TIMEOUT);
    }

    /**
     * Fails the requests already sent, and any repeats. A UE's request that was not yet sent waits for the next
     * connection.
     */
    void connectionLost(RejectedException rejection) {
        for (PendingRequest request : List.copyOf(requests)) {
            if ((request.stage != Stage.WAITING || request.kind == Kind.REPEAT) && requests.remove(request)) {
                giveUp(request, rejection);
            }
        }
    }

    /** Deletes the handle and ends its context, or fails the request that would have begun it. */
    void end(DeleteReason reason, Ending ending) {
        if (isAuthorized()) {
            context.stop();
        }
        List<PendingRequest> unanswered = delete(reason);
        if (isAuthorized()) {
            context.end(ending);
        }
        if (!unanswered.isEmpty()) {
            Rejection code = ending == Ending.PDF_LOST || ending == Ending.SHUT_DOWN
                    ? Rejection.AUTHORIZING_ENTITY_TEMPORARILY_UNAVAILABLE
                    : Rejection.AUTHORIZATION_FAILURE;
            RejectedException rejection = code.because("the context ended before a decision came: " + ending);
            unanswered.forEach(request -> request.reject(rejection));
        }
    }

    /**
     * Rejects a request. If the handle was never authorized, the handle is deleted too (TS 29.207 5.1.1); otherwise its
     * authorization stays in force.
     */
    private void reject(@Nullable PendingRequest request, RejectedException rejection, DeleteReason reason) {
        List<PendingRequest> behind = isAuthorized() ? List.of() : delete(reason);
        if (request != null) {
            request.reject(rejection);
        }
        behind.forEach(other -> other.reject(rejection));
        sendNext();
    }

    private List<PendingRequest> delete(DeleteReason reason) {
        if (deleted) {
            return List.of();
        }
        deleted = true;
        List<PendingRequest> unanswered = List.copyOf(requests);
        requests.clear();
        unanswered.forEach(client::stopDecisionTimer);
        if (!isAuthorized()) {
            context.detach();
        }
        client.forget(this);
        if (knownToPdf) {
            client.delete(handle, reason);
        }
        return unanswered;
    }

    private @Nullable PendingRequest takeOutstanding() {
        PendingRequest oldest = requests.peek();
        if (oldest == null || oldest.stage == Stage.WAITING) {
            return null;
        }
        client.stopDecisionTimer(oldest);
        return requests.remove();
    }

    private static RejectedException deactivated() {
        return Rejection.AUTHORIZATION_FAILURE.because("the context was deactivated");
    }
}
