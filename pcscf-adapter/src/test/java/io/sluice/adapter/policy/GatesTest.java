package io.sluice.adapter.policy;

import static io.sluice.adapter.call.CallDriver.NET4;
import static io.sluice.adapter.call.CallDriver.NET_AUDIO;
import static io.sluice.adapter.call.CallDriver.NET_VIDEO;
import static io.sluice.adapter.call.CallDriver.UE4;
import static io.sluice.adapter.call.CallDriver.UE_AUDIO;
import static io.sluice.adapter.call.CallDriver.UE_VIDEO;
import static io.sluice.adapter.call.CallDriver.sdp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import io.sluice.adapter.call.CallDriver;
import io.sluice.adapter.call.PcscfRequest;
import io.sluice.adapter.negotiation.Party;
import io.sluice.adapter.negotiation.SessionSide;
import io.sluice.go.Direction;
import io.sluice.go.QosClass;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class GatesTest {
    private static final String ALL_OPEN = "1.1 open/open, 1.2 open/open";
    private static final String ALL_CLOSED = "1.1 closed/closed, 1.2 closed/closed";

    private static CallDriver ringing(PolicySettings settings) {
        return new CallDriver(settings).ueOffers(UE4, UE_AUDIO).networkAnswers(NET4, NET_AUDIO);
    }

    private static CallDriver ringingWithVideo() {
        return new CallDriver().ueOffers(UE4, UE_AUDIO, UE_VIDEO).networkAnswers(NET4, NET_AUDIO, NET_VIDEO);
    }

    private static PolicySettings earlyMedia(PolicySettings.EarlyMediaMode mode) {
        return new PolicySettings(
                PolicySettings.DEFAULT.defaultRates(),
                PolicySettings.DEFAULT.classes(),
                PolicySettings.DEFAULT.streamingClass(),
                mode,
                PolicySettings.Ipv6Source.PREFIX);
    }

    @Test
    void gatesOpenOnConfirmationAndCloseOnRelease() {
        CallDriver call = ringing(PolicySettings.DEFAULT);
        assertThat(call.gates()).isEqualTo(ALL_CLOSED);
        assertThat(call.confirm().gates()).isEqualTo(ALL_OPEN);
        assertThat(call.release().gates()).isEqualTo(ALL_CLOSED);
    }

    @Test
    void holdAndResumeChangeGatesOnlyAndLeaveRtcpOpen() {
        CallDriver call =
                CallDriver.voice().ueOffers(UE4, UE_AUDIO, "a=sendonly").networkAnswers(NET4, NET_AUDIO, "a=recvonly");
        assertThat(call.gates()).isEqualTo("1.1 open/closed, 1.2 open/open");
        call.networkOffers(NET4, NET_AUDIO, "a=inactive").ueAnswers(UE4, UE_AUDIO, "a=inactive");
        assertThat(call.gates()).isEqualTo("1.1 closed/closed, 1.2 open/open");
        assertThat(call.rates()).isEqualTo(CallDriver.voice().rates());
        assertThat(call.classes()).containsExactly(QosClass.A);
        call.ueOffers(UE4, UE_AUDIO).networkAnswers(NET4, NET_AUDIO);
        assertThat(call.components()).isEqualTo(CallDriver.voice().components());
    }

    @Test
    void authorizedDirectionsAreAllThatHaveBeenCurrent() {
        CallDriver call = new CallDriver()
                .ueOffers(UE4, UE_AUDIO, "a=sendonly")
                .networkAnswers(NET4, NET_AUDIO)
                .confirm();
        assertThat(call.gates()).startsWith("1.1 open/-");
        assertThat(call.ueOffers(UE4, UE_AUDIO, "a=inactive")
                        .networkAnswers(NET4, NET_AUDIO)
                        .gates())
                .startsWith("1.1 closed/-");
        assertThat(call.ueOffers(UE4, UE_AUDIO, "a=recvonly")
                        .networkAnswers(NET4, NET_AUDIO)
                        .gates())
                .startsWith("1.1 closed/open");
        assertThat(call.classes()).containsExactly(QosClass.A);
    }

    @Test
    void aComponentThatStartsInactiveIsAuthorizedBothWays() {
        CallDriver call = new CallDriver()
                .ueOffers(UE4, UE_AUDIO, "a=inactive")
                .networkAnswers(NET4, NET_AUDIO, "a=inactive")
                .confirm();
        assertThat(call.gates()).isEqualTo("1.1 closed/closed, 1.2 open/open");
        assertThat(call.classes()).containsExactly(QosClass.A);
    }

    @ParameterizedTest
    @CsvSource({
        "sendonly, closed/open, open/closed",
        "recvonly, open/closed, closed/open",
        "'SendRecv , gated', open/open, open/open"
    })
    void earlyMediaSendonlyIsCalleeToCallerAndOpensRtcpBothWays(String header, String calling, String called) {
        assertThat(ringing(PolicySettings.DEFAULT).earlyMedia(header).gates())
                .isEqualTo("1.1 " + calling + ", 1.2 open/open");
        CallDriver terminating = new CallDriver().networkOffers(NET4, NET_AUDIO).ueAnswers(UE4, UE_AUDIO);
        assertThat(terminating.earlyMedia(header).gates()).isEqualTo("1.1 " + called + ", 1.2 open/open");
    }

    @Test
    void theSideGivenOutranksWhoMadeTheFirstOffer() {
        CallDriver call = new CallDriver()
                .send(new PcscfRequest.Offer(
                        Party.NETWORK, sdp(NET4, NET_AUDIO), null, null, null, SessionSide.ORIGINATING, null));
        assertThat(call.ueAnswers(UE4, UE_AUDIO).earlyMedia("sendonly").gates()).startsWith("1.1 closed/open");
    }

    @Test
    void anEarlyMediaListRunsOverTheMediaLines() {
        assertThat(ringingWithVideo().earlyMedia("sendrecv,inactive,sendrecv").gates())
                .isEqualTo(ALL_OPEN + ", 2.1 closed/closed, 2.2 closed/closed");
    }

    @Test
    void theLastValueOfAnEarlyMediaListRepeats() {
        assertThat(ringingWithVideo().earlyMedia("sendonly").gates()).endsWith("2.1 closed/open, 2.2 open/open");
    }

    @Test
    void theLastEarlyMediaValueHoldsUntilAnotherIsGiven() {
        CallDriver call = ringing(PolicySettings.DEFAULT)
                .earlyMedia("sendrecv")
                .earlyMedia("supported")
                .networkAnswers(NET4, NET_AUDIO, "b=AS:9");
        assertThat(call.gates()).isEqualTo(ALL_OPEN);
        assertThat(call.earlyMedia("inactive").gates()).isEqualTo(ALL_CLOSED);
        assertThat(call.confirm().earlyMedia("inactive").gates()).isEqualTo(ALL_OPEN);
    }

    static Stream<Arguments> theOperatorCanOpenOrCloseEarlyMediaWhateverTheHeaderSays() {
        return Stream.of(
                argumentSet("open", PolicySettings.EarlyMediaMode.OPEN, "inactive", ALL_OPEN),
                argumentSet("closed", PolicySettings.EarlyMediaMode.CLOSED, "sendrecv", ALL_CLOSED));
    }

    @ParameterizedTest
    @MethodSource
    void theOperatorCanOpenOrCloseEarlyMediaWhateverTheHeaderSays(
            PolicySettings.EarlyMediaMode mode, String header, String gates) {
        assertThat(ringing(earlyMedia(mode)).earlyMedia(header).gates()).isEqualTo(gates);
    }

    @Test
    void whereForksShareAFilterTheStrictestValueGivenHolds() {
        CallDriver call = new CallDriver()
                .ueOffers(UE4, UE_AUDIO)
                .in("a")
                .networkAnswers(NET4, NET_AUDIO)
                .earlyMedia("sendrecv");
        call.in("b").networkAnswers("c=IN IP4 198.51.100.21", NET_AUDIO);
        assertThat(call.gates()).isEqualTo("1.1 open+closed/open, 1.2 open+closed/open");
        assertThat(call.earlyMedia("recvonly").gates()).isEqualTo("1.1 open+open/closed, 1.2 open+open/open");
        assertThat(call.earlyMedia("inactive").gates()).isEqualTo("1.1 open+closed/closed, 1.2 open+closed/closed");
        assertThat(call.endDialog().gates()).isEqualTo(ALL_OPEN);
    }

    @Test
    void anOverrideClosesRtcpTooAndLiftingClearsTheScopeNamed() {
        CallDriver call = ringingWithVideo().confirm().override(true, 2, Direction.UPLINK);
        assertThat(call.gates()).isEqualTo(ALL_OPEN + ", 2.1 closed/open, 2.2 closed/open");
        call.override(true, null, null).override(false, 1, null);
        assertThat(call.gates()).isEqualTo(ALL_OPEN + ", 2.1 closed/closed, 2.2 closed/closed");
        assertThat(call.override(false, null, Direction.DOWNLINK).gates()).endsWith("2.2 closed/open");
        assertThat(call.override(false, null, null).gates()).doesNotContain("closed");
    }

    @Test
    void anOverrideOutlastsReOffersAndCoversComponentsAddedLater() {
        CallDriver call = CallDriver.voice()
                .override(true, null, null)
                .ueOffers(UE4, UE_AUDIO, UE_VIDEO)
                .networkAnswers(NET4, NET_AUDIO, NET_VIDEO);
        assertThat(call.gates()).contains("2.2").doesNotContain("open");
    }

    @ParameterizedTest
    @CsvSource({
        "a=ice-ufrag:b, a=ice-ufrag:a, open/open",
        "a=fingerprint:sha-256 AB, a=fingerprint:sha-256 CD, open/open",
        "a=ice-ufrag:b, a=tool:plain, -/open"
    })
    void oneWayMediaWithIceOrDtlsAtBothEndsHasItsGateBothWays(String door, String phone, String gates) {
        CallDriver received = new CallDriver()
                .networkOffers(NET4, door, NET_VIDEO, "a=sendonly")
                .ueAnswers(UE4, phone, UE_VIDEO, "a=recvonly");
        CallDriver sent = new CallDriver()
                .ueOffers(UE4, UE_VIDEO, door, "a=sendonly")
                .networkAnswers(NET4, NET_VIDEO, phone, "a=recvonly");

        assertThat(received.confirm().gates()).startsWith("1.1 " + gates);
        assertThat(sent.confirm().gates()).startsWith("1.1 " + gates.replace("-/open", "open/-"));
    }

    @Test
    void withEarlyMediaDownlinkAnAnnouncementNeedsNoHeaderAndAHeaderStillCounts() {
        PolicySettings usual = PolicySettings.DEFAULT;
        CallDriver call = new CallDriver(new PolicySettings(
                usual.defaultRates(),
                usual.classes(),
                usual.streamingClass(),
                PolicySettings.EarlyMediaMode.DOWNLINK,
                usual.ipv6Source()));

        assertThat(call.ueOffers(UE4, UE_AUDIO).networkAnswers(NET4, NET_AUDIO).gates())
                .isEqualTo("1.1 closed/open, 1.2 open/open");
        assertThat(call.earlyMedia("inactive").gates()).isEqualTo("1.1 closed/closed, 1.2 closed/closed");
    }
}
