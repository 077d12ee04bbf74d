package io.sluice.adapter.policy;

import static io.sluice.adapter.call.CallDriver.NET4;
import static io.sluice.adapter.call.CallDriver.NET6;
import static io.sluice.adapter.call.CallDriver.NET_AUDIO;
import static io.sluice.adapter.call.CallDriver.NET_VIDEO;
import static io.sluice.adapter.call.CallDriver.NO_VIDEO;
import static io.sluice.adapter.call.CallDriver.UE4;
import static io.sluice.adapter.call.CallDriver.UE6;
import static io.sluice.adapter.call.CallDriver.UE_AUDIO;
import static io.sluice.adapter.call.CallDriver.UE_VIDEO;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import io.sluice.adapter.call.CallDriver;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class FlowsTest {
    @Test
    void rtpHasAMediaFlowAndAnRtcpFlowOnTheNextPort() {
        CallDriver call = CallDriver.voice();
        assertThat(call.uplinkFilters())
                .containsExactly("udp from any to 198.51.100.20 port 6000", "udp from any to 198.51.100.20 port 6001");
        assertThat(call.downlinkFilters())
                .containsExactly("udp from any to 192.0.2.10 port 4000", "udp from any to 192.0.2.10 port 4001");
    }

    @Test
    void flowsAreNumberedByTheUesPortsRising() {
        CallDriver call = new CallDriver()
                .ueOffers(UE4, UE_AUDIO, "a=rtcp:3000 IN IP4 192.0.2.11")
                .networkAnswers(NET4, NET_AUDIO);
        assertThat(call.downlinkFilters())
                .containsExactly("udp from any to 192.0.2.11 port 3000", "udp from any to 192.0.2.10 port 4000");
        assertThat(call.rates()).isEqualTo("1.1 4800/4800, 1.2 96000/96000");
    }

    @Test
    void annexCExample1HasTwoFlowsInTheSecondComponent() {
        CallDriver call = new CallDriver()
                .ueOffers(UE4, UE_AUDIO, "m=video 49160 RTP/AVP 31")
                .networkAnswers(NET4, NET_AUDIO, "m=video 6100 RTP/AVP 31");
        assertThat(portsByFlowIdentifier(call, 2)).containsExactly("49160 <2,1>", "49161 <2,2>");
    }

    @Test
    void annexCExample2HasFourFlowsInTheThirdComponent() {
        CallDriver call = new CallDriver()
                .ueOffers(UE4, UE_AUDIO, UE_VIDEO, "m=video 49170/2 RTP/AVP 31")
                .networkAnswers(NET4, NET_AUDIO, NET_VIDEO, "m=video 6200/2 RTP/AVP 31");
        assertThat(portsByFlowIdentifier(call, 3))
                .containsExactly("49170 <3,1>", "49171 <3,2>", "49172 <3,3>", "49173 <3,4>");
    }

    private static Stream<String> portsByFlowIdentifier(CallDriver call, int number) {
        return call.components().stream()
                .filter(component -> component.number() == number)
                .flatMap(component -> component.flows().stream())
                .map(flow ->
                        flow.downlink().gates().get(0).filter().port() + " <" + number + "," + flow.number() + ">");
    }

    @Test
    void rtpComesFirstWhenItsPortTiesWithRtcp() {
        CallDriver call =
                new CallDriver().ueOffers(UE4, UE_AUDIO, "a=rtcp:4000").networkAnswers(NET4, NET_AUDIO);
        assertThat(call.rates()).isEqualTo("1.1 96000/96000, 1.2 4800/4800");
    }

    @Test
    void aPortCountMakesAsManyPairsAsBothSidesHaveEachWithTheWholeRate() {
        CallDriver call = new CallDriver()
                .ueOffers(UE4, "m=video 4000/3 RTP/AVP 96", "b=AS:100")
                .networkAnswers(NET4, "m=video 6000/2 RTP/AVP 96");
        assertThat(call.rates()).isEqualTo("1.1 100000/100000, 1.2 5000/5000, 1.3 100000/100000, 1.4 5000/5000");
        assertThat(call.uplinkFilters()).last().isEqualTo("udp from any to 198.51.100.20 port 6003");
    }

    @Test
    void rtcpMuxMakesOneTwoWayFlowOnlyWhenBothSidesSaySo() {
        CallDriver call = new CallDriver()
                .ueOffers(UE4, UE_AUDIO, "a=rtcp-mux", "a=sendonly")
                .networkAnswers(NET4, NET_AUDIO)
                .confirm();
        assertThat(call.rates()).isEqualTo("1.1 96000/-, 1.2 4800/4800");
        call.networkAnswers(NET4, NET_AUDIO, "a=rtcp-mux");
        assertThat(call.rates()).isEqualTo("1.1 100800/100800");
        assertThat(call.gates()).isEqualTo("1.1 open/open");
    }

    @Test
    void audioThatBecomesFaxLosesItsRtcpFlowAndStaysTheSameComponent() {
        CallDriver call = CallDriver.voice()
                .ueOffers(UE4, "m=image 4000 udptl t38")
                .networkAnswers(NET4, "m=image 6000 udptl t38");
        assertThat(call.rates()).isEqualTo("1.1 64000/64000");
        assertThat(call.component(1).generation()).isZero();
    }

    @Test
    void betweenIpv6EndsTheSourceIsTheSendersPrefix() {
        CallDriver call = new CallDriver().ueOffers(UE6, UE_AUDIO).networkAnswers(NET6, NET_AUDIO);
        assertThat(call.uplinkFilters()).first().isEqualTo("udp from 2001:db8:a:b::/64 to 2001:db8:c:d::20 port 6000");
        assertThat(call.downlinkFilters())
                .first()
                .isEqualTo("udp from 2001:db8:c:d::/64 to 2001:db8:a:b::10 port 4000");
    }

    static Stream<Arguments> theSourceIsAnyBetweenFamiliesOrWhenTheOperatorSaysSo() {
        PolicySettings wildcard = new PolicySettings(
                PolicySettings.DEFAULT.defaultRates(),
                PolicySettings.DEFAULT.classes(),
                PolicySettings.DEFAULT.streamingClass(),
                PolicySettings.EarlyMediaMode.HEADER,
                PolicySettings.Ipv6Source.ANY);
        return Stream.of(
                argumentSet("an IPv4 UE and an IPv6 far end", PolicySettings.DEFAULT, UE4),
                argumentSet("IPv6 at both ends, with ipv6-source=any", wildcard, UE6));
    }

    @ParameterizedTest
    @MethodSource
    void theSourceIsAnyBetweenFamiliesOrWhenTheOperatorSaysSo(PolicySettings settings, String ueAddress) {
        CallDriver call = new CallDriver(settings).ueOffers(ueAddress, UE_AUDIO).networkAnswers(NET6, NET_AUDIO);

        assertThat(call.uplinkFilters()).first().isEqualTo("udp from any to 2001:db8:c:d::20 port 6000");
        assertThat(call.downlinkFilters()).allMatch(filter -> filter.contains("from any"));
    }

    @ParameterizedTest
    @CsvSource({
        "none, none, ue",
        "actpass, none, ue",
        "actpass, passive, ue",
        "active, active, ue",
        "actpass, active, network",
        "passive, none, network"
    })
    void filtersTowardsTheActiveTcpEndAllowAnyPort(String offered, String answered, String active) {
        CallDriver call = new CallDriver()
                .ueOffers(UE4, "m=message 4000 TCP/MSRP *", "a=setup:" + offered)
                .networkAnswers(NET4, "m=message 6000 TCP/MSRP *", "a=setup:" + answered);
        assertThat(call.uplinkFilters())
                .containsExactly(
                        "tcp from any to 198.51.100.20 " + (active.equals("network") ? "any port" : "port 6000"));
        assertThat(call.downlinkFilters())
                .containsExactly("tcp from any to 192.0.2.10 " + (active.equals("ue") ? "any port" : "port 4000"));
    }

    @Test
    void tcpMediaIsAlwaysTwoWay() {
        CallDriver call = new CallDriver()
                .ueOffers(UE4, "m=message 4000 TCP/MSRP *", "a=sendonly")
                .networkAnswers(NET4, "m=message 6000 TCP/MSRP *", "a=recvonly");
        assertThat(call.confirm().gates()).isEqualTo("1.1 open/open");
    }

    @Test
    void aZeroAddressKeepsThePreviousOneAndClosesEveryGateTowardsIt() {
        CallDriver call = CallDriver.voice();
        for (String bandwidth : List.of("b=AS:10", "b=AS:20")) {
            call.networkOffers("c=IN IP4 0.0.0.0", NET_AUDIO, bandwidth).ueAnswers(UE4, UE_AUDIO);
            assertThat(call.uplinkFilters()).isEqualTo(CallDriver.voice().uplinkFilters());
            assertThat(call.gates()).isEqualTo("1.1 closed/open, 1.2 closed/open");
        }
    }

    @Test
    void aZeroAddressWithNoPreviousOneGivesNoFilter() {
        CallDriver call = new CallDriver()
                .ueOffers("c=IN IP6 ::", UE_AUDIO)
                .networkAnswers(NET6, NET_AUDIO)
                .confirm();
        assertThat(call.gates()).isEqualTo("1.1 open/-, 1.2 open/-");
    }

    @Test
    void aBundleOnlyComponentUsesItsGroupsFirstAddressAndPort() {
        CallDriver call = new CallDriver()
                .ueOffers(
                        "a=group:BUNDLE a v",
                        UE_AUDIO,
                        UE4,
                        "a=mid:a",
                        "a=rtcp-mux",
                        NO_VIDEO,
                        "a=mid:v",
                        "a=bundle-only")
                .networkAnswers(NET4, NET_AUDIO, "a=rtcp-mux", NET_VIDEO, "a=rtcp-mux");
        assertThat(call.downlinkFilters()).hasSize(2).containsOnly("udp from any to 192.0.2.10 port 4000");
    }
}
