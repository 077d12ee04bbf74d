package io.sluice.pdf.handles;

import io.sluice.go.Binding;
import io.sluice.go.Capabilities;
import io.sluice.go.ErrorCode;
import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import io.sluice.pdf.decision.BindingReader;
import io.sluice.pdf.decision.DecisionFunction;
import io.sluice.pdf.decision.DecisionResult;
import io.sluice.pdf.decision.HandleInput;
import io.sluice.pdf.decision.HandleState;
import io.sluice.pdf.decision.OutgoingDecision;
import io.sluice.pdf.decision.PepProfile;
import io.sluice.pdf.telemetry.PdfLog;
import io.sluice.pdf.telemetry.PdfMetrics.ConnectionEnd;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import io.sluice.store.redis.StoreException;
import io.sluice.store.redis.TransactionResult;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Runs the {@link DecisionFunction} for the handles of one connection. The inputs of one handle run in order, and
 * different handles run concurrently. Each result is stored before its decisions are sent. Used on the connection's
 * thread only.
 *
 * <p>When the store fails, a request is answered with Error 4. Any other input must not be lost, so its handle
 * <em>stalls</em>: the input stays queued, and is tried again once the store answers.
 */
public final class HandleDispatcher {
    /** A GGSN has no cause to send this much on one handle while the store is away. */
    private static final int MOST_STALLED_ON_A_HANDLE = 256;

    private final PepChannel channel;
    private final HandleServices services;
    private final LoadLimiter limiter;
    private final StateSynchronizer synchronizer;
    private final ReportClock reportClock;
    private final ConnectionLoad load;
    private final Map<Handle, HandleQueue> queues = new HashMap<>();
    private final ReconcileQueue reconcileQueue = new ReconcileQueue();

    private PepProfile pep;

    private boolean startingReconciliations;
    private boolean closed;

    public HandleDispatcher(
            HandleServices services,
            LoadLimiter limiter,
            StateSynchronizer synchronizer,
            ReportClock reportClock,
            ConnectionLoad load) {
        this.channel = services.channel();
        this.services = services;
        this.limiter = limiter;
        this.synchronizer = synchronizer;
        this.reportClock = reportClock;
        this.load = load;
        pep = new PepProfile(services.settings().decisionSettings(), channel.id(), PepProfile.NO_LIMITS);
    }

    public PepProfile setCapabilities(Capabilities stated) {
        pep = new PepProfile(pep.settings(), pep.connection(), stated);
        return pep;
    }

    public void request(Handle handle, List<Binding> bindings) {
        if (synchronizer.expectsRepeat(handle)) {
            Collection<HandleInput> earlierReports = synchronizer.repeated(handle);
            submit(handle, BindingReader.readSynchronizing(pep, bindings));
            earlierReports.forEach(report -> submit(handle, report));
        } else {
            submit(handle, BindingReader.read(pep, bindings));
        }
    }

    public void submit(Handle handle, HandleInput input) {
        QueuedInput queued = stamped(input);
        HandleQueue queue = queued.isRequest() ? queueOf(handle) : queues.get(handle);
        if (queue == null) {
            synchronizer.onUnknownHandle(handle, input);
        } else if (!queue.awaitsStore()) {
            enqueue(queue, queued);
        } else if (queued.isRequest() && queue.status() == HandleQueue.Status.STALLED) {
            reject(queue, queued, OutgoingDecision.STORE_UNAVAILABLE);
        } else if (queue.size() < MOST_STALLED_ON_A_HANDLE) {
            queue.add(queued);
        } else {
            channel.close(
                    ConnectionEnd.LIMIT,
                    ErrorCode.UNABLE_TO_PROCESS,
                    "it sent too much on one handle while the store was away");
        }
    }

    /** A handle whose repeat failed is left alone: it looks unused, and the next repeat reconciles it. */
    public void recheck(Handle handle, SessionKey session) {
        if (!closed && !synchronizer.hasFailed(handle)) {
            reconcileQueue.sessionChanged(queueOf(handle), session);
            startReconciliations();
        }
    }

    public void recheckAll() {
        queues.values().forEach(reconcileQueue::recheck);
        startReconciliations();
    }

    public void tick() {
        reconcileQueue.recheckDue(reportClock.tick(), services.store().isReachable());
        startReconciliations();
    }

    public void closeAsReplaced() {
        close();
        channel.close(ConnectionEnd.REPLACED, ErrorCode.COMMUNICATION_FAILURE, "it has a newer connection");
    }

    /** Forgets every handle. Inputs already read still reach the store if they can. */
    public void close() {
        closed = true;
        queues.values().forEach(queue -> services.metrics().enforced(queue.state.enforced(), null));
        limiter.openHandles(-queues.size());
        queues.clear();
        reconcileQueue.clear();
    }

    private HandleQueue queueOf(Handle handle) {
        return queues.computeIfAbsent(handle, absent -> {
            limiter.openHandles(1);
            return new HandleQueue(absent, load);
        });
    }

    private QueuedInput stamped(HandleInput input) {
        return new QueuedInput(input, services.clock().instant(), System.nanoTime());
    }

    /**
     * Starts the waiting reconciliations that there is room for. None is started while the GGSN is not reading, since
     * its decision could not be sent.
     */
    private void startReconciliations() {
        if (startingReconciliations) {
            return;
        }
        startingReconciliations = true;
        while (!closed && reconcileQueue.hasNext() && channel.isWritable()) {
            ReconcileQueue.Task task = reconcileQueue.next();
            if (!task.queue().awaitsStore()) {
                enqueue(task.queue(), stamped(task.input()));
            } else if (task.queue().status() == HandleQueue.Status.STALLED) {
                process(task.queue()); // Retry the stalled input instead: it also reconciles the bearer.
            }
        }
        startingReconciliations = false;
    }

    private void enqueue(HandleQueue queue, QueuedInput queued) {
        queue.add(queued);
        if (queue.status() != HandleQueue.Status.IDLE) {
            return;
        }
        if (queued.input() instanceof HandleInput.DecisionReport) {
            // A delete often follows a report in the same read. Waiting for the end of that read lets both share a
            // write, which gains about 50% on the benchmark's bearer lives.
            queue.start();
            channel.eventLoop().execute(() -> {
                queue.joinReportAndDelete();
                process(queue);
                startReconciliations();
            });
        } else {
            process(queue);
        }
    }

    /** Works through a handle's inputs until one has to wait for the store. */
    private void process(HandleQueue queue) {
        queue.start();
        for (QueuedInput next = queue.first(); next != null; next = queue.first()) {
            QueuedInput queued = next;
            List<SessionKey> keys = queue.state.sessions(queued.input());
            if (queue.state.isUnused()) {
                synchronizer.onUnknownHandle(queue.handle, queued.input());
            }
            if (queued.isRequest()
                    && (queued.input() instanceof HandleInput.MalformedRequest
                            || !(queued.isSynchronizing() || limiter.admits(queue.state)))) {
                reject(queue, queued, OutgoingDecision.OVERLOAD);
                queue.removeFirst();
            } else if (keys.isEmpty()) {
                finish(queue, queued, decide(pep, queue.handle, queue.state, queued, Map.of()));
            } else {
                decideInStore(queue, queued, keys);
                return;
            }
        }
        queue.stop();
        finishProcessing(queue);
    }

    private void decideInStore(HandleQueue queue, QueuedInput queued, List<SessionKey> keys) {
        PepProfile limits = pep;
        HandleState state = queue.state;
        limiter.pendingInputs(1);
        services.store()
                .transact(keys, sessions -> {
                    DecisionResult result = decide(limits, queue.handle, state, queued, sessions);
                    return new TransactionResult<>(result, result.sessions());
                })
                .whenCompleteAsync(
                        (result, failure) -> {
                            limiter.pendingInputs(-1);
                            if (failure == null) {
                                finish(queue, queued, result);
                                process(queue);
                            } else {
                                onStoreFailure(queue, queued, StoreException.unwrap(failure));
                            }
                            startReconciliations();
                        },
                        channel.eventLoop());
    }

    private static DecisionResult decide(
            PepProfile pep, Handle handle, HandleState state, QueuedInput queued, Map<SessionKey, Session> sessions) {
        return DecisionFunction.decide(pep, handle, state, queued.input(), sessions, queued.time());
    }

    private void finish(HandleQueue queue, QueuedInput queued, DecisionResult result) {
        if (queued.isSynchronizing()) {
            synchronizer.decided(queue.handle);
        }
        applyResult(queue, queued, result);
        queue.removeFirst();
    }

    private void reject(HandleQueue queue, QueuedInput queued, String reason) {
        if (queued.isSynchronizing()) {
            synchronizer.rejected(queue.handle);
        }
        applyResult(
                queue,
                queued,
                DecisionFunction.reject(pep, queue.handle, queue.state, queued.input(), reason, queued.time()));
    }

    private void applyResult(HandleQueue queue, QueuedInput queued, DecisionResult result) {
        if (result.replaced()) {
            closeAsReplaced();
        } else if (!closed) {
            services.metrics().enforced(queue.state.enforced(), result.state().enforced());
        }
        for (String cause : result.failures()) {
            services.metrics().decisionFailed();
            PdfLog.failure(
                    pep.connection().pep(),
                    queue.handle,
                    cause,
                    result.sessions().values());
        }
        for (OutgoingDecision outgoing : result.decisions()) {
            channel.send(new GoMessage.DecisionMessage(queue.handle, outgoing.solicited(), outgoing.decision()));
            services.metrics().sent(outgoing, queued.arrived(), services.clock());
            PdfLog.decision(
                    pep.connection().pep(),
                    queue.handle,
                    outgoing,
                    result.sessions().values());
        }
        queue.state = result.decisions().isEmpty()
                ? result.state()
                : result.state().sent(reportClock.now().plus(pep.settings().reportTimeout()));
    }

    /** Answers the handle's requests with Error 4, ahead of its other inputs, and stalls the handle if any of those remain. */
    private void onStoreFailure(HandleQueue queue, QueuedInput queued, Throwable failure) {
        if (!(failure instanceof StoreException)) {
            PdfLog.fault(pep.connection().pep(), failure);
            if (!queued.isRequest()) { // Trying it again would fail again.
                finish(
                        queue,
                        queued,
                        DecisionFunction.abandon(pep, queue.handle, queue.state, queued.input(), queued.time()));
                process(queue);
                return;
            }
        }
        queue.requests().forEach(request -> reject(queue, request, OutgoingDecision.STORE_UNAVAILABLE));
        queue.storeFailed();
        finishProcessing(queue);
    }

    private void finishProcessing(HandleQueue queue) {

        if (reconcileQueue.finished(queue)
                && queue.state.isUnused()
                && queue.status() == HandleQueue.Status.IDLE
                && queues.remove(queue.handle, queue)) {
            limiter.openHandles(-1);
        }
    }
}
