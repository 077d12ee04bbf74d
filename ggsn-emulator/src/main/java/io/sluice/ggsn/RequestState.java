package io.sluice.ggsn;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.sluice.ggsn.PendingRequest.Kind;
import io.sluice.ggsn.PendingRequest.Stage;
import io.sluice.go.DeleteReason;
import io.sluice.go.GoMessage.AuthorizationRequest;
import io.sluice.go.GoMessage.Delete;
import io.sluice.go.GoMessage.UsageReport;
import io.sluice.go.Handle;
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
    final PdpContext context;
    final PdfClient client;

    private final Deque<PendingRequest> requests = new ArrayDeque<>(1);
    private volatile HandlePolicy policy = HandlePolicy.NONE;
    private volatile boolean failNext;
    private @Nullable Enforcer enforcer;
    private boolean knownToPdf;
    private boolean reportedZero;
    private boolean deleted;

    RequestState(Handle handle, PdpContext context, PdfClient client, @Nullable Enforcer enforcer) {
        this.handle = handle;
        this.context = context;
        this.client = client;
        this.enforcer = enforcer;
    }

    boolean isAuthorized() {
        return policy.isAuthorized();
    }

    boolean isDeleted() {
        return deleted;
    }

    HandlePolicy policy() {
        return policy;
    }

    void setPolicy(HandlePolicy installed) {
        policy = installed;
        knownToPdf = true;
    }

    @Nullable
    Enforcer enforcer() {
        return enforcer;
    }

    /** Returns the enforcer to the one caller that is to release it. */
    @Nullable
    Enforcer takeEnforcer() {
        Enforcer taken = enforcer;
        enforcer = null;
        return taken;
    }

    void failNextDecision() {
        failNext = true;
    }

    boolean takeFailNext() {
        boolean fail = failNext;
        if (fail) {
            failNext = false;
        }
        return fail;
    }

    /** Whether the stored authorization is enough to decide a modification (TS 29.207 5.1.2). */
    boolean covers(UeRequest request) {
        UmtsQos qos = request.qos();
        return request.bindings().equals(policy.bindings())
                && (qos == null || QosLimit.of(policy.authorization()).allows(qos))
                && requests.stream().noneMatch(other -> other.kind == Kind.UE && other.stage != Stage.OVERDUE);
    }

    void request(UeRequest request) {
        PendingRequest pending = new PendingRequest(this, request, Kind.UE);
        requests.add(pending);
        client.startDecisionTimer(pending);
        sendNext();
    }

    /**
     * Repeats the request that the PDF last authorized. The result completes whether the repeat succeeds or fails.
     *
     * <p>A repeat cannot time out before it is sent, however long it waits for the enforcer or for an earlier request. SSC
     * would follow, and the PDF would forget a bearer whose gates are still open.
     */
    CompletableFuture<?> repeat() {
        if (deleted || !knownToPdf) {
            return completedFuture(null);
        }
        for (PendingRequest request : requests) {
            if (request.kind == Kind.REPEAT && request.stage == Stage.WAITING) {
                return request.ueRequest.result();
            }
        }
        CompletableFuture<PdpContext> answered = new CompletableFuture<>();
        requests.add(new PendingRequest(this, new UeRequest(List.of(), null, List.of(), answered), Kind.REPEAT));
        sendNext();
        return answered;
    }

    void sendNext() {
        PendingRequest next = requests.peek();
        if (next == null || next.stage != Stage.WAITING || !client.isReady() || client.decisions.isBusy(this)) {
            return;
        }
        RejectedException objection =
                next.kind == Kind.UE ? client.provisioning.checkLimits(next.ueRequest.bindings()) : null;
        if (objection != null) {
            giveUp(next, objection);
            return;
        }
        if (next.kind == Kind.REPEAT) {
            client.startDecisionTimer(next);
        }
        next.stage = Stage.SENT;
        knownToPdf = true;
        client.send(
                new AuthorizationRequest(handle, next.kind == Kind.UE ? next.ueRequest.bindings() : policy.bindings()));
    }

    /** Tells the PDF if the maximum bit rate has gone to or from zero since it last heard (TS 29.207 5.1.2). */
    void reportUsage() {
        if (reportedZero != context.isAtZero() && isAuthorized() && !deleted && client.isReady()) {
            reportedZero = !reportedZero;
            client.reports.send(handle, new UsageReport(handle, reportedZero ? Usage.TO_ZERO : Usage.FROM_ZERO));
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
        end(new Delete(handle, reason), ending);
    }

    void end(Delete message, Ending ending) {
        if (ending == Ending.SHUT_DOWN) {
            enforcer = null; // What is enforced outlives this GGSN.
        }
        if (isAuthorized()) {
            context.stop();
        }
        List<PendingRequest> unanswered = delete(message);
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
    void reject(@Nullable PendingRequest request, RejectedException rejection, DeleteReason reason) {
        List<PendingRequest> behind = isAuthorized() ? List.of() : delete(new Delete(handle, reason));
        if (request != null) {
            request.reject(rejection);
        }
        behind.forEach(other -> other.reject(rejection));
        sendNext();
    }

    private List<PendingRequest> delete(Delete message) {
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
        Enforcer last = takeEnforcer();
        if (last != null) {
            last.release();
        }
        client.forget(this);
        if (knownToPdf) {
            client.delete(message);
        }
        return unanswered;
    }

    @Nullable
    PendingRequest takeOutstanding() {
        PendingRequest oldest = requests.peek();
        if (oldest == null || oldest.stage == Stage.WAITING) {
            return null;
        }
        client.stopDecisionTimer(oldest);
        return requests.remove();
    }
}
