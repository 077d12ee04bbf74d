package io.sluice.system.procedures;

import static io.sluice.system.procedures.RestCall.NETWORK;
import static io.sluice.system.procedures.RestCall.NETWORK_VOICE;
import static io.sluice.system.procedures.RestCall.UE;
import static io.sluice.system.procedures.RestCall.UE_VOICE;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.util.NetUtil;
import io.sluice.go.Binding;
import io.sluice.go.Capabilities;
import io.sluice.go.Decision;
import io.sluice.go.FlowId;
import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import io.sluice.go.MalformedTokenException;
import io.sluice.go.Octets;
import io.sluice.go.Refusal;
import io.sluice.go.Token;
import io.sluice.standalone.client.SampleSdp;
import io.sluice.store.redis.ConnectionRegistry;
import io.sluice.system.harness.RawGgsn;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** TS 29.207 4.3.2.3 and 5.2.1.1: deciding a request. */
class BearerAuthorizationTest extends ProcedureFixture {
    @Test
    void aVoiceCallGetsItsRatesItsIcidAndFourClosedGates() {
        RestCall call = call().exchange(UE_VOICE, NETWORK_VOICE);

        Decision.Authorize decision = ggsn.activate(2, call.binding());

        assertThat(rates(decision)).containsExactly("A uplink 43600", "A downlink 51600");
        assertThat(gates(decision))
                .containsExactly(
                        "uplink 30000 closed", "uplink 30001 closed", "downlink 49170 closed", "downlink 49171 closed");
        assertThat(decision.icids()).containsExactly(call.icid());
    }

    @Test
    void theGcidReachesThePcscf() {
        RestCall call = voiceCall(2);

        JsonNode event = call.expectEvents("bearer-authorized");

        assertThat(event.path("gcid").asString()).isEqualTo("0000a1b2");
        assertThat(event.path("ggsnAddress").asString()).isEqualTo("192.0.2.77");
        assertThat(event.path("handle").asString()).isEqualTo("00000002");
        assertThat(call.get().ok().path("chargingVector").asString())
                .contains("ggsn=192.0.2.77")
                .containsIgnoringCase("gcid=0000a1b2");
    }

    @ParameterizedTest
    @CsvSource({
        "ue, 192.0.2.1, 198.51.100.9, 0.0.0.0/0, 0.0.0.0/0",
        "network, 192.0.2.1, 198.51.100.9, 0.0.0.0/0, 0.0.0.0/0",
        "ue, 2001:db8:1:2::1, 2001:db8:3:4::9, 2001:db8:1:2::/64, 2001:db8:3:4::/64",
        "network, 2001:db8:1:2::1, 2001:db8:3:4::9, 2001:db8:1:2::/64, 2001:db8:3:4::/64"
    })
    void unequalRatesFollowTheReceiverWhoeverCalled(
            String caller, String ue, String network, String uplinkSource, String downlinkSource) {
        SampleSdp ueSdp = SampleSdp.at(ue).audio(49170, 80);
        SampleSdp networkSdp = SampleSdp.at(network).audio(30000, 20);
        RestCall call = caller.equals("ue")
                ? call().exchange(ueSdp, networkSdp)
                : call().offer("network", networkSdp).answer("ue", ueSdp);

        Decision.Authorize decision = ggsn.activate(2, call.binding());

        assertThat(rates(decision)).containsExactly("A uplink 22600", "A downlink 82600");
        assertThat(decision.authorization().directions().stream()
                        .map(policy -> policy.gates().get(0).filter())
                        .map(filter -> filter.source() + " > "
                                + NetUtil.toAddressString(filter.destination().address())))
                .containsExactly(uplinkSource + " > " + network, downlinkSource + " > " + ue);
    }

    @Test
    void aBearerGetsTheSumOfItsRatesAndItsHighestClass() {
        RestCall call = call().exchange(
                        UE.with("m=data 5000 udp x", "b=AS:10").audio(49170, 49),
                        NETWORK.with("m=data 6000 udp x", "b=AS:30").audio(30000, 41));

        assertThat(rates(ggsn.activate(2, call.binding(1)))).containsExactly("E uplink 30000", "E downlink 10000");
        assertThat(rates(ggsn.activate(2, call.binding(1, 2)))).containsExactly("A uplink 73600", "A downlink 61600");
    }

    @Test
    void aBearersRateIsCapped() {
        RestCall call = call().exchange(UE.video(49180, 20_000), NETWORK.video(30010, 100));

        assertThat(rates(ggsn.activate(2, call.binding()))).containsExactly("A uplink 105000", "A downlink 16000000");
    }

    @Test
    void exactlyTheFlowsAskedForAreAuthorizedAndADirectionWithNoFilterIsLeftOut() {
        RestCall call = call().exchange(UE_VOICE.with("a=sendonly"), NETWORK_VOICE.with("a=recvonly"));

        Decision.Authorize decision = ggsn.activate(2, call.flows(new FlowId(1, 1)));

        assertThat(rates(decision)).containsExactly("B uplink 41000");
        assertThat(gates(decision)).containsExactly("uplink 30000 closed");
    }

    @Test
    void aTokenIsAcceptedWithItsLengthField() {
        Binding binding = call().exchange(UE_VOICE, NETWORK_VOICE).binding();
        Octets whole = Octets.ofHex(
                "%04x".formatted(binding.token().length() + 2) + binding.token().hex());

        assertThat(gates(ggsn.activate(2, new Binding(whole, binding.flows())))).hasSize(4);
    }

    @Test
    void aTokenWithNoLiveSessionIsRefusedAndItsHandleRevoked() throws MalformedTokenException {
        RestCall released = call().exchange(UE_VOICE, NETWORK_VOICE).post("release");
        Binding live = call().exchange(UE_VOICE, NETWORK_VOICE).binding();
        Token token = Token.parse(live.token());
        byte[] guessed = token.sessionId().toByteArray();
        guessed[guessed.length - 1] ^= 1;

        for (Octets bad : List.of(
                Octets.ofHex("ff"),
                new Token("other.example.net", token.sessionId()).toOctets(),
                new Token(token.pdfName(), Octets.of(guessed)).toOctets(),
                released.binding().token())) {
            expectRefusal(2, Refusal.NO_CORRESPONDING_SESSION, new Binding(bad, live.flows()));
        }
        released.expectEvents("bearer-refused noCorrespondingSession");
    }

    @Test
    void aFlowThatDoesNotExistIsRefusedWithItsCause() {
        RestCall call = call().exchange(UE_VOICE, NETWORK_VOICE);

        expectRefusal(2, Refusal.NO_CORRESPONDING_SESSION, call.flows(new FlowId(1, 1), new FlowId(1, 3)));

        assertThat(call.expectEvents("bearer-refused noCorrespondingSession")
                        .path("detail")
                        .asString())
                .contains("<1,3>");
        assertThat(sluice.pcscf.get("/v1/sessions/" + call.id + "/explain").ok().toString())
                .contains("no live flow <1,3>");
    }

    @Test
    void aRequestBeforeTheAnswerOrWithNoFilterOrOutsideTheLimitsIsAnAuthorizationFailure() {
        RestCall answered = call().exchange(UE_VOICE, NETWORK_VOICE);
        RestCall nowhere = call().exchange(
                        SampleSdp.at("0.0.0.0").audio(49170, 41),
                        SampleSdp.at("0.0.0.0").audio(30000, 41));

        expectRefusal(
                2, Refusal.AUTHORIZATION_FAILURE, call().offer("ue", UE_VOICE).flows(new FlowId(1, 1)));
        expectRefusal(3, Refusal.AUTHORIZATION_FAILURE, nowhere.flows(new FlowId(1, 1)));
        expectRefusal(4, Refusal.AUTHORIZATION_FAILURE);
        expectRefusal(5, Refusal.AUTHORIZATION_FAILURE, answered.flows());
        expectRefusal(
                6,
                Refusal.AUTHORIZATION_FAILURE,
                Collections.nCopies(17, answered.binding()).toArray(Binding[]::new));
        expectRefusal(
                7,
                Refusal.AUTHORIZATION_FAILURE,
                answered.flows(IntStream.rangeClosed(1, 257)
                        .mapToObj(flow -> new FlowId(1, flow))
                        .toArray(FlowId[]::new)));
    }

    @Test
    void aGroupSharesItsBearerWithNothingOutsideItButMayBeSplit() {
        RestCall call = call().post(
                        "offer",
                        Map.of(
                                "from",
                                "ue",
                                "sdp",
                                UE_VOICE.video(49180, 400).audio(49190, 41).text(),
                                "groups",
                                List.of(List.of(1, 2))))
                .answer("network", NETWORK_VOICE.video(30010, 200).audio(30020, 41));

        expectRefusal(2, Refusal.INVALID_BUNDLING, call.binding(2, 3));
        expectRefusal(
                3,
                Refusal.INVALID_BUNDLING,
                call.binding(1),
                call().exchange(UE_VOICE, NETWORK_VOICE).binding());
        assertThat(gates(ggsn.activate(4, call.binding(1)))).hasSize(4);
    }

    @Test
    void aRefusedModificationLeavesTheAuthorizationInForce() {
        RestCall call = voiceCall(2);
        Binding stranger = call().exchange(UE_VOICE, NETWORK_VOICE).binding();

        assertThat(ggsn.ask(2, stranger))
                .as("it keeps none of the tokens")
                .isEqualTo(new Decision.Refuse(Refusal.NO_CORRESPONDING_SESSION));
        ggsn.report(2, true);
        call.post("release");

        assertThat(gates(ggsn.enforce(2, Decision.ChangeGates.class))).hasSize(4);
    }

    @Test
    void sessionsJoinAndLeaveABearerAndIcidsComeOnlyThen() {
        RestCall first = voiceCall(2);
        RestCall second = call().exchange(UE.audio(49200, 20), NETWORK.audio(30200, 10));

        assertThat(ggsn.activate(2, first.binding()).icids()).isEmpty();
        Decision.Authorize joined = ggsn.activate(2, first.binding(), second.binding());
        Decision.Authorize left = ggsn.activate(2, second.binding());

        assertThat(joined.icids()).containsExactly(first.icid(), second.icid());
        assertThat(rates(joined)).containsExactly("A uplink 56200", "A downlink 74200");
        assertThat(left.icids()).containsExactly(second.icid());
        first.expectEvents("bearer-authorized", "bearer-released unbound");
        second.expectEvents("bearer-authorized");
    }

    @Test
    void theEarlierHolderOfAFlowIsRevokedOnWhicheverGgsn() {
        RestCall call = voiceCall(2);

        connect().open(pep + "-other").activate(9, call.flows(new FlowId(1, 2)));

        ggsn.enforce(2, Decision.Revoke.class);
        call.expectBearers("revoked", "active");
        ggsn.delete(2);
        call.expectBearers("active");
    }

    @Test
    void theGgsnsStatedLimitsAreStoredAndRespected() {
        RestCall first = call().exchange(UE_VOICE, NETWORK_VOICE);
        RestCall second = call().exchange(UE_VOICE, NETWORK_VOICE);
        RestCall large =
                call().exchange(UE.with("m=audio 40000/8 RTP/AVP 0"), NETWORK.with("m=audio 50000/8 RTP/AVP 0"));

        assertThat(ggsn.negotiate(new Capabilities(2, 0, 1, "small", 2000))).isEqualTo(new Decision.Provision(true, 2));

        assertThat(sluice.bean(ConnectionRegistry.class)
                        .connectedGgsns(sluice.clock.instant())
                        .join())
                .anyMatch(ggsn -> ggsn.pep().equals(pep)
                        && ggsn.maxIcids() == 1
                        && ggsn.device().equals("small"));
        assertThat(ggsn.activate(2, first.binding(), second.binding()).icids()).containsExactly(first.icid());
        expectRefusal(
                3, Refusal.AUTHORIZATION_FAILURE, first.binding(), second.binding(), large.flows(new FlowId(1, 1)));
        expectRefusal(4, Refusal.AUTHORIZATION_FAILURE, large.binding());
    }

    @Test
    void unusedFilterAttributesAreWrittenAsEachGgsnWantsThem() {
        Binding binding = call().exchange(UE_VOICE, NETWORK_VOICE).binding();
        RawGgsn old = connect().open("old-revision");
        Function<RawGgsn, String> decisionHex = asker -> {
            asker.send(new GoMessage.AuthorizationRequest(Handle.of(2), List.of(binding)));
            return HexFormat.of().formatHex(asker.receiveBytes());
        };

        // Dscp and FlowId, then the protocol, 17.
        assertThat(decisionHex.apply(ggsn)).contains("0201ff" + "0201ff" + "420111");
        assertThat(decisionHex.apply(old)).contains("0200" + "0200" + "420111");
    }
}
