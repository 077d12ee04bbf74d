package io.sluice.ggsn;

import static java.util.Objects.requireNonNull;

import io.sluice.go.Binding;
import io.sluice.go.Capabilities;
import io.sluice.go.Decision;
import io.sluice.go.DeleteReason;
import io.sluice.go.ErrorCode;
import io.sluice.go.GoException;
import io.sluice.go.GoMessage;
import io.sluice.go.GoMessage.CapabilityRequest;
import io.sluice.go.GoMessage.DecisionMessage;
import io.sluice.go.GoMessage.Delete;
import io.sluice.go.GoMessage.Report;
import io.sluice.go.GoMessage.SynchronizeComplete;
import io.sluice.go.GoMessage.SynchronizeRequest;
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
 * The GGSN's request states and provisioning at one PDF. They outlive the TCP connections, which a {@link PdfConnector}
 * makes and remakes.
 */
final class PdfClient {
    final DecisionQueue decisions;
    final ReportDelays reports;

    private final String name;
    private final Pep pep;
    private final PdfConnector connector;
    private final Map<Handle, RequestState> states = new LinkedHashMap<>();
    private final TimeoutQueue<PendingRequest> decisionTimer;
    private final List<Delete> unsentDeletes = new ArrayList<>();
    private final List<SynchronizeRequest> earlySynchronizeRequests = new ArrayList<>();
    private final List<CompletableFuture<Void>> connecting = new ArrayList<>();

    private Handle configuration;
    private Decision.@Nullable Provision provision;
    private @Nullable SynchronizeResponder responder;
    private boolean burstNext;
    private int connectionNumber;

    PdfClient(String name, Pep pep, @Nullable PcapCapture capture) {
        this.name = name;
        this.pep = pep;
        configuration = pep.nextHandle();
        connector = new PdfConnector(name, this, pep.settings, pep.loop, capture);
        decisions = new DecisionQueue(connector::setReading);
        reports = new ReportDelays(pep.loop, connector::send);
        decisionTimer = new TimeoutQueue<>(pep.loop, pep.settings.timing().decision(), PdfClient::timedOut);
    }

    /** Whether there is a connection on which the PDF has provisioned this GGSN. */
    boolean isReady() {
        return provision != null;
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

    void burstNextSynchronization(CompletableFuture<Void> done) {
        burstNext = true;
        done.complete(null);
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

    /**
     * Returns the rejection if the bindings exceed the PDF's or the GGSN's limits, or else null (TS 29.207 6.3.1.5 and
     * 6.3.1.6).
     */
    @Nullable
    RejectedException checkLimits(List<Binding> bindings) {
        Decision.Provision terms = requireNonNull(provision);
        if (!terms.enabled()) {
            return Rejection.BINDING_INFORMATION_NOT_ALLOWED.because("the PDF has turned authorization requests off");
        }
        Capabilities own = pep.settings.capabilities();
        int flows = 0;
        for (Binding binding : bindings) {
            flows += binding.flows().size();
        }
        if (exceeds(bindings.size(), terms.maxBindings())) {
            return Rejection.AUTHORIZATION_FAILURE.because(
                    "the PDF takes at most " + terms.maxBindings() + " bindings");
        }
        if (exceeds(bindings.size(), own.maxBindings()) || exceeds(flows, own.maxFlows())) {
            return Rejection.AUTHORIZATION_FAILURE.because("more bindings or flows than the GGSN's capabilities state");
        }
        return null;
    }

    private static boolean exceeds(int count, long limit) {
        return limit != 0 && count > limit;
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

    /** The PDF has accepted a connection. */
    void accepted() {
        send(new CapabilityRequest(configuration, pep.settings.capabilities())); // TS 29.207 6.3.1.5
    }

    void received(DecisionMessage message) {
        RequestState state = states.get(message.handle());
        if (message.handle().equals(configuration)) {
            configured(message.decision());
        } else if (state != null && (isReady() || state.isAuthorized())) {
            DecisionHandler handler = new DecisionHandler(state, message.solicited());
            decisions.submit(state, () -> handler.carryOut(message.decision()));
        } // Any other decision crossed its handle's DRQ, and is ignored.
    }

    void received(SynchronizeRequest request) {
        Handle handle = request.handle();
        if (!isReady()) {
            if (!earlySynchronizeRequests.contains(request)) {
                earlySynchronizeRequests.add(request);
            }
        } else if (handle == null) {
            accepted(); // RFC 2748 3.5: the capabilities are a request state like any other.
            synchronizeContexts();
        } else {
            synchronize(handle);
        }
    }

    private void synchronizeContexts() {
        // Cancel any earlier resynchronization: the PDF would take its SSC for the end of this one.
        cancelResynchronization();
        responder = new SynchronizeResponder(states.values(), () -> send(new SynchronizeComplete(null)));
        if (burstNext) {
            burstNext = false;
            responder.burst();
        } else {
            responder.proceed();
        }
    }

    private void synchronize(Handle handle) {
        RequestState state = states.get(handle);
        if (handle.equals(configuration)) {
            accepted();
        } else if (state == null) {
            delete(new Delete(handle, DeleteReason.SYNCHRONIZE_HANDLE_UNKNOWN)); // RFC 2748 3.5
        }
        new SynchronizeResponder(
                        state == null ? List.of() : List.of(state), () -> send(new SynchronizeComplete(handle)))
                .proceed();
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
        if (handle.equals(configuration) && error != null) {
            send(new Report(configuration, false, null, error));
        } else if (handle.equals(configuration)) {
            unconfigure(delete, "the PDF's provisioning could not be read");
        } else if (state != null && error == null) {
            decisions.submit(state, () -> state.end(delete, Ending.MALFORMED_DECISION));
        } else if (state != null && (isReady() || state.isAuthorized())) {
            DecisionHandler handler = new DecisionHandler(state, fault.solicited());
            decisions.submit(state, () -> handler.fail(fault));
        }
    }

    private void configured(Decision decision) {
        if (decision instanceof Decision.Failure failure) {
            connector.disconnect("the PDF answered the capabilities with COPS error " + failure.error());
        } else if (decision instanceof Decision.Provision terms) {
            provisioned(terms);
        } else if (decision instanceof Decision.None) { // The PIB's defaults apply.
            provisioned(provision == null ? new Decision.Provision(true, 0) : provision);
        } else if (decision instanceof Decision.Revoke || decision instanceof Decision.Refuse) {
            send(new Report(configuration, decision instanceof Decision.Revoke, null, null));
            unconfigure(
                    new Delete(configuration, DeleteReason.PDP_DIRECTIVE),
                    "the PDF withheld or withdrew its provisioning");
        } else {
            send(new Report(
                    configuration, false, null, new ProvisioningError(ProvisioningError.Code.UNKNOWN_PIB_DATA)));
        }
    }

    private void unconfigure(Delete message, String cause) {
        send(message);
        configuration = pep.nextHandle();
        connector.disconnect(cause);
    }

    private void provisioned(Decision.Provision terms) {
        boolean wasReady = isReady();
        send(new Report(configuration, true, null, null));
        provision = terms;
        if (wasReady) {
            return;
        }
        connector.established();
        pep.holdTimer.stop(this);
        pep.settings.listener().connectionChanged(name, true);
        drain(unsentDeletes).forEach(this::send);
        boolean repeatingAll = earlySynchronizeRequests.remove(new SynchronizeRequest(null));
        drain(earlySynchronizeRequests).forEach(this::received);
        if (repeatingAll) {
            // The capabilities have only just been stated. Each handle reports its usage when its repeat is answered.
            synchronizeContexts();
        } else {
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
        earlySynchronizeRequests.clear();
        if (!isReady()) {
            return;
        }
        provision = null;
        cancelResynchronization();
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

    void endAll(Ending ending) {
        for (RequestState state : List.copyOf(states.values())) {
            if (state.isAuthorized() || ending == Ending.SHUT_DOWN) {
                state.end(DeleteReason.TIMEOUT, ending);
            }
        }
    }

    CompletableFuture<Void> close() {
        provision = null;
        cancelResynchronization();
        CompletableFuture<Void> gone = connector.close();
        endAll(Ending.SHUT_DOWN);
        decisionTimer.stopAll();
        drain(connecting).forEach(done -> done.completeExceptionally(new IllegalStateException(Pep.CLOSED)));
        return gone;
    }

    private void cancelResynchronization() {
        if (responder != null) {
            responder.cancel();
            responder = null;
        }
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
