package io.sluice.pdf.decision;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.Decision;
import io.sluice.go.GoMessage;
import io.sluice.session.Bearer;
import io.sluice.session.SessionEvent;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What a bearer's sessions say of the last decision, and what a failure leaves in them. */
class LastDecisionTest {

    private final HandleFixture ggsn = new HandleFixture();

    @BeforeEach
    void activate() {
        ggsn.negotiate("a", HandleFixture.audio(false));
        ggsn.activate(ggsn.binding("a", HandleFixture.AUDIO));
        assertThat(lastDecision()).isEqualTo(Bearer.LastDecision.CARRIED_OUT);
        setGates(true);
    }

    @Test
    void aGateDecisionIsAwaitedUntilItsReport() {
        assertThat(lastDecision()).isEqualTo(Bearer.LastDecision.AWAITED);
        ggsn.report(true);
        assertThat(lastDecision()).isEqualTo(Bearer.LastDecision.CARRIED_OUT);
    }

    @Test
    void aFailureToOpenLastsUntilTheSessionAsksForWhatTheGgsnHas() {
        ggsn.report(false);
        ggsn.reconcile();
        assertThat(lastDecision()).isEqualTo(Bearer.LastDecision.FAILED);

        setGates(false);
        assertThat(lastDecision()).isEqualTo(Bearer.LastDecision.CARRIED_OUT);
    }

    @Test
    void anOverdueDecisionHasFailedUntilItsReportComes() {
        ggsn.decide(HandleFixture.HANDLE, new HandleInput.Timeout(ggsn.now.plus(HandleFixture.REPORT_TIMEOUT)));
        assertThat(lastDecision()).isEqualTo(Bearer.LastDecision.FAILED);

        ggsn.report(true);
        assertThat(lastDecision()).isEqualTo(Bearer.LastDecision.CARRIED_OUT);
    }

    @Test
    void aFailureThatRevokesChangesNothingWhenItIsDecidedAgainOnItsOwnResult() {
        ggsn.report(true);
        setGates(false);
        HandleState before = ggsn.state();
        HandleInput failure =
                new HandleInput.DecisionReport(new GoMessage.Report(HandleFixture.HANDLE, false, null, null));
        ggsn.decide(HandleFixture.HANDLE, failure);

        DecisionResult again =
                DecisionFunction.decide(ggsn.pep, HandleFixture.HANDLE, before, failure, ggsn.sessions, ggsn.now);

        assertThat(again.sessions()).isEqualTo(ggsn.sessions);
        assertThat(HandleFixture.only(again.decisions())).isEqualTo(new Decision.Revoke());
        assertThat(ggsn.eventTypes("a"))
                .containsExactly(
                        SessionEvent.Type.BEARER_AUTHORIZED,
                        SessionEvent.Type.DECISION_FAILED,
                        SessionEvent.Type.BEARER_REVOKED);
    }

    private void setGates(boolean open) {
        ggsn.negotiate("a", HandleFixture.audio(open));
        ggsn.reconcile();
    }

    private Bearer.LastDecision lastDecision() {
        return ggsn.session("a").bearers().get(0).lastDecision();
    }
}
