package io.sluice.system.procedures;

import static io.sluice.system.procedures.RestCall.NETWORK;
import static io.sluice.system.procedures.RestCall.NETWORK_VOICE;
import static io.sluice.system.procedures.RestCall.UE;
import static io.sluice.system.procedures.RestCall.UE_VOICE;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.Decision;
import io.sluice.go.FlowId;
import io.sluice.session.BearerTimers;
import io.sluice.session.Session;
import io.sluice.standalone.client.SampleSdp;
import java.util.Map;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

/** TS 29.207 5.2.1.2, 5.2.1.4 and 5.2.2: gates, modification and forking. */
class SessionModificationTest extends ProcedureFixture {
    @Test
    void confirmationOpensTheGates() {
        RestCall call = call().exchange(UE_VOICE, NETWORK_VOICE);
        ggsn.activate(2, call.binding());

        call.post("confirm");

        assertThat(gates(ggsn.enforce(2, Decision.ChangeGates.class)))
                .containsExactly(
                        "uplink 30000 open", "uplink 30001 open", "downlink 49170 open", "downlink 49171 open");
    }

    @Test
    void earlyMediaOpensWhatTheHeaderAllows() {
        RestCall call = call().exchange(UE_VOICE, NETWORK_VOICE);
        ggsn.activate(2, call.binding());

        call.post("early-media", Map.of("earlyMedia", "sendonly"));

        assertThat(gates(ggsn.enforce(2, Decision.ChangeGates.class)))
                .containsExactly("uplink 30001 open", "downlink 49170 open", "downlink 49171 open");
    }

    @Test
    void holdAndResumeMoveOneGateAndLeaveRtcpOpen() {
        RestCall call = voiceCall(2);

        call.exchange(UE_VOICE.with("a=sendonly"), NETWORK_VOICE.with("a=recvonly"));
        assertThat(gates(ggsn.enforce(2, Decision.ChangeGates.class))).containsExactly("downlink 49170 closed");

        call.exchange(UE_VOICE, NETWORK_VOICE);
        assertThat(gates(ggsn.enforce(2, Decision.ChangeGates.class))).containsExactly("downlink 49170 open");
    }

    @Test
    void anUnansweredOfferARollbackAndARepeatSendNothing() {
        RestCall call = voiceCall(2);

        call.offer("ue", UE.audio(40000, 10))
                .post("rollback")
                .exchange(UE_VOICE, NETWORK_VOICE)
                .post("confirm")
                .post("refresh")
                .awaitReconciled();

        ggsn.expectNothing();
    }

    @Test
    void aNewPortAddressOrBandwidthIsAWholeNewAuthorizationWithoutIcids() {
        RestCall call = voiceCall(2);

        call.exchange(UE_VOICE, SampleSdp.at("203.0.113.5").audio(31000, 20));

        Decision.Authorize decision = ggsn.enforce(2, Decision.Authorize.class);
        assertThat(rates(decision)).containsExactly("A uplink 22600", "A downlink 51600");
        assertThat(gates(decision))
                .containsExactly(
                        "uplink 31000 open", "uplink 31001 open", "downlink 49170 open", "downlink 49171 open");
        assertThat(decision.icids()).isEmpty();
    }

    @Test
    void aFlowThatVanishesIsDroppedWithNoTimer() {
        RestCall call = voiceCall(2);

        call.exchange(UE.with("m=image 49170 udptl t38"), NETWORK.with("m=image 30000 udptl t38"));

        assertThat(gates(ggsn.enforce(2, Decision.Authorize.class)))
                .containsExactly("uplink 30000 open", "downlink 49170 open");
        assertThat(call.stored().bearers().get(0).timers()).isEqualTo(BearerTimers.NONE);
    }

    @Test
    void anOperatorClosesAndReopensGates() {
        RestCall call = voiceCall(2);

        call.post("gates", Map.of("closed", true, "direction", "uplink"));
        assertThat(gates(ggsn.enforce(2, Decision.ChangeGates.class)))
                .containsExactly("uplink 30000 closed", "uplink 30001 closed");

        call.post("gates", Map.of("closed", false));
        assertThat(gates(ggsn.enforce(2, Decision.ChangeGates.class)))
                .containsExactly("uplink 30000 open", "uplink 30001 open");
    }

    @Test
    void forksOfTenThirtyAndTwentyKilobitsGetTenThirtyThirtyAndThenTwenty() {
        IntFunction<SampleSdp> fork =
                kilobits -> SampleSdp.at("198.51.100." + kilobits).with("m=audio 30000 RTP/AVP 0", "b=AS:" + kilobits);
        RestCall call = call().offer("ue", UE.with("m=audio 49170 RTP/AVP 0")).fork("a", fork.apply(10));
        assertThat(rates(ggsn.activate(2, call.flows(new FlowId(1, 1))))).contains("A uplink 10000");

        call.fork("b", fork.apply(30));
        assertThat(rates(ggsn.enforce(2, Decision.Authorize.class))).contains("A uplink 30000");

        call.fork("c", fork.apply(20));
        Decision.Authorize all = ggsn.enforce(2, Decision.Authorize.class);
        assertThat(rates(all)).contains("A uplink 30000");
        assertThat(gates(all)).as("three uplink filters and one downlink").hasSize(4);

        call.post("confirm", Map.of("dialog", "c"));
        Decision.Authorize last = ggsn.enforce(2, Decision.Authorize.class);
        assertThat(rates(last)).contains("A uplink 20000");
        assertThat(gates(last)).containsExactly("uplink 30000 open", "downlink 49170 open");
    }

    @Test
    void confirmationRevokesABearerThatOnlyALosingForkNeeded() {
        RestCall call = forkedWithAndWithoutVideo();
        ggsn.activate(2, call.binding(2));

        call.post("confirm", Map.of("dialog", "voice"));

        ggsn.enforce(2, Decision.Revoke.class);
        call.expectEvents("bearer-authorized", "bearer-revoked no-flows");
    }

    @Test
    void confirmationTakesALosingForksComponentOffABearerAndStartsItsTimer() {
        RestCall call = forkedWithAndWithoutVideo();
        ggsn.activate(2, call.binding(1, 2));

        call.post("confirm", Map.of("dialog", "voice"));

        assertThat(rates(ggsn.enforce(2, Decision.Authorize.class)))
                .containsExactly("A uplink 43600", "A downlink 51600");
        elapse(SluiceUnderTest.MEDIA_REMOVAL_TIMER);
        ggsn.enforce(2, Decision.Revoke.class);
    }

    @Test
    void withNoAnsweredDialogLeftABearerStaysClosedUntilTheNextAnswer() {
        RestCall call = call().offer("ue", UE_VOICE)
                .fork("a", NETWORK_VOICE)
                .post("early-media", Map.of("dialog", "a", "earlyMedia", "sendrecv"));
        ggsn.activate(2, call.binding());

        call.post("end-dialog", Map.of("dialog", "a"));
        assertThat(gates(ggsn.enforce(2, Decision.ChangeGates.class)))
                .hasSize(4)
                .allMatch(gate -> gate.endsWith("closed"));

        elapse(SluiceUnderTest.MEDIA_REMOVAL_TIMER.multipliedBy(2));
        call.fork("b", NETWORK.audio(32000, 41));
        assertThat(gates(ggsn.enforce(2, Decision.Authorize.class))).contains("uplink 32000 closed");
    }

    @Test
    void rollingBackAProvisionalRemovalRestoresTheBearer() {
        RestCall call = videoCall(2);
        call.offer("ue", UE_VOICE.video(0, 0))
                .post(
                        "answer",
                        Map.of(
                                "from",
                                "network",
                                "sdp",
                                NETWORK_VOICE.video(0, 0).text(),
                                "provisional",
                                true));
        ggsn.enforce(2, Decision.ChangeGates.class);

        call.post("rollback");

        assertThat(gates(ggsn.enforce(2, Decision.ChangeGates.class)))
                .containsExactly(
                        "uplink 30010 open", "uplink 30011 open", "downlink 49180 open", "downlink 49181 open");
        assertThat(call.stored().bearers().get(0).timers()).isEqualTo(BearerTimers.NONE);
    }

    @Test
    void aSecondCallOfOneUeDisturbsNothingOfTheFirstOnHold() {
        RestCall first = voiceCall(2).exchange(UE_VOICE.with("a=sendonly"), NETWORK_VOICE.with("a=recvonly"));
        ggsn.enforce(2, Decision.ChangeGates.class);
        Session held = first.awaitReconciled().stored();

        established(3, UE.audio(49200, 41), NETWORK.audio(30200, 41)).post("revoke");
        ggsn.enforce(3, Decision.Revoke.class);

        ggsn.expectNothing();
        assertThat(first.stored()).isEqualTo(held);
    }

    private RestCall forkedWithAndWithoutVideo() {
        return call().offer("ue", UE_VOICE.video(49180, 400))
                .fork("voice", NETWORK_VOICE.video(0, 0))
                .fork("video", SampleSdp.at("203.0.113.5").audio(31000, 41).video(31010, 200));
    }
}
