package io.sluice.standalone.demo;

import io.sluice.ggsn.GoListener;
import io.sluice.ggsn.PdpContext;
import io.sluice.go.Decision;
import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import io.sluice.standalone.cli.CommandException;
import io.sluice.standalone.demo.LadderPrinter.Node;
import io.sluice.standalone.inspect.GoMessageText;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Prints the Go messages that the GGSN sends and receives as arrows of the ladder diagram. */
final class GoMessagePrinter implements GoListener {
    private final LadderPrinter ladder;
    private final Duration timeout;
    private final BlockingQueue<ObservedMessage> unprinted = new LinkedBlockingQueue<>();
    private final Set<Handle> deleted = new HashSet<>();
    /** Handles with a decision that has not been reported on yet. */
    private final List<Handle> unreported = new ArrayList<>();

    private @Nullable Handle lastRequested;
    private @Nullable Handle lastRevoked;

    private record ObservedMessage(Node from, Node to, GoMessage message) {}

    GoMessagePrinter(LadderPrinter ladder, Duration timeout) {
        this.ladder = ladder;
        this.timeout = timeout;
    }

    @Override
    public void sent(String pdf, GoMessage message) {
        unprinted.add(new ObservedMessage(Node.GGSN, Node.PDF, message));
    }

    @Override
    public void received(String pdf, GoMessage message) {
        unprinted.add(new ObservedMessage(Node.PDF, Node.GGSN, message));
    }

    boolean deleted(List<PdpContext> contexts) {
        return contexts.stream().allMatch(context -> deleted.contains(context.handle()));
    }

    /**
     * Whether both messages that follow a refusal have been printed: the GGSN's DRQ and the PDF's revocation, which
     * cross.
     */
    boolean refusalHasEnded() {
        return deleted.contains(lastRequested) && Objects.equals(lastRevoked, lastRequested);
    }

    /** Prints messages as they come, until the condition holds and every decision has had its report. */
    void printUntil(BooleanSupplier condition) {
        long deadline = System.nanoTime() + timeout.toNanos();
        try {
            while (!(condition.getAsBoolean() && unprinted.isEmpty() && unreported.isEmpty())) {
                ObservedMessage next = unprinted.poll(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
                if (next == null) {
                    throw new CommandException("The GGSN did not get the decision it should have.");
                }
                print(next);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CommandException("Interrupted.", e);
        }
    }

    private void print(ObservedMessage observed) {
        GoMessage message = observed.message();
        if (message instanceof GoMessage.KeepAlive) {
            return;
        }
        if (message instanceof GoMessage.DecisionMessage decided && decided.decision() instanceof Decision.Revoke) {
            lastRevoked = decided.handle();
        }
        if (message instanceof GoMessage.AuthorizationRequest request) {
            lastRequested = request.handle();
        } else if (message instanceof GoMessage.Report report) {
            unreported.remove(report.handle());
        } else if (message instanceof GoMessage.Delete delete) {
            deleted.add(delete.handle());
            unreported.removeIf(delete.handle()::equals);
        } else if (message instanceof GoMessage.DecisionMessage decided && !deleted.contains(decided.handle())) {
            if (!(decided.decision() instanceof Decision.Failure)) {
                unreported.add(decided.handle());
            }
            if (!decided.solicited() && !(decided.decision() instanceof Decision.Revoke)) {
                ladder.arrow(Node.ADAPTER, Node.PDF, "change, through Redis");
            }
        }
        GoMessageText text = GoMessageText.of(message);
        ladder.arrow(observed.from(), observed.to(), text.headline());
        text.details().forEach(ladder::note);
    }
}
