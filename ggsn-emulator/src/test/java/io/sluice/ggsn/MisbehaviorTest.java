package io.sluice.ggsn;

import static io.sluice.ggsn.SampleCall.CLOSED;
import static io.sluice.ggsn.SampleCall.OPEN;
import static io.sluice.ggsn.SampleCall.PDF;
import static io.sluice.ggsn.SampleCall.gates;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.GoMessage;
import io.sluice.go.GoMessage.AuthorizationRequest;
import io.sluice.go.GoMessage.DecisionMessage;
import io.sluice.go.GoMessage.Delete;
import io.sluice.go.GoMessage.Report;
import io.sluice.go.GoMessage.SynchronizeComplete;
import io.sluice.go.Handle;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The ways in which the emulator can be told to try a PDF's patience. */
class MisbehaviorTest extends GgsnFixture {
    @Test
    void aLateReportsDecisionIsCarriedOutAtOnceAndLaterReportsWaitBehindIt() {
        connect();
        PdpContext context = activeContext(CLOSED);
        context.delayNextReport(LONG_TIMEOUT).join();

        connection.send(new DecisionMessage(context.handle(), false, gates(CLOSED, OPEN)));
        connection.expectNothing();
        assertThat(context.authorization()).isEqualTo(OPEN);
        context.failNextDecision();
        connection.send(new DecisionMessage(context.handle(), false, gates(OPEN, CLOSED)));
        connection.expectNothing();
        context.deactivate();

        assertThat(connection.expect(Report.class).success()).isTrue();
        assertThat(connection.expect(Report.class).success()).isFalse();
        connection.expect(Delete.class);
    }

    @Test
    void aLateReportComesWhenItsDelayIsOver() {
        connect();
        PdpContext context = activeContext(CLOSED);
        context.delayNextReport(SHORT_TIMEOUT).join();
        long start = System.nanoTime();

        assertThat(connection.push(context.handle(), gates(CLOSED, OPEN)).success())
                .isTrue();

        assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThanOrEqualTo(SHORT_TIMEOUT);
    }

    @Test
    void aLateReportIsNotSentOnTheNextConnection() {
        connect();
        PdpContext context = activeContext(CLOSED);
        context.delayNextReport(LONG_TIMEOUT).join();
        connection.send(new DecisionMessage(context.handle(), false, gates(CLOSED, OPEN)));
        connection.expectNothing();

        connection.drop();
        connection = pdf.nextConnection().open();
        context.deactivate();

        connection.expect(Delete.class);
    }

    @Test
    void aBurstSendsEveryRequestAndTheSscBeforeAnyAnswer() {
        connect();
        List<Handle> handles =
                Stream.generate(() -> activeContext(OPEN).handle()).limit(300).toList();
        ggsn.burstNextSynchronization(PDF).join();

        connection.synchronize();

        for (Handle handle : handles) {
            assertThat(connection.expect(AuthorizationRequest.class).handle()).isEqualTo(handle);
        }
        assertThat(connection.expect(GoMessage.class)).isEqualTo(new SynchronizeComplete(null));
    }
}
