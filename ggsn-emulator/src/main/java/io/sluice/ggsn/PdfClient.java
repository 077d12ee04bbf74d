package io.sluice.ggsn;

import io.sluice.go.DeleteReason;
import io.sluice.go.ErrorCode;
import io.sluice.go.GoException;
import io.sluice.go.GoMessage;
import io.sluice.go.GoMessage.DecisionMessage;
import io.sluice.go.GoMessage.Delete;
import io.sluice.go.Handle;
import io.sluice.go.ProvisioningError;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * The GGSN's request states at one PDF. They outlive the TCP connections, which a {@link PdfConnector}
 * makes and remakes.
 */
final class PdfClient {
    final DecisionQueue decisions;
    final ReportDelays reports;
    final Provisioning provisioning;
    final Resynchronization resynchronization;

    private final String name;
    private final Pep pep;
    private final PdfConnector connector;
    private final Map<Handle, RequestState> states = new LinkedHashMap<>();
    private final TimeoutQueue<PendingRequest> decisionTimer;
    private final List<Delete> unsentDeletes = new ArrayList<>();

    private final List<CompletableFuture<Void>> connecting = new ArrayList<>();

    private int connectionNumber;

    PdfClient(String name, Pep pep, @Nullable PcapCapture capture) {
        this.name = name;
        this.pep = pep;
        connector = new PdfConnector(name, this, pep.settings, pep.loop, capture);
        provisioning = new Provisioning(pep, connector, this::provisioned);
        resynchronization = new Resynchronization(this, provisioning, states);
        decisions = new DecisionQueue(connector::setReading);
        reports = new ReportDelays(pep.loop, connector::send);
        decisionTimer = new TimeoutQueue<>(pep.loop, pep.settings.timing().decision(), PdfClient::timedOut);
    }

    /** Whether there is a connection on which the PDF has provisioned this GGSN. */
    boolean isReady() {
        return provisioning.isComplete();
    }

    void connect(CompletableFuture<Void> done) {
        if (isReady()) {
            done.complete(null);
        } else {
            connecting.add(done);
            connector.keepConnecting();
        }
    }

    void reconnect(CompletableFuture<Void> done) {
        connector.disconnect("asked to reconnect");
        connect(done);
    }

    /** A number that changes whenever a connection ends. */
    int connectionNumber() {
        return connectionNumber;
    }

    Executor executor() {
        return pep.loop.eventLoop();
    }

    void log(String text) {
        connector.log(text);
    }

    /** Takes over a handle from an earlier run of the GGSN. It lasts for the hold time unless the PDF is reached. */
    void restore(RequestState state) {
        states.put(state.handle, state);
        pep.holdTimer.start(this);
    }

    /** Whether there has been any attempt to connect. */
    boolean hasDialed() {
        return !connector.isIdle();
    }

    /** Starts the timeout for a request, and connects to the PDF if there is no connection. */
    void startDecisionTimer(PendingRequest request) {
        states.put(request.state.handle, request.state);
        decisionTimer.start(request);
        connector.connect();
    }

    void stopDecisionTimer(PendingRequest request) {
        decisionTimer.stop(request);
    }

    void send(GoMessage message) {
        connector.send(message);
    }

    void forget(RequestState state) {
        states.remove(state.handle);
        reports.deleted(state.handle);
    }

    /** Sends a DRQ, now or on the next connection (RFC 3084 7). */
    void delete(Delete message) {
        if (isReady()) {
            send(message);
        } else {
            unsentDeletes.add(message);
        }
    }

    /**
     * Whether the next OPN must name the last PDF (RFC 2748 2.5). If the OPN names none, the PDF drops all of this
     * GGSN's handles, so the unsent DRQs are discarded.
     */
    boolean holdsDecisions() {
        boolean holds = states.values().stream().anyMatch(RequestState::isAuthorized);
        if (!holds) {
            unsentDeletes.clear();
        }
        return holds;
    }

    void received(DecisionMessage message) {
        RequestState state = states.get(message.handle());
        if (provisioning.hasHandle(message.handle())) {
            provisioning.received(message.decision());
        } else if (state != null && (isReady() || state.isAuthorized())) {
            DecisionHandler handler = new DecisionHandler(state, message.solicited());
            decisions.submit(state, () -> handler.carryOut(message.decision()));
        } // Any other decision crossed its handle's DRQ, and is ignored.
    }

    /**
     * A decision for this handle could not be read. A fault in its rows is reported, and changes nothing (RFC 3084 3.2).
     * A fault in the message around them costs the handle (RFC 2748 3.4).
     */
    void malformed(Handle handle, GoException fault) {
        RequestState state = states.get(handle);
        ProvisioningError error = fault.provisioningError();
        Delete delete = fault.error() == ErrorCode.UNKNOWN_COPS_OBJECT
                ? new Delete(handle, DeleteReason.UNKNOWN_COPS_OBJECT, fault.subCode())
                : new Delete(handle, DeleteReason.MALFORMED_DECISION);
        if (provisioning.hasHandle(handle) && error != null) {
            provisioning.reportFailure(error);
        } else if (provisioning.hasHandle(handle)) {
            provisioning.delete(delete, "the PDF's provisioning could not be read");
        } else if (state != null && error == null) {
            decisions.submit(state, () -> state.end(delete, Ending.MALFORMED_DECISION));
        } else if (state != null && (isReady() || state.isAuthorized())) {
            DecisionHandler handler = new DecisionHandler(state, fault.solicited());
            decisions.submit(state, () -> handler.fail(fault));
        }
    }

    private void provisioned() {
        connector.established();
        pep.holdTimer.stop(this);
        pep.settings.listener().connectionChanged(name, true);
        drain(unsentDeletes).forEach(this::send);
        if (!resynchronization
                .answerEarlyRequests()) { // A repeated handle reports its usage when its repeat is answered.
            List.copyOf(states.values()).forEach(RequestState::reportUsage);
        }
        decisionTimer.running().forEach(request -> request.state.sendNext());
        drain(connecting).forEach(done -> done.complete(null));
    }

    /** A connection has ended. Decisions stay in force for the hold time (RFC 3084 7). */
    void disconnected(String cause) {
        connectionNumber++;
        decisions.connectionLost();
        reports.connectionLost();
        resynchronization.connectionLost();
        if (!isReady()) {
            return;
        }
        provisioning.connectionLost();
        pep.holdTimer.start(this);
        pep.settings.listener().connectionChanged(name, false);
        RejectedException rejection = connectionEnded(cause);
        List.copyOf(states.values()).forEach(state -> state.connectionLost(rejection));
    }

    RejectedException connectionEnded(String cause) {
        return unavailable("the connection to " + name + " ended: " + cause);
    }

    /** Fails the waiting requests, after every address of the PDF has been tried without success. */
    void unreachable(Rejection code, String cause) {
        String text = "cannot reach the PDF " + name + ": " + cause;
        List<CompletableFuture<Void>> failed = drain(connecting);
        decisionTimer.running().forEach(request -> request.state.giveUp(request, code.because(text)));
        failed.forEach(done -> done.completeExceptionally(new IOException(text)));
    }

    void holdTimeEnded() {
        long held = states.values().stream().filter(RequestState::isAuthorized).count();
        if (held > 0) {
            log("the hold time has ended with no PDF, so " + held + " contexts end");
        }
        endAll(Ending.PDF_LOST);
    }

    private void endAll(Ending ending) {
        for (RequestState state : List.copyOf(states.values())) {
            if (state.isAuthorized() || ending == Ending.SHUT_DOWN) {
                state.end(DeleteReason.TIMEOUT, ending);
            }
        }
    }

    CompletableFuture<Void> close() {
        provisioning.connectionLost();
        resynchronization.connectionLost();
        CompletableFuture<Void> gone = connector.close();
        endAll(Ending.SHUT_DOWN);
        decisionTimer.stopAll();
        drain(connecting).forEach(done -> done.completeExceptionally(new IllegalStateException(Pep.CLOSED)));
        return gone;
    }

    private static void timedOut(PendingRequest request) {
        request.state.giveUp(request, unavailable("the PDF did not answer in time")); // TS 29.207 5.1.1, 5.1.2
    }

    private static RejectedException unavailable(String cause) {
        return Rejection.AUTHORIZING_ENTITY_TEMPORARILY_UNAVAILABLE.because(cause);
    }

    private static <T> List<T> drain(List<T> list) {
        List<T> all = List.copyOf(list);
        list.clear();
        return all;
    }
}
