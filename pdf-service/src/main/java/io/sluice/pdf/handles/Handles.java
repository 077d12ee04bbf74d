package io.sluice.pdf.handles;

import io.sluice.go.Binding;
import io.sluice.go.Capabilities;
import io.sluice.go.ErrorCode;
import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import io.sluice.pdf.Backend;
import io.sluice.pdf.cops.Lease;
import io.sluice.pdf.cops.Wire;
import io.sluice.pdf.decision.HandleState;
import io.sluice.pdf.decision.Input;
import io.sluice.pdf.decision.Outcome;
import io.sluice.pdf.decision.Peer;
import io.sluice.pdf.decision.Policy;
import io.sluice.pdf.decision.Requests;
import io.sluice.pdf.decision.Verdict;
import io.sluice.pdf.telemetry.PdfLog;
import io.sluice.pdf.telemetry.PdfMetrics.ConnectionEnd;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import io.sluice.store.redis.Change;
import io.sluice.store.redis.StoreException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Runs the {@link Policy} for the handles of one connection: in order for each handle, concurrently across handles, and
 * always store first, then tell. Used on the connection's thread only.
 *
 * <p>When the store fails, a request is answered with Error 4. Anything else must not be lost, so its handle stalls and
 * is tried again.
 */
public final class Handles {
    /** With this many inputs in hand the connection stops reading. */
    private static final int MOST_INPUTS = 1024;
    /** A GGSN has no cause to send this much on one handle while the store is away. */
    private static final int MOST_STALLED_ON_A_HANDLE = 256;

    private final Wire wire;
    private final Backend backend;
    private final Budget budget;
    private final Lease lease;
    private final Resynchronization resynchronization;
    private final Runnable loadChanged;
    private final Map<Handle, Slot> slots = new HashMap<>();
    private final Chores chores = new Chores();

    private Peer peer;
    private int inputs;

    private boolean pumping;
    private boolean closed;

    public Handles(
            Wire wire,
            Backend backend,
            Budget budget,
            Lease lease,
            Resynchronization resynchronization,
            Runnable loadChanged) {
        this.wire = wire;
        this.backend = backend;
        this.budget = budget;
        this.lease = lease;
        this.resynchronization = resynchronization;
        this.loadChanged = loadChanged;
        peer = new Peer(backend.settings().rules(), lease.link, Peer.NO_LIMITS);
    }

    public Peer limit(Capabilities stated) {
        peer = new Peer(peer.rules(), peer.link(), stated);
        return peer;
    }

    public boolean isFull() {
        return inputs >= MOST_INPUTS;
    }

    public boolean isIdle() {
        return inputs == 0;
    }

    public void request(Handle handle, List<Binding> bindings) {
        if (resynchronization.isRunning()) {
            resynchronization.requested();
            submit(handle, Requests.readSynchronizing(peer, bindings));
        } else {
            submit(handle, Requests.read(peer, bindings));
        }
    }

    public void submit(Handle handle, Input input) {
        Job job = job(input);
        Slot slot = job.isRequest() ? slot(handle) : slots.get(handle);
        if (slot == null) {
            return; // A report or delete for a handle that has just gone.
        }
        if (!slot.stalled) {
            enqueue(slot, job);
        } else if (job.isRequest()) {
            answerStalled(slot, job);
        } else if (slot.jobs.size() < MOST_STALLED_ON_A_HANDLE) {
            slot.jobs.add(job);
        } else {
            wire.close(
                    ConnectionEnd.LIMIT,
                    ErrorCode.UNABLE_TO_PROCESS,
                    "it sent too much on one handle while the store was away");
        }
    }

    public void recheck(Handle handle, SessionKey session) {
        if (!closed) {
            chores.woken(slot(handle), session);
            pump();
        }
    }

    public void recheckAll() {
        slots.values().forEach(chores::recheck);
        pump();
    }

    public void tick() {
        chores.recheckDue(backend.clock().instant(), backend.redis().isReachable());
        pump();
    }

    public void superseded() {
        close();
        wire.close(ConnectionEnd.REPLACED, ErrorCode.COMMUNICATION_FAILURE, "it has a newer connection");
    }

    /** Forgets every handle. Inputs already read still reach the store if they can. */
    public void close() {
        closed = true;
        slots.values().forEach(slot -> backend.metrics().enforced(slot.state.enforced(), null));
        budget.handles(-slots.size());
        slots.clear();
        chores.clear();
    }

    private Slot slot(Handle handle) {
        return slots.computeIfAbsent(handle, absent -> {
            budget.handles(1);
            return new Slot(absent);
        });
    }

    private Job job(Input input) {
        return new Job(input, backend.clock().instant(), System.nanoTime());
    }

    /** Starts chores while there is room. A GGSN that does not read gets nothing new; the chores wait for it. */
    private void pump() {
        if (pumping) {
            return;
        }
        pumping = true;
        while (!closed && chores.hasNext() && wire.channel.isWritable()) {
            Chores.Chore chore = chores.next(backend.clock().instant());
            if (!chore.slot().stalled) {
                enqueue(chore.slot(), job(chore.input()));
            } else if (!chore.slot().running) {
                run(chore.slot()); // Whatever it was doing ends in the reconciler too.
            }
        }
        pumping = false;
    }

    private void enqueue(Slot slot, Job job) {
        slot.jobs.add(job);
        count(1);
        if (slot.running) {
            return;
        }
        if (job.input() instanceof Input.Reported) {
            // Nothing waits on a report, and a delete is often right behind it, so the rest of this read comes first.
            slot.running = true;
            wire.channel.eventLoop().execute(() -> {
                if (slot.joinReportAndDelete()) {
                    count(-1);
                }
                run(slot);
                pump();
            });
        } else {
            run(slot);
        }
    }

    /** Works through the slot's jobs until one has to wait for the store. */
    private void run(Slot slot) {
        slot.running = true;
        for (Job next = slot.jobs.peek(); next != null; next = slot.jobs.peek()) {
            Job job = next;
            List<SessionKey> keys = slot.state.sessions(job.input());
            if (job.isRequest()
                    && (job.input() instanceof Input.Unreadable
                            || !(job.isRepeatable() || budget.admits(slot.state)))) {
                turnAway(slot, job, Verdict.OVERLOAD);
            } else if (keys.isEmpty()) {
                finish(slot, job, decide(peer, slot.handle, slot.state, job, Map.of()));
            } else {
                transact(slot, job, keys);
                return;
            }
        }
        rest(slot);
    }

    private void transact(Slot slot, Job job, List<SessionKey> keys) {
        Peer limits = peer;
        HandleState state = slot.state;
        budget.inputs(1);
        lease.holding(() -> backend.sessions().transact(keys, sessions -> {
                    Outcome outcome = decide(limits, slot.handle, state, job, sessions);
                    return new Change<>(outcome, outcome.sessions());
                }))
                .whenCompleteAsync(
                        (outcome, failure) -> {
                            budget.inputs(-1);
                            if (failure == null) {
                                finish(slot, job, outcome);
                                run(slot);
                            } else {
                                fail(slot, job, StoreException.unwrap(failure));
                            }
                            pump();
                        },
                        wire.channel.eventLoop());
    }

    private static Outcome decide(
            Peer peer, Handle handle, HandleState state, Job job, Map<SessionKey, Session> sessions) {
        return Policy.decide(peer, handle, state, job.input(), sessions, job.time());
    }

    private void finish(Slot slot, Job job, Outcome outcome) {
        if (job.isRepeatable()) {
            resynchronization.decided();
        }
        apply(slot, job, outcome);
    }

    private void turnAway(Slot slot, Job job, String reason) {
        if (job.isRepeatable()) {
            resynchronization.turnedAway();
        }
        apply(slot, job, Policy.turnAway(peer, slot.handle, slot.state, job.input(), reason, job.time()));
    }

    private void apply(Slot slot, Job job, Outcome outcome) {
        if (outcome.superseded()) {
            superseded();
        } else if (!closed) {
            backend.metrics().enforced(slot.state.enforced(), outcome.state().enforced());
        }
        slot.state = outcome.state();
        tell(slot, job, outcome);
        if (slot.stalled) {
            slot.stalled = false;
            count(slot.jobs.size());
        }
        slot.jobs.remove();
        count(-1);
    }

    private void fail(Slot slot, Job job, Throwable failure) {
        boolean storeFailed = failure instanceof StoreException;
        if (!storeFailed) {
            PdfLog.fault(peer.link().pep(), failure);
        }
        if (job.isRequest()) {
            turnAway(slot, job, Verdict.STORE_UNAVAILABLE);
        } else if (!storeFailed) {
            apply(slot, job, new Outcome(job.deletes() ? HandleState.UNUSED : slot.state, Map.of(), List.of(), false));
        }
        if (!slot.stalled) {
            count(-slot.jobs.size());
        }
        slot.jobs.stream().filter(Job::isRequest).forEach(waiting -> answerStalled(slot, waiting));
        slot.jobs.removeIf(Job::isRequest);
        slot.stalled = !slot.jobs.isEmpty();
        rest(slot);
    }

    /** Error 4 changes no state, so it may overtake the reports and deletes that wait on the handle. */
    private void answerStalled(Slot slot, Job job) {
        if (job.isRepeatable()) {
            resynchronization.turnedAway();
        }
        Verdict verdict = Verdict.failure(ErrorCode.UNABLE_TO_PROCESS, 0, Verdict.STORE_UNAVAILABLE);
        tell(slot, job, new Outcome(slot.state, Map.of(), List.of(verdict), false));
    }

    private void tell(Slot slot, Job job, Outcome outcome) {
        for (Verdict verdict : outcome.verdicts()) {
            wire.send(new GoMessage.DecisionMessage(slot.handle, verdict.solicited(), verdict.decision()));
            backend.metrics().sent(verdict, job.arrived(), backend.clock());
            PdfLog.decision(
                    peer.link().pep(), slot.handle, verdict, outcome.sessions().values());
        }
    }

    private void rest(Slot slot) {
        slot.running = false;
        if (chores.rested(slot) && slot.state.isUnused() && slot.jobs.isEmpty() && slots.remove(slot.handle, slot)) {
            budget.handles(-1);
        }
    }

    private void count(int change) {
        boolean wasFull = isFull();
        inputs += change;
        if (isFull() != wasFull || inputs == 0) {
            loadChanged.run();
        }
    }
}
