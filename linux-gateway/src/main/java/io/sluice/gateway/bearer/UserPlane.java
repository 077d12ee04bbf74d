package io.sluice.gateway.bearer;

import static java.util.Objects.requireNonNull;

import io.netty.util.concurrent.DefaultThreadFactory;
import io.sluice.gateway.kernel.KernelException;
import io.sluice.gateway.ruleset.BearerCounts;
import io.sluice.gateway.ruleset.ElementBatch;
import io.sluice.gateway.ruleset.GateTable;
import io.sluice.gateway.ruleset.InterfaceCheck;
import io.sluice.gateway.ruleset.KernelTable;
import io.sluice.gateway.ruleset.PacketCounts;
import io.sluice.gateway.ruleset.RulesetOptions;
import io.sluice.gateway.ruleset.UnenforceableException;
import io.sluice.ggsn.ContextSnapshot;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one thread that writes to the journal and the kernel. It commits whatever changes have gathered as one
 * transaction, so a lone change waits for nothing and a flood is batched. The queue needs no limit of its own, because a
 * context has at most one change and its release in it.
 *
 * <p>A change reaches the journal before the kernel, so that a restart never undoes one.
 */
final class UserPlane implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(UserPlane.class);
    private static final Duration CHECK_INTERVAL = Duration.ofSeconds(1);

    final BearerRegistry bearers = new BearerRegistry();

    private final RulesetOptions options;
    private final KernelTable kernel;
    private final BearerJournal journal;
    private final EndedBearers ended;
    private final SilenceWatcher silence;
    private final GatewayMetrics metrics;
    private final Clock clock;
    private final GateTable gates;
    private final Queue<Change> queue = new ConcurrentLinkedQueue<>();
    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("gateway-kernel", true));

    /** Set when the kernel has refused a change, which shows that its elements are not what they should be. */
    private boolean suspect;

    private long lastRenewal = System.nanoTime();

    /** A bearer's next state; null for its end. */
    private record Change(
            EnforcedBearer bearer, @Nullable ContextSnapshot next, long submitted, CompletableFuture<Void> done) {}

    /** A change that is in the batch, with what it replaced. */
    private record Staged(Change change, @Nullable ContextSnapshot before, Runnable onCommit) {}

    UserPlane(
            RulesetOptions options,
            KernelTable kernel,
            BearerJournal journal,
            EndedBearers ended,
            GatewayMetrics metrics,
            Clock clock) {
        this.options = options;
        this.kernel = kernel;
        this.journal = journal;
        this.metrics = metrics;
        this.clock = clock;
        gates = new GateTable(options);
        this.ended = ended;
        silence = new SilenceWatcher(bearers, kernel.counters(), options.silence(), this::journalAgain);
    }

    /** Installs the table with the stored contexts in it, and begins to watch it. */
    void start(List<StoredBearer> stored) {
        Map<EnforcedBearer, StoredBearer> resumed = new LinkedHashMap<>();
        stored.forEach(each -> resumed.put(new EnforcedBearer(each.session(), each.ue(), this), each));
        resumed.forEach((bearer, each) -> gates.resume(bearer.gates, each.counters()));
        resumed.forEach((bearer, each) -> {
            try {
                set(bearer, each.context(), new ElementBatch());
                bearer.silent = each.silent();
                bearer.uplinkPackets = each.counters().total().uplink().packets();
            } catch (UnenforceableException e) {
                LOG.warn("A stored bearer of {} is dropped: {}", each.session(), e.getMessage());
                gates.forget(bearer.gates);
            }
        });
        install(kernel.check(options).options());
        lastRenewal = System.nanoTime();
        metrics.marking = kernel.marksPackets();
        check();
        thread.scheduleWithFixedDelay(
                this::tick, CHECK_INTERVAL.toMillis(), CHECK_INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
    }

    CompletableFuture<Void> submit(EnforcedBearer bearer, @Nullable ContextSnapshot next) {
        Change change = new Change(bearer, next, System.nanoTime(), new CompletableFuture<>());
        queue.add(change);
        thread.execute(this::commitQueued);
        return change.done();
    }

    /** Reads from the kernel, after every change that has been submitted so far. */
    <T> T read(Function<KernelTable, T> reading) {
        return CompletableFuture.supplyAsync(() -> reading.apply(kernel), thread)
                .join();
    }

    /** A bearer's counts so far. Call it within {@link #read}. */
    PacketCounts packets(EnforcedBearer bearer) {
        return kernel.counters().read(bearer.gates).bothWays(options.polices());
    }

    /** What each of a session's bearers has carried, those that have ended too. */
    List<BearerTraffic> traffic(String session) {
        return read(table -> {
            bearers.of(session).forEach(bearer -> table.counters().read(bearer.gates));
            return Stream.concat(
                            ended.of(session).stream(),
                            bearers.of(session).stream().map(UserPlane::stored))
                    .map(bearer -> BearerTraffic.of(bearer, options.polices()))
                    .toList();
        });
    }

    /** Finishes the changes that have been submitted, and leaves the table in force. */
    @Override
    public void close() {
        thread.shutdown();
        try {
            thread.awaitTermination(1, TimeUnit.MINUTES);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void commitQueued() {
        ElementBatch batch = new ElementBatch();
        List<Staged> staged = new ArrayList<>();
        while (!batch.isFull() && !queue.isEmpty()) {
            stage(queue.remove(), batch).ifPresent(staged::add);
        }
        if (staged.isEmpty() || commit(staged, batch) == null) {
            return;
        }
        // Usually someone has flushed the table. If not, one change is at fault, and must not take the others with it.
        check();
        staged.forEach(each -> commitAlone(each.change()));
    }

    private void commitAlone(Change change) {
        ElementBatch batch = new ElementBatch();
        KernelException failure = stage(change, batch)
                .map(staged -> commit(List.of(staged), batch))
                .orElse(null);
        if (failure == null) {
            return;
        }
        LOG.error("A change to a bearer of {} failed: {}", change.bearer().session, failure.getMessage());
        suspect = true;
        if (change.next() == null) { // The bearer ends all the same, and the next installation leaves it out.
            journalAndSet(change.bearer(), null, new ElementBatch());
            journal.flush();
            gates.forget(change.bearer().gates);
        }
        metrics.failed.increment();
        change.done().completeExceptionally(failure);
    }

    private Optional<Staged> stage(Change change, ElementBatch batch) {
        EnforcedBearer bearer = change.bearer();
        ContextSnapshot next = change.next();
        ContextSnapshot before = bearer.enforced;
        if (Objects.equals(before, next)) {
            return Optional.of(new Staged(change, before, () -> {}));
        }
        try {
            Runnable onCommit =
                    kernel.counters().beforeChange(gates, bearer.gates, next == null ? null : next.authorization());
            journalAndSet(bearer, next, batch);
            return Optional.of(new Staged(change, before, onCommit));
        } catch (RuntimeException e) { // Whatever the cause, the GGSN waits for an answer.
            LOG.warn("A decision for a bearer of {} is refused: {}", bearer.session, e.getMessage());
            metrics.refused.increment();
            change.done().completeExceptionally(e);
            return Optional.empty();
        }
    }

    /** Commits and completes the changes. If the kernel refuses, it undoes them and returns the refusal. */
    private @Nullable KernelException commit(List<Staged> staged, ElementBatch batch) {
        journal.flush();
        KernelException failure = null;
        try {
            kernel.commit(batch);
        } catch (KernelException e) {
            failure = e;
            for (int i = staged.size() - 1; i >= 0; i--) {
                journalAndSet(staged.get(i).change().bearer(), staged.get(i).before(), new ElementBatch());
            }
            journal.flush();
        }
        staged.forEach(each -> gates.forget(each.change().bearer().gates));
        metrics.bearers = bearers.size();
        if (failure == null) {
            staged.forEach(this::complete);
        }
        return failure;
    }

    private void complete(Staged staged) {
        BearerCounts earlier = staged.change().bearer().gates.counterState().earlier();
        staged.onCommit().run();
        if (!Objects.equals(staged.before(), staged.change().next())) {
            EnforcedBearer bearer = staged.change().bearer();
            silence.noteChange(bearer);
            if (staged.change().next() == null) {
                ended.add(requireNonNull(bearer.stored(staged.before())), clock.instant());
            } else if (!bearer.gates.counterState().earlier().equals(earlier)) {
                journalAgain(bearer);
            }
            metrics.applied.increment();
            metrics.changeTime.record(System.nanoTime() - staged.change().submitted(), TimeUnit.NANOSECONDS);
        }
        staged.change().done().complete(null);
    }

    private void journalAndSet(EnforcedBearer bearer, @Nullable ContextSnapshot next, ElementBatch batch) {
        ContextSnapshot known = next != null ? next : bearer.enforced;
        if (known != null) {
            set(bearer, next, batch);
            journal.append(known.number(), bearer.stored(next));
        }
    }

    private void set(EnforcedBearer bearer, @Nullable ContextSnapshot next, ElementBatch batch) {
        if (next == null) {
            gates.remove(bearer.gates, batch);
        } else {
            gates.put(bearer.gates, next.number(), next.authorization(), batch);
        }
        bearers.update(bearer, next);
    }

    /** Stores what has changed of a bearer besides its context. */
    private void journalAgain(EnforcedBearer bearer) {
        ContextSnapshot enforced = bearer.enforced;
        if (enforced != null) {
            journal.append(enforced.number(), bearer.stored(enforced));
            journal.flush();
        }
    }

    private void tick() {
        check();
        try {
            if (metrics.isTableInPlace()) {
                silence.tick();
            } else {
                silence.startAfresh();
            }
        } catch (RuntimeException e) { // Anything that escaped would cancel the ticks for good.
            LOG.error("Cannot read the bearers' counters: {}", e.toString());
        }
    }

    /** The counts of the old sets are now only here, so the journal is written anew. */
    private void install(RulesetOptions resolved) {
        kernel.install(resolved, gates, metrics.pdfConnected);
        silence.startAfresh();
        journal.replace(storedBearers());
    }

    /** Renews the table's lease, or installs the table again if someone has changed it. */
    private void check() {
        try {
            InterfaceCheck interfaces = kernel.check(options);
            noteFault(interfaces.fault());
            if (suspect
                    || !interfaces.options().equals(kernel.installedOptions())
                    || !kernel.renewLease(metrics.pdfConnected)) {
                reinstall(interfaces.options());
            }
            lastRenewal = System.nanoTime();
            metrics.packets = kernel.totals();
            metrics.tableInPlace = true;
        } catch (RuntimeException e) { // Anything that escaped would cancel the checks for good.
            LOG.error("Cannot install the nftables table: {}", e.toString());
        }
        journal.maintain(clock.instant(), this::storedBearers);
        ended.maintain(clock.instant(), session -> !bearers.of(session).isEmpty());
        metrics.journalWorking = journal.isWorking();
        metrics.bearers = bearers.size();
    }

    private void noteFault(@Nullable String fault) {
        if (fault != null && !fault.equals(metrics.interfaceFault)) {
            LOG.error("The gateway is not ready: {}.", fault);
        } else if (fault == null && metrics.interfaceFault != null) {
            LOG.info("The gateway's interfaces are in order again.");
        }
        metrics.interfaceFault = fault;
    }

    private void reinstall(RulesetOptions resolved) {
        boolean leaseRanOut = metrics.tableInPlace
                && System.nanoTime() - lastRenewal > options.holdTime().toNanos();
        metrics.tableInPlace = false;
        suspect = true;
        install(resolved);
        suspect = false;
        if (leaseRanOut) {
            LOG.warn(
                    "The gateway stood still for longer than the hold time, so the kernel had closed every gate. They are back, for {} bearers.",
                    bearers.size());
        } else {
            metrics.reinstalls.increment();
            LOG.warn(
                    "The nftables table had been changed or removed, or an interface renamed. It is back, with {} bearers.",
                    bearers.size());
        }
    }

    private Stream<StoredBearer> storedBearers() {
        return bearers.all().map(UserPlane::stored);
    }

    private static StoredBearer stored(EnforcedBearer bearer) {
        return requireNonNull(bearer.stored(bearer.enforced));
    }
}
