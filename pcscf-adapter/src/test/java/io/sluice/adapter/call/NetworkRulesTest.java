package io.sluice.adapter.call;

import static io.sluice.adapter.call.CallDriver.NET4;
import static io.sluice.adapter.call.CallDriver.NET6;
import static io.sluice.adapter.call.CallDriver.NET_AUDIO;
import static io.sluice.adapter.call.CallDriver.NET_VIDEO;
import static io.sluice.adapter.call.CallDriver.NOW;
import static io.sluice.adapter.call.CallDriver.NO_VIDEO;
import static io.sluice.adapter.call.CallDriver.UE4;
import static io.sluice.adapter.call.CallDriver.UE6;
import static io.sluice.adapter.call.CallDriver.UE_AUDIO;
import static io.sluice.adapter.call.CallDriver.UE_VIDEO;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sluice.adapter.explain.MissingBearer;
import io.sluice.adapter.negotiation.RefusedException;
import io.sluice.adapter.policy.Network;
import io.sluice.adapter.policy.PolicySettings;
import io.sluice.adapter.sdp.IpAddresses;
import io.sluice.go.FlowId;
import io.sluice.go.Handle;
import io.sluice.go.Prefix;
import io.sluice.session.Bearer;
import io.sluice.session.BearerDemand;
import io.sluice.session.BearerTimers;
import io.sluice.session.BoundFlow;
import io.sluice.session.ConnectionId;
import io.sluice.session.Session;
import io.sluice.session.Share;
import io.sluice.session.TaggedFields;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A call in a network: which network, which addresses its UE may use, and which bearers it wants. */
class NetworkRulesTest {

    private static final String UE = "192.0.2.10";

    private final CallDriver call = new CallDriver(
            PolicySettings.DEFAULT,
            new Network("wide", List.of(prefix("192.0.0.0", 16)), false, Share.NONE, null, true),
            new Network(
                    "lan", List.of(prefix("192.0.2.0", 24), prefix("2001:db8:a::", 48)), true, Share.NONE, null, true));

    @ParameterizedTest
    @CsvSource({"192.0.2.10, lan", "192.0.3.10, wide", "2001:db8:a:b::1, lan", "203.0.113.1,"})
    void theLongestPrefixPicksTheNetwork(String ue, String network) {
        assertThat(call.ueAt(ue)
                        .networkOffers(NET4, NET_AUDIO)
                        .session()
                        .tagged()
                        .get(Session.NETWORK))
                .isEqualTo(network);
    }

    @Test
    void aUeInNoNetworkIsStoredAsIfItHadNotBeenNamed() {
        call.ueAt("203.0.113.1")
                .ueOffers(UE4, UE_AUDIO)
                .networkAnswers(NET4, NET_AUDIO)
                .confirm();

        assertThat(call.session()).isEqualTo(CallDriver.voice().session());
    }

    @ParameterizedTest
    @CsvSource({
        "192.0.2.10, c=IN IP4 203.0.113.1",
        "2001:db8:a:b::10, c=IN IP4 192.0.2.10",
        "2001:db8:a:c::10, c=IN IP6 2001:db8:a:b::10"
    })
    void anOfferOfAnothersAddressIsRefused(String ue, String connection) {
        assertThatThrownBy(() -> call.ueAt(ue).ueOffers(connection, UE_AUDIO))
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        refusal -> assertThat(refusal.fault()).isEqualTo(RefusedException.Fault.UE_ADDRESS))
                .hasMessageContainingAll("line 2", ue);
    }

    @Test
    void aLaterOfferIsHeldToTheAddressThatAnEarlierOneGave() {
        voice().ueAt("");

        assertThatThrownBy(() -> call.ueOffers("c=IN IP4 192.0.2.11", UE_AUDIO)).hasMessageContaining("192.0.2.11");
        assertThat(call.ueOffers("c=IN IP4 0.0.0.0", UE_AUDIO)
                        .networkAnswers(NET4, NET_AUDIO)
                        .gates())
                .startsWith("1.1 open/closed");
    }

    @Test
    void anIpv6UeMayUseItsWhole64AndItsRtcpElsewhereCostsOnlyThatFilter() {
        call.ueAt("2001:db8:a:b:9c4e::1")
                .ueOffers(UE6, UE_AUDIO, "a=rtcp:4001 IN IP6 2001:db8:77::1")
                .networkAnswers(NET6, NET_AUDIO)
                .confirm();

        assertThat(call.gates()).isEqualTo("1.1 open/open, 1.2 open/-");
        assertThat(call.uplinkFilters()).allMatch(filter -> filter.contains("2001:db8:a:b::/64"));
        assertThat(call.explanation().text()).contains("its a=rtcp names another");
    }

    @Test
    void bearersAreWantedFromTheAnswerUntilTheyAreThereAndAgainWhenOneIsLost() {
        assertThat(isUnmet(call.ueAt(UE).ueOffers(UE4, UE_AUDIO))).isFalse();
        assertThat(isUnmet(call.networkAnswers(NET4, NET_AUDIO))).isTrue();
        assertThat(isUnmet(withBearer(1))).isFalse();
        assertThat(isUnmet(call.confirm()
                        .ueOffers(UE4, UE_AUDIO, "a=sendonly")
                        .networkAnswers(NET4, NET_AUDIO, "a=recvonly")))
                .isFalse();
        assertThat(isUnmet(
                        call.change(session -> session.without(session.bearers().get(0), NOW))))
                .isTrue();
        assertThat(isUnmet(call.release())).isFalse();
    }

    @Test
    void aBearerThatNeverGotBeyondPendingIsAskedForAgain() {
        voice();

        assertThat(isUnmet(withBearer(1)
                        .change(session ->
                                session.withBearers(bearer -> bearer.withState(Bearer.State.PENDING, null)))))
                .isTrue();
    }

    @Test
    void addingAndRemovingVideoEachCallForARequest() {
        voice();
        withBearer(1);
        assertThat(isUnmet(addVideo())).isTrue();
        assertThat(isUnmet(withBearer(2))).isFalse();
        assertThat(isUnmet(call.ueOffers(UE4, UE_AUDIO, NO_VIDEO).networkAnswers(NET4, NET_AUDIO, NO_VIDEO)))
                .isTrue();
    }

    @Test
    void aRefusedComponentIsNotAskedForAgainUntilItsFiltersChangeAndTheCallKeepsItsVoice() {
        voice();
        withBearer(1);
        addVideo().change(session -> BearerDemand.refused(session, List.of(call.component(2)), "no room", NOW));

        assertThat(isUnmet(addVideo())).isFalse();
        assertThat(call.session().isReleased()).isFalse();
        assertThat(MissingBearer.of(call.session()))
                .containsExactly(new MissingBearer(2, "the gateway refused it: no room"));
        assertThat(isUnmet(call.ueOffers(UE4, UE_AUDIO, "m=video 4200 RTP/AVP 96")
                        .networkAnswers(NET4, NET_AUDIO, NET_VIDEO)))
                .isTrue();
    }

    @Test
    void aBearerThatThePdfRevokedStaysRevokedAndACallWithNoneLeftEnds() {
        voice();
        addVideo();
        withBearer(1);
        withBearer(2);

        assertThat(isUnmet(revoke(2))).isFalse();
        assertThat(call.session().isReleased()).isFalse();

        assertThat(revoke(1).session().isReleased()).isTrue();
        assertThat(call.session().history().events()).singleElement().satisfies(event -> {
            assertThat(event.label()).isEqualTo("session-ended");
            assertThat(event.detail()).contains("the PDF revoked it");
        });
    }

    @Test
    void aCallInANetworkThatIsOnlyWatchedGoesOnWithNoBearer() {
        CallDriver watched = new CallDriver(
                PolicySettings.DEFAULT, new Network("lan", List.of(prefix(UE, 32)), true, Share.NONE, null, false));
        watched.ueAt(UE)
                .ueOffers(UE4, UE_AUDIO)
                .networkAnswers(NET4, NET_AUDIO)
                .change(session -> BearerDemand.refused(session, watched.components(), "no room", NOW));

        assertThat(watched.session().isReleased()).isFalse();
        assertThat(MissingBearer.of(watched.session())).hasSize(1);
    }

    @Test
    void aUeThatMovesWantsNewBearersOnceItsMediaHasMoved() {
        voice();
        withBearer(1);

        assertThat(isUnmet(call.ueAt("192.0.2.11").ueOffers("c=IN IP4 192.0.2.11", UE_AUDIO)))
                .isFalse();
        assertThat(isUnmet(call.networkAnswers(NET4, NET_AUDIO))).isTrue();
        assertThat(call.session().tagged().get(Session.GATEWAY_UE)).isEqualTo("192.0.2.11");
        assertThat(isUnmet(revoke(1)))
                .as("after the gateway fails the old bearer's new filters")
                .isTrue();
    }

    @Test
    void theNetworkComesBackAfterAPdfOfAnEarlierReleaseHasDroppedIt() {
        voice().change(session -> session.with(TaggedFields.NONE));

        assertThat(isUnmet(call.send(new PcscfRequest.Refresh()))).isTrue();
    }

    private CallDriver voice() {
        return call.ueAt(UE)
                .ueOffers(UE4, UE_AUDIO)
                .networkAnswers(NET4, NET_AUDIO)
                .confirm();
    }

    private CallDriver addVideo() {
        return call.ueOffers(UE4, UE_AUDIO, UE_VIDEO).networkAnswers(NET4, NET_AUDIO, NET_VIDEO);
    }

    private CallDriver withBearer(int component) {
        List<BoundFlow> flows = Stream.of(1, 2)
                .map(flow -> BoundFlow.of(
                        new FlowId(component, flow), call.component(component).generation()))
                .toList();
        return call.change(session -> session.with(new Bearer(
                new ConnectionId("gateway", 1),
                Handle.of(component).value(),
                0,
                flows,
                Bearer.State.ACTIVE,
                null,
                null,
                BearerTimers.NONE,
                null,
                TaggedFields.NONE)));
    }

    /** As the PDF does it, and then the gateway deletes the bearer. */
    private CallDriver revoke(int component) {
        Bearer bearer = call.session().bearer("gateway", Handle.of(component).value());
        return call.change(session -> BearerDemand.revoked(session.without(bearer, NOW), bearer, NOW));
    }

    private static boolean isUnmet(CallDriver call) {
        return BearerDemand.isUnmet(call.session());
    }

    private static Prefix prefix(String address, int length) {
        return new Prefix(IpAddresses.parse(address), length);
    }
}
