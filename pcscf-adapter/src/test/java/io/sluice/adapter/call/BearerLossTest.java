package io.sluice.adapter.call;

import static io.sluice.adapter.call.CallDriver.NET4;
import static io.sluice.adapter.call.CallDriver.NET_AUDIO;
import static io.sluice.adapter.call.CallDriver.NOW;
import static io.sluice.adapter.call.CallDriver.UE4;
import static io.sluice.adapter.call.CallDriver.UE_AUDIO;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.adapter.policy.Network;
import io.sluice.adapter.policy.PolicySettings;
import io.sluice.adapter.sdp.IpAddresses;
import io.sluice.go.Prefix;
import io.sluice.session.Bearer;
import io.sluice.session.BearerLoss;
import io.sluice.session.Booking;
import io.sluice.session.LadderStep;
import io.sluice.session.Session;
import io.sluice.session.SessionEvent;
import io.sluice.session.Share;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** When a call in a network with {@code end-after-loss=20s} is ended. */
class BearerLossTest {

    private static final Instant LOST = NOW.plusSeconds(100);
    private static final Instant DUE = LOST.plusSeconds(20);

    @Test
    void aCallWhoseBearerStaysLostEndsWithAnEventThatSaysWhy() {
        Session lost = lose(call(false, true)).session();

        assertThat(BearerLoss.expire(lost, true, DUE.minusMillis(1))).isEqualTo(lost);
        Session ended = BearerLoss.expire(lost, true, DUE);
        assertThat(ended.isReleased()).isTrue();
        assertThat(Booking.of(ended).isGivenBack()).isTrue();
        assertThat(ended.history().events())
                .last()
                .extracting(SessionEvent::label, SessionEvent::reason)
                .containsExactly("session-ended", "bearer-loss");
    }

    @Test
    void aBearerThatIsActiveOrNeverCameOrRecoversEndsNothing() {
        assertThat(BearerLoss.deadline(call(false, true).session())).isNull();
        assertThat(BearerLoss.deadline(lose(call(false, true)).session().with(CallDriver.voiceBearer())))
                .isNull();
    }

    @ParameterizedTest
    @CsvSource({"false, tear, true", "false, ggsn-gone, false", "true, tear, false"})
    void aBearerThatIsGoneCountsUnlessItsGgsnWasAwayOrAGatewayIsAskedAgain(
            boolean gateway, String reason, boolean ends) {
        Session gone = call(gateway, true)
                .session()
                .with(SessionEvent.of(SessionEvent.Type.BEARER_RELEASED, CallDriver.voiceBearer(), reason, LOST));

        assertThat(BearerLoss.deadline(gone)).isEqualTo(ends ? DUE : null);
    }

    @Test
    void whileItsGgsnIsAwayTheTimeStartsAgain() {
        assertThat(BearerLoss.deadline(BearerLoss.expire(lose(call(false, true)).session(), false, DUE)))
                .isEqualTo(DUE.plusSeconds(20));
    }

    @Test
    void theTimeAlsoStartsAgainWhenItsGgsnIsBack() {
        Session repeated =
                lose(call(false, true)).session().with(new LadderStep(DUE, LadderStep.Kind.REQUEST, "repeated"));

        assertThat(BearerLoss.deadline(repeated)).isEqualTo(DUE.plusSeconds(20));
    }

    @Test
    void silenceOnHoldEndsNothingThoughEveryGateIsOpen() {
        CallDriver held = lose(call(true, true))
                .ueOffers(UE4, UE_AUDIO, "a=ice-ufrag:a", "a=inactive")
                .networkAnswers(NET4, NET_AUDIO, "a=ice-ufrag:b", "a=inactive");

        assertThat(held.gates()).doesNotContain("closed");
        assertThat(BearerLoss.deadline(held.session())).isNull();
    }

    @Test
    void aNetworkThatIsOnlyWatchedEndsNothing() {
        Session spared = BearerLoss.expire(lose(call(false, false)).session(), true, DUE);

        assertThat(spared.isReleased()).isFalse();
        assertThat(BearerLoss.deadline(spared)).isNull();
    }

    private static CallDriver call(boolean gateway, boolean enforces) {
        return new CallDriver(
                        PolicySettings.DEFAULT,
                        new Network(
                                "lan",
                                List.of(new Prefix(IpAddresses.parse("192.0.2.0"), 24)),
                                gateway,
                                Share.NONE,
                                Duration.ofSeconds(20),
                                enforces))
                .ueAt("192.0.2.10")
                .ueOffers(UE4, UE_AUDIO)
                .networkAnswers(NET4, NET_AUDIO)
                .confirm();
    }

    private static CallDriver lose(CallDriver call) {
        Bearer lost = CallDriver.voiceBearer().withState(Bearer.State.LOST, null);
        return call.change(
                session -> session.with(lost).with(SessionEvent.of(SessionEvent.Type.BEARER_LOST, lost, null, LOST)));
    }
}
