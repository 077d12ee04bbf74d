package io.sluice.pdf.cops;

import io.sluice.go.Binding;
import io.sluice.go.Capabilities;
import io.sluice.go.Decision;
import io.sluice.go.ErrorCode;
import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import io.sluice.pdf.decision.HandleState;
import io.sluice.pdf.decision.Input;
import io.sluice.pdf.decision.Outcome;
import io.sluice.pdf.decision.Peer;
import io.sluice.pdf.decision.Policy;
import io.sluice.pdf.decision.Requests;
import io.sluice.pdf.decision.Verdict;
import io.sluice.pdf.telemetry.PdfLog;
import io.sluice.pdf.telemetry.PdfMetrics.ConnectionEnd;
import io.sluice.store.redis.Change;
import io.sluice.store.redis.StoreException;
import io.sluice.store.session.Session;
import io.sluice.store.session.SessionKey;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Runs the {@link Policy} for the handles of one connection: in order for each handle, concurrently across handles, and
 * always store first, then tell. Used on the connection's thread only.
 *
 * <p>When the store fails, a request is answered with Error 4. Anything else must not be lost, so its handle stalls and
 * is tried again.
 */
final class Handles {
    /** With this many inputs in hand the connection stops reading. */
    private static final int MOST_INPUTS = 1024;
    /** Wake-ups, timeouts and retries wait their turn beyond this many at once. */
    private static final int MOST_CHORES = 256;
    /** A GGSN has no cause to send this much on one handle while the store is away. */
    private static final int MOST_STALLED_ON_A_HANDLE = 256;

    private final Wire wire;
    private final Backend backend;
    private final Budget budget;
    private final Lease lease;
    private final Resynchronization resynchronization;
    private final Runnable loadChanged;
    private final Map<Handle, Slot> slots = new HashMap<>();
    /** Slots with a deadline. */
    private final Set<Slot> timed = new LinkedHashSet<>();
    /** Slots that wait for the store to come back. */
    private final Set<Slot> stalled = new LinkedHashSet<>();
    /** Slots to look at again, each at most once, with the session that woke it. */
    private final Map<Slot, Input.Changed> chores = new LinkedHashMap<>();

    private Peer peer;
    private int inputs;
    private int choresRunning;
    private boolean pumping;
    private boolean closed;

    /** An input with its arrival, by the clock and by {@link System#nanoTime}. */
    private record Job(Input input, Instant time, long arrived) {
        boolean isRequest() {
            return input instanceof Input.Request || input instanceof Input.Unreadable;
        }

        boolean deletes() {
            return (input instanceof Input.Both both ? both.second() : input) instanceof Input.Deleted;
        }

        boolean isRepeatable() {
            return input instanceof Input.Request request && request.synchronizing();
        }
    }

    private static final class Slot {
        final Handle handle;
        /** The first is running, unless the slot is stalled. Seldom more than two, and kept for every bearer, so small. */
        final Deque<Job> jobs = new ArrayDeque<>(1);

        HandleState state = HandleState.UNUSED;
        boolean running;
        boolean chore;
        /** Whether its jobs count towards {@link Handles#inputs}, which they do not from a failure until a success. */
        boolean counted = true;

        Slot(Handle handle) {
            this.handle = handle;
        }
    }

    Handles(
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

    Peer limit(Capabilities stated) {
        peer = new Peer(peer.rules(), peer.link(), stated);
        return peer;
    }

    boolean isFull() {
        return inputs >= MOST_INPUTS;
    }

    boolean isIdle() {
        return inputs == 0;
    }

    void request(Handle handle, List<Binding> bindings) {
        if (resynchronization.isRunning()) {
            resynchronization.requested();
            submit(handle, Requests.readSynchronizing(peer, bindings));
        } else {
            submit(handle, Requests.read(peer, bindings));
        }
    }

    void submit(Handle handle, Input input) {
        Job job = job(input);
        Slot slot = job.isRequest() ? slot(handle) : slots.get(handle);
        if (slot == null) {
            return; // A report or delete for a handle that has just gone.
        }
        if (slot.counted) {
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

    void recheck(Handle handle, SessionKey session) {
        if (!closed) {
            chores.put(slot(handle), new Input.Changed(session));
            pump();
        }
    }

    void recheckAll() {
        slots.values().forEach(this::recheck);
        pump();
    }

    void tick() {
        if (!timed.isEmpty()) {
            Instant now = backend.clock().instant();
            timed.stream().filter(slot -> isDue(slot, now)).forEach(this::recheck);
        }
        if (!stalled.isEmpty() && backend.redis().isReachable()) {
            stalled.forEach(this::recheck);
        }
        pump();
    }

    void superseded() {
        close();
        wire.close(ConnectionEnd.REPLACED, ErrorCode.COMMUNICATION_FAILURE, "it has a newer connection");
    }

    /** Forgets every handle. Inputs already read still reach the store if they can. */
    void close() {
        closed = true;
        slots.values().forEach(slot -> backend.metrics().enforced(slot.state.enforced(), null));
        budget.handles(-slots.size());
        slots.clear();
        chores.clear();
        timed.clear();
        stalled.clear();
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

    private void recheck(Slot slot) {
        chores.putIfAbsent(slot, new Input.Changed(null));
    }

    /** Starts chores while there is room. A GGSN that does not read gets nothing new; the chores wait for it. */
    private void pump() {
        if (pumping) {
            return;
        }
        pumping = true;
        while (!chores.isEmpty() && choresRunning < MOST_CHORES && wire.channel.isWritable()) {
            Map.Entry<Slot, Input.Changed> next = chores.entrySet().iterator().next();
            Slot slot = next.getKey();
            Input input = isDue(slot, backend.clock().instant()) ? new Input.TimedOut() : next.getValue();
            chores.remove(slot);
            if (!slot.chore) {
                slot.chore = true;
                choresRunning++;
            }
            if (slot.counted) {
                enqueue(slot, job(input));
            } else if (stalled.remove(slot)) {
                run(slot); // Whatever it was doing ends in the reconciler too.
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
                joinReportAndDelete(slot);
                run(slot);
                pump();
            });
        } else {
            run(slot);
        }
    }

    private void joinReportAndDelete(Slot slot) {
        Job report = slot.jobs.remove();
        Job next = slot.jobs.peek();
        if (next != null && next.input() instanceof Input.Deleted) {
            slot.jobs.remove();
            slot.jobs.addFirst(new Job(new Input.Both(report.input(), next.input()), next.time(), report.arrived()));
            count(-1);
        } else {
            slot.jobs.addFirst(report);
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
        if (!slot.counted) {
            slot.counted = true;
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
        if (slot.counted && !slot.jobs.isEmpty()) {
            slot.counted = false;
            count(-slot.jobs.size());
        }
        slot.jobs.stream().filter(Job::isRequest).forEach(waiting -> answerStalled(slot, waiting));
        slot.jobs.removeIf(Job::isRequest);
        slot.counted |= slot.jobs.isEmpty();
        if (!slot.counted && !closed) {
            stalled.add(slot);
        }
        rest(slot);
    }

    /** Error 4 changes no state, so it may overtake the reports and deletes that wait on the handle. */
    private void answerStalled(Slot slot, Job job) {
        if (job.isRepeatable()) {
            resynchronization.turnedAway();
        }
        Verdict verdict = new Verdict(
                new Decision.Failure(ErrorCode.UNABLE_TO_PROCESS, 0), true, Verdict.STORE_UNAVAILABLE, "", null);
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
        if (slot.chore) {
            slot.chore = false;
            choresRunning--;
        }
        if (slot.state.deadline() == null || closed) {
            timed.remove(slot);
        } else {
            timed.add(slot);
        }
        if (slot.state.isUnused()
                && slot.jobs.isEmpty()
                && !chores.containsKey(slot)
                && slots.remove(slot.handle, slot)) {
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

    private static boolean isDue(Slot slot, Instant now) {
        Instant deadline = slot.state.deadline();
        return deadline != null && !deadline.isAfter(now);
    }
}
