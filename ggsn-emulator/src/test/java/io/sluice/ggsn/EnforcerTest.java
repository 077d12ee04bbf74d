package io.sluice.ggsn;

import static io.sluice.ggsn.SampleCall.CLOSED;
import static io.sluice.ggsn.SampleCall.OPEN;
import static io.sluice.ggsn.SampleCall.PDF;
import static io.sluice.ggsn.SampleCall.VOICE;
import static io.sluice.ggsn.SampleCall.authorize;
import static io.sluice.ggsn.SampleCall.binding;
import static io.sluice.ggsn.SampleCall.gates;
import static io.sluice.testing.Polling.awaiting;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.Decision;
import io.sluice.go.DeleteReason;
import io.sluice.go.GoMessage;
import io.sluice.go.GoMessage.AuthorizationRequest;
import io.sluice.go.GoMessage.DecisionMessage;
import io.sluice.go.GoMessage.Delete;
import io.sluice.go.GoMessage.Open;
import io.sluice.go.GoMessage.Report;
import io.sluice.go.GoMessage.SynchronizeRequest;
import io.sluice.go.Handle;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class EnforcerTest extends GgsnFixture {
    private final ManualEnforcer enforcer = new ManualEnforcer();

    /** One call to the enforcer, which the test finishes. A release has no snapshot. */
    private record Change(ContextSnapshot snapshot, CompletableFuture<Void> done) {}

    private static final class ManualEnforcer implements Enforcer {
        final BlockingQueue<Change> changes = new LinkedBlockingQueue<>();

        @Override
        public CompletionStage<?> enforce(ContextSnapshot context) {
            Change change = new Change(context, new CompletableFuture<>());
            changes.add(change);
            return change.done();
        }

        @Override
        public CompletionStage<?> release() {
            return enforce(null);
        }

        Change next() {
            return FakePdf.take(changes, "call to its enforcer");
        }
    }

    @Test
    void successIsReportedOnlyOnceTheEnforcerHasFinished() {
        connect();
        CompletableFuture<PdpContext> activation = ggsn.activateEnforced(VOICE, enforcer);
        connection.answer(authorize(OPEN));
        Change change = enforcer.next();
        connection.expectNothing();
        assertThat(activation).isNotDone();

        change.done().complete(null);

        assertThat(connection.expect(Report.class).charging().gcid())
                .isEqualTo(activation.join().gcid());
        assertThat(change.snapshot().authorization()).isEqualTo(OPEN);
    }

    @Test
    void aRefusedChangeIsReportedAsFailedAheadOfTheDecisionsBehindIt() {
        PdpContext context = enforcedContext();
        push(context, gates(CLOSED, OPEN));
        push(context, new Decision.None());
        connection.expectNothing();

        enforcer.next().done().completeExceptionally(new IllegalStateException("no"));
        Change second = enforcer.next();
        second.done().complete(null);

        assertThat(connection.expect(Report.class).success()).isFalse();
        assertThat(connection.expect(Report.class).success()).isTrue();
        assertThat(second.snapshot().authorization()).isEqualTo(CLOSED);
    }

    @Test
    void aRefusedFirstAuthorizationRejectsTheActivationWithItsCause() {
        connect();
        CompletableFuture<PdpContext> activation = ggsn.activateEnforced(VOICE, enforcer);
        connection.answer(authorize(OPEN));

        enforcer.next().done().completeExceptionally(new IllegalStateException("the table is full"));

        assertRejected(activation, 1, "the table is full");
        assertThat(enforcer.next().snapshot()).as("a release").isNull();
    }

    @Test
    void aRevocationIsReportedOnceThePolicyIsRemoved() {
        PdpContext context = enforcedContext();
        push(context, new Decision.Revoke());
        Change release = enforcer.next();
        connection.expectNothing();

        release.done().complete(null);

        assertThat(connection.expect(Report.class).success()).isTrue();
        assertThat(connection.expect(Delete.class).reason()).isEqualTo(DeleteReason.PDP_DIRECTIVE);
        assertThat(release.snapshot()).isNull();
        assertThat(enforcer.changes).isEmpty();
    }

    @Test
    void aFirstAuthorizationWhoseConnectionEndsBeforeItsReportIsReleased() {
        connect();
        CompletableFuture<PdpContext> activation = ggsn.activateEnforced(VOICE, enforcer);
        connection.answer(authorize(OPEN));
        Change change = enforcer.next();
        connection.drop();
        connection = pdf.nextConnection().open();

        change.done().complete(null);

        assertRejected(activation, 5, "before the report");
        assertThat(enforcer.next().snapshot()).as("a release").isNull();
        connection.expect(Delete.class);
    }

    @Test
    void aChangeThatOutlastsItsConnectionIsKeptButNotReportedOnTheNext() {
        PdpContext context = enforcedContext();
        push(context, gates(CLOSED, OPEN));
        Change change = enforcer.next();
        connection.drop();
        connection = pdf.nextConnection().open();
        connection.synchronize();

        change.done().complete(null);

        connection.expect(AuthorizationRequest.class);
        assertThat(context.authorization()).isEqualTo(OPEN);
    }

    @Test
    void theConnectionStopsReadingWhileTooManyDecisionsWaitAndLosesNone() {
        AtomicInteger read = new AtomicInteger();
        builder.listener(new GoListener() {
            @Override
            public void received(String name, GoMessage message) {
                read.incrementAndGet();
            }
        });
        PdpContext context = enforcedContext();
        int count = 3 * DecisionQueue.LIMIT;
        for (int i = 0; i < count; i++) {
            push(context, new Decision.None());
        }
        awaiting().until(() -> read.get() > DecisionQueue.LIMIT);
        ggsn.connect(PDF).join(); // Lets the event loop finish the read in progress.
        assertThat(read.get()).isLessThan(count);

        for (int i = 0; i < count; i++) {
            enforcer.next().done().complete(null);
            assertThat(connection.expect(Report.class).success()).isTrue();
        }
    }

    @Test
    void closingTheGgsnLeavesThePolicyInForce() {
        enforcedContext();

        ggsn.close();

        assertThat(enforcer.changes).isEmpty();
    }

    @Test
    void aRestoredContextIsResynchronizedUnderItsOldHandleAndGcid() {
        builder.firstNumber(1000);
        start();
        PdpContext context =
                ggsn.restore(new ContextSnapshot(77, VOICE, OPEN), enforcer).join();
        ggsn.connect(PDF);
        connection = pdf.nextConnection();

        assertThat(connection.expect(Open.class).lastPdp()).isEqualTo(new InetSocketAddress("0.0.0.0", 0));
        connection.accept().send(new SynchronizeRequest(null));
        assertThat(connection.provision().answer(authorize(CLOSED))).isEqualTo(Handle.of(77));
        enforcer.next().done().complete(null);

        assertThat(connection.expect(Report.class).charging().gcid().hex()).isEqualTo("C000004D");
        assertThat(context.authorization()).isEqualTo(CLOSED);
    }

    @Test
    void aRestoredContextIsReleasedWhenTheHoldTimePassesWithNoPdf() {
        builder.firstNumber(1000).holdTime(SHORT_TIMEOUT);
        start();

        PdpContext context =
                ggsn.restore(new ContextSnapshot(77, VOICE, OPEN), enforcer).join();

        assertThat(context.whenEnded().join()).isEqualTo(Ending.PDF_LOST);
        assertThat(enforcer.next().snapshot()).as("a release").isNull();
    }

    @Test
    void theOnlyPdfIsAskedWhateverNameATokenHas() {
        builder.onlyPdf(PDF, pdf.address());
        connect();

        assertThat(authorized(ggsn.activate(List.of(binding("stranger.invalid", 1))), OPEN)
                        .isActive())
                .isTrue();
    }

    @Test
    void aRepeatBehindABusyEnforcerOutlastsTheDecisionTimeoutAndSscWaitsForIt() {
        builder.firstNumber(1000).decisionTimeout(SHORT_TIMEOUT);
        start();
        PdpContext context =
                ggsn.restore(new ContextSnapshot(77, VOICE, CLOSED), enforcer).join();
        ggsn.connect(PDF);
        connection = pdf.nextConnection();
        connection.expect(Open.class);
        connection.accept().provision();
        push(context, authorize(OPEN));
        Change busy = enforcer.next();

        connection.send(new SynchronizeRequest(context.handle()));
        connection.send(new SynchronizeRequest(context.handle()));
        connection.expectNothing();
        // A request that starts later has timed out, so the repeat's time is up too.
        assertRejected(ggsn.activate(VOICE), 5, "did not answer in time");
        connection.expect(GoMessage.AuthorizationRequest.class);
        connection.expect(Delete.class);
        connection.expectNothing();
        busy.done().complete(null);

        connection.expect(Report.class);
        assertThat(connection.expect(GoMessage.AuthorizationRequest.class).handle())
                .isEqualTo(context.handle());
        connection.expect(GoMessage.SynchronizeComplete.class);
        connection.expect(GoMessage.SynchronizeComplete.class);
    }

    private PdpContext enforcedContext() {
        connect();
        CompletableFuture<PdpContext> activation = ggsn.activateEnforced(VOICE, enforcer);
        connection.answer(authorize(CLOSED));
        enforcer.next().done().complete(null);
        connection.expect(Report.class);
        return activation.join();
    }

    private void push(PdpContext context, Decision decision) {
        connection.send(new DecisionMessage(context.handle(), false, decision));
    }
}
