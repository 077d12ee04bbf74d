package io.sluice.system.procedures;

import static io.sluice.system.procedures.RestCall.NETWORK;
import static io.sluice.system.procedures.RestCall.NETWORK_VOICE;
import static io.sluice.system.procedures.RestCall.UE;
import static io.sluice.system.procedures.RestCall.UE_VOICE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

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
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/** TS 29.207 4.3.2.3 and 5.2.1.1: deciding a request. */
class BearerAuthorizationTest extends ProcedureFixture {
    /** Two bindings, any number of flows, one ICID, and messages of 2,000 bytes. */
    private static final Capabilities SMALL_GGSN = new Capabilities(2, 0, 1, "small", 2000);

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
    void aTokenWithNoLiveSessionIsRefusedAndItsHandleRevoked() {
        RestCall released = call().exchange(UE_VOICE, NETWORK_VOICE).post("release");

        expectRefusal(released, Refusal.NO_CORRESPONDING_SESSION, "is released", released.binding());

        released.expectEvents("bearer-refused noCorrespondingSession");
    }

    static Stream<Arguments> aTokenThatThisPdfDidNotIssueIsRefusedAndItsHandleRevoked() {
        return Stream.of(
                argumentSet("unreadable", (Function<Token, Octets>) token -> Octets.ofHex("ff")),
                argumentSet("naming another PDF", (Function<Token, Octets>)
                        token -> new Token("other.example.net", token.sessionId()).toOctets()),
                argumentSet(
                        "with one bit changed", (Function<Token, Octets>) BearerAuthorizationTest::withLastBitFlipped));
    }

    @ParameterizedTest
    @MethodSource
    void aTokenThatThisPdfDidNotIssueIsRefusedAndItsHandleRevoked(Function<Token, Octets> alter)
            throws MalformedTokenException {
        Binding live = call().exchange(UE_VOICE, NETWORK_VOICE).binding();

        expectRefusal(
                2, Refusal.NO_CORRESPONDING_SESSION, new Binding(alter.apply(Token.parse(live.token())), live.flows()));
    }

    private static Octets withLastBitFlipped(Token token) {
        byte[] sessionId = token.sessionId().toByteArray();
        sessionId[sessionId.length - 1] ^= 1;
        return new Token(token.pdfName(), Octets.of(sessionId)).toOctets();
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
    void aRequestBeforeTheAnswerIsAnAuthorizationFailure() {
        RestCall call = call().offer("ue", UE_VOICE);

        expectRefusal(call, Refusal.AUTHORIZATION_FAILURE, "has no answer yet", call.flows(new FlowId(1, 1)));
    }

    @Test
    void aRequestForFlowsWithNoFilterIsAnAuthorizationFailure() {
        RestCall call = call().exchange(
                        SampleSdp.at("0.0.0.0").audio(49170, 41),
                        SampleSdp.at("0.0.0.0").audio(30000, 41));

        expectRefusal(
                call, Refusal.AUTHORIZATION_FAILURE, "no filter in either direction", call.flows(new FlowId(1, 1)));
    }

    @Test
    void aRequestWithNoBindingIsAnAuthorizationFailure() {
        expectRefusal(2, Refusal.AUTHORIZATION_FAILURE);
    }

    @Test
    void aBindingWithNoFlowIsAnAuthorizationFailure() {
        RestCall call = call().exchange(UE_VOICE, NETWORK_VOICE);

        expectRefusal(call, Refusal.AUTHORIZATION_FAILURE, "a binding names no flow", call.flows());
    }

    @Test
    void tooManyBindingsAreAnAuthorizationFailure() {
        RestCall call = call().exchange(UE_VOICE, NETWORK_VOICE);

        expectRefusal(
                call,
                Refusal.AUTHORIZATION_FAILURE,
                "17 bindings; the limit is 16",
                Collections.nCopies(17, call.binding()).toArray(Binding[]::new));
    }

    @Test
    void tooManyFlowsAreAnAuthorizationFailure() {
        RestCall call = call().exchange(UE_VOICE, NETWORK_VOICE);
        FlowId[] flows = IntStream.rangeClosed(1, 257)
                .mapToObj(flow -> new FlowId(1, flow))
                .toArray(FlowId[]::new);

        expectRefusal(call, Refusal.AUTHORIZATION_FAILURE, "257 flows; the limit is 256", call.flows(flows));
    }

    @Test
    void aGroupSharesItsBearerWithNoOtherComponent() {
        RestCall call = callWithFirstTwoComponentsGrouped();

        expectRefusal(call, Refusal.INVALID_BUNDLING, "may not share a bearer with component 3", call.binding(2, 3));
    }

    @Test
    void aGroupSharesItsBearerWithNoOtherSession() {
        RestCall call = callWithFirstTwoComponentsGrouped();
        Binding other = call().exchange(UE_VOICE, NETWORK_VOICE).binding();

        expectRefusal(
                call, Refusal.INVALID_BUNDLING, "may not share a bearer with another session", call.binding(1), other);
    }

    @Test
    void partOfAGroupMayHaveABearerToItself() {
        assertThat(gates(ggsn.activate(2, callWithFirstTwoComponentsGrouped().binding(1))))
                .hasSize(4);
    }

    private RestCall callWithFirstTwoComponentsGrouped() {
        String offer = UE_VOICE.video(49180, 400).audio(49190, 41).text();
        return call().post("offer", Map.of("from", "ue", "sdp", offer, "groups", List.of(List.of(1, 2))))
                .answer("network", NETWORK_VOICE.video(30010, 200).audio(30020, 41));
    }

    @Test
    void aRefusedModificationLeavesTheAuthorizationInForce() {
        RestCall call = voiceCall(2);
        RestCall stranger = call().exchange(UE_VOICE, NETWORK_VOICE);

        assertThat(ggsn.ask(2, stranger.binding())).isEqualTo(new Decision.Refuse(Refusal.NO_CORRESPONDING_SESSION));
        ggsn.report(2, true);
        stranger.expectRefusalEvent(Refusal.NO_CORRESPONDING_SESSION, "keeps none of the handle's tokens");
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
    void theGgsnsStatedLimitsAreStored() {
        assertThat(ggsn.negotiate(SMALL_GGSN)).isEqualTo(new Decision.Provision(true, 2));

        assertThat(sluice.bean(ConnectionRegistry.class)
                        .connectedGgsns(sluice.clock.instant())
                        .join())
                .anyMatch(ggsn -> ggsn.pep().equals(pep)
                        && ggsn.maxIcids() == 1
                        && ggsn.device().equals("small"));
    }

    @Test
    void aGgsnGetsNoMoreIcidsThanItsStatedLimit() {
        RestCall first = call().exchange(UE_VOICE, NETWORK_VOICE);
        RestCall second = call().exchange(UE_VOICE, NETWORK_VOICE);
        ggsn.negotiate(SMALL_GGSN);

        assertThat(ggsn.activate(2, first.binding(), second.binding()).icids()).containsExactly(first.icid());
    }

    @Test
    void moreBindingsThanTheGgsnsStatedLimitAreRefused() {
        RestCall call = call().exchange(UE_VOICE, NETWORK_VOICE);
        Binding second = call().exchange(UE_VOICE, NETWORK_VOICE).binding();
        Binding third = call().exchange(UE_VOICE, NETWORK_VOICE).binding();
        ggsn.negotiate(SMALL_GGSN);

        expectRefusal(call, Refusal.AUTHORIZATION_FAILURE, "3 bindings; the limit is 2", call.binding(), second, third);
    }

    @Test
    void aRequestWhoseDecisionWouldExceedTheGgsnsMessageSizeIsRefused() {
        RestCall call =
                call().exchange(UE.with("m=audio 40000/8 RTP/AVP 0"), NETWORK.with("m=audio 50000/8 RTP/AVP 0"));
        ggsn.negotiate(SMALL_GGSN);

        expectRefusal(call, Refusal.AUTHORIZATION_FAILURE, "longer than the GGSN's stated limit", call.binding());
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
