package io.sluice.pdf.decision;

import static io.sluice.pdf.decision.HandleFixture.AUDIO;
import static io.sluice.pdf.decision.HandleFixture.VIDEO;
import static io.sluice.pdf.decision.HandleFixture.audio;
import static io.sluice.pdf.decision.HandleFixture.component;
import static io.sluice.pdf.decision.HandleFixture.only;
import static io.sluice.pdf.decision.HandleFixture.openUplinkPorts;
import static io.sluice.pdf.decision.HandleFixture.video;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.sluice.go.Decision;
import io.sluice.go.Direction;
import io.sluice.go.DirectionPolicy;
import io.sluice.go.GateChange;
import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import io.sluice.go.QosClass;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The PDF sends the difference between what a bearer should have and what it has (TS 29.207 5.2.1.2 to 5.2.1.4). */
class ReconcilerTest {
    private final HandleFixture pdf = new HandleFixture();

    @BeforeEach
    void anActiveAudioBearer() {
        pdf.negotiate("call", audio(true), video(true));
        pdf.activate(pdf.binding("call", AUDIO));
    }

    @Test
    void aChangeToAnotherComponentSendsNothing() {
        pdf.negotiate("call", audio(true), video(false));

        assertThat(pdf.reconcile()).isEmpty();
        assertThat(pdf.session("call").bearers().get(0).notification()).isNull();
    }

    @Test
    void aHoldIsAGateDecision() {
        pdf.negotiate("call", audio(false), video(true));

        assertThat(((Decision.ChangeGates) only(pdf.reconcile())).changes())
                .extracting(GateChange::direction, change -> change.gate().open())
                .containsExactly(tuple(Direction.UPLINK, false), tuple(Direction.DOWNLINK, false));
    }

    @Test
    void theSuccessOfAGateDecisionIsRemembered() {
        pdf.negotiate("call", audio(false), video(true));
        pdf.reconcile();
        HandleInput success =
                new HandleInput.DecisionReport(new GoMessage.Report(HandleFixture.HANDLE, true, null, null));

        assertThat(pdf.decide(HandleFixture.HANDLE, success)).isEmpty();

        assertThat(openUplinkPorts(pdf.state().enforced())).isEmpty();
        assertThat(pdf.state().deadline()).isNull();
    }

    @Test
    void aNewRateIsAWholeAuthorization() {
        pdf.negotiate("call", component(1, QosClass.A, 30_000, true));

        assertThat(((Decision.Authorize) only(pdf.reconcile())).authorization().directions())
                .extracting(DirectionPolicy::bitRate)
                .containsExactly(30_000L, 30_000L);
    }

    @Test
    void aReleaseClosesTheGatesAtOnceAndRevokesAfterItsTimer() {
        pdf.release("call");
        assertThat(only(pdf.reconcile())).isInstanceOf(Decision.ChangeGates.class);
        pdf.report(true);

        pdf.advance(Duration.ofSeconds(9));
        assertThat(pdf.reconcile()).isEmpty();
        pdf.advance(Duration.ofSeconds(1));
        assertRevoked(pdf.reconcile(), "session-release");
    }

    @Test
    void aRemovedComponentIsRevokedAfterItsTimer() {
        pdf.negotiate("call", video(true));
        pdf.reconcile();
        pdf.report(true);

        pdf.advance(Duration.ofSeconds(30));
        assertRevoked(pdf.reconcile(), "media-removal");
    }

    @Test
    void aNewerHandleForTheSameFlowRevokesTheOlder() {
        pdf.decide(Handle.of(8), BindingReader.read(pdf.pep, List.of(pdf.binding("call", AUDIO))));

        assertRevoked(pdf.reconcile(), "superseded");
    }

    @Test
    void aBearerThatTheStoreHasLostIsRevoked() {
        pdf.sessions.clear();

        assertRevoked(pdf.reconcile(), "forgotten");
    }

    @Test
    void aFailureToCloseGatesRevokesTheBearer() {
        pdf.negotiate("call", audio(false));
        pdf.reconcile();

        assertRevoked(pdf.report(false), "decision-failed");
    }

    @Test
    void aSharedBearerOutlastsOneOfItsSessions() {
        pdf.negotiate("other", video(true));
        pdf.activate(pdf.binding("call", AUDIO), pdf.binding("other", VIDEO));
        pdf.release("call");
        pdf.advance(Duration.ofSeconds(10));

        assertThat(openUplinkPorts(((Decision.Authorize) only(pdf.reconcile())).authorization()))
                .containsExactly(2000);
    }

    private static void assertRevoked(List<OutgoingDecision> sent, String reason) {
        assertThat(sent)
                .extracting(OutgoingDecision::decision, OutgoingDecision::reason)
                .containsExactly(tuple(new Decision.Revoke(), reason));
    }
}
