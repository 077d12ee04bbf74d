package io.sluice.adapter.call;

import static io.sluice.adapter.call.CallDriver.NET4;
import static io.sluice.adapter.call.CallDriver.NET_AUDIO;
import static io.sluice.adapter.call.CallDriver.NET_VIDEO;
import static io.sluice.adapter.call.CallDriver.NO_VIDEO;
import static io.sluice.adapter.call.CallDriver.UE4;
import static io.sluice.adapter.call.CallDriver.UE_AUDIO;
import static io.sluice.adapter.call.CallDriver.UE_VIDEO;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.adapter.negotiation.SessionSide;
import io.sluice.adapter.policy.Network;
import io.sluice.adapter.policy.PolicySettings;
import io.sluice.adapter.sdp.IpAddresses;
import io.sluice.go.Prefix;
import io.sluice.session.Booking;
import io.sluice.session.Load;
import io.sluice.session.Share;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a call books. Audio with no bandwidth is 96 kbit/s, and RTCP adds 5% to each rate. */
class AdmissionRulesTest {

    private static final String VOICE = "100800/100800";
    private static final String VOICE_AND_VIDEO = "1176000/1176000";

    private final CallDriver call = new CallDriver(
                    PolicySettings.DEFAULT,
                    new Network(
                            "lan",
                            List.of(new Prefix(IpAddresses.parse("192.0.2.0"), 24)),
                            false,
                            Share.NONE,
                            null,
                            true))
            .ueAt("192.0.2.10");

    @Test
    void anOfferBooksItsMirrorImageAndTheBookingFollowsTheAnswer() {
        assertThat(link(call.ueOffers(UE4, UE_AUDIO, UE_VIDEO))).isEqualTo(VOICE_AND_VIDEO);
        assertThat(link(call.networkAnswers(NET4, NET_AUDIO, NO_VIDEO))).isEqualTo(VOICE);
        assertThat(Booking.of(call.release().session()).isGivenBack()).isTrue();
    }

    @Test
    void aOneWayOfferBooksOnlyRtcpTheOtherWay() {
        assertThat(link(call.ueOffers(UE4, UE_VIDEO, "b=AS:1000", "a=sendonly")))
                .isEqualTo("1050000/50000");
    }

    @Test
    void aCodecThatNeedsMoreThanItsBandwidthBooksItsNeed() {
        call.ueOffers(UE4, UE_AUDIO, "b=AS:64").networkAnswers(NET4, NET_AUDIO, "b=AS:64");

        assertThat(link(call)).isEqualTo("83200/83200");
        assertThat(call.rates()).isEqualTo("1.1 64000/64000, 1.2 3200/3200");
    }

    @Test
    void aCodecThatAdaptsToItsBandwidthBooksThat() {
        assertThat(link(call.ueOffers(UE4, "m=audio 4000 RTP/AVP 96", "b=AS:42", "a=rtpmap:96 EVS/16000")))
                .isEqualTo("44100/44100");
    }

    @Test
    void aRollbackGivesBackWhatItsOfferAddedAndNeverNeedsMore() {
        assertThat(link(voice().ueOffers(UE4, UE_AUDIO, UE_VIDEO))).isEqualTo(VOICE_AND_VIDEO);
        assertThat(link(call.rollback())).isEqualTo(VOICE);

        call.ueOffers(UE4, UE_AUDIO, UE_VIDEO).networkAnswers(NET4, NET_AUDIO, NET_VIDEO);
        call.ueOffers(UE4, UE_AUDIO, NO_VIDEO).networkAnswersProvisionally(NET4, NET_AUDIO, NO_VIDEO);
        assertThat(link(call)).as("while a rollback could bring the video back").isEqualTo(VOICE_AND_VIDEO);
        assertThat(link(call.confirm())).isEqualTo(VOICE);
    }

    @Test
    void forksBookTheMostOfAnyUntilOneWins() {
        call.ueOffers(UE4, UE_AUDIO, UE_VIDEO).in("a").networkAnswers(NET4, NET_AUDIO, NO_VIDEO);

        assertThat(link(call.in("b").networkAnswers(NET4, NET_AUDIO, NET_VIDEO)))
                .isEqualTo(VOICE_AND_VIDEO);
        assertThat(link(call.in("a").confirm())).isEqualTo(VOICE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"a=sendonly", "a=inactive", "c=IN IP4 0.0.0.0"})
    void holdKeepsItsBookingWhateverBandwidthItStatesAndResumingAsksForNothing(String hold) {
        voice().ueOffers(UE4, UE_VIDEO.replace("video", "audio"), hold, "b=AS:0")
                .networkAnswers(NET4, NET_AUDIO, "b=AS:0");

        assertThat(link(call)).isEqualTo(VOICE);
        assertThat(link(call.ueOffers(UE4, UE_AUDIO, "b=AS:500"))).isEqualTo(VOICE);
    }

    @Test
    void anOfferThatRepeatsItselfAsksForNothingThoughItsAnswerGaveLess() {
        String[] wide = {UE4, "m=audio 4000 RTP/AVP 10 0"};
        call.ueOffers(wide).networkAnswers(NET4, NET_AUDIO).confirm();

        assertThat(link(call.ueOffers(wide))).isEqualTo(VOICE);
        assertThat(link(call.ueOffers(UE4, UE_AUDIO, "b=AS:2000"))).isEqualTo("2100000/2100000");
    }

    @Test
    void mediaWithinTheNetworkCountsOnlyAgainstTheUe() {
        assertThat(link(call.ueOffers(UE4, UE_AUDIO)))
                .as("before the far end is known")
                .isEqualTo(VOICE);
        assertThat(link(call.networkAnswers("c=IN IP4 192.0.2.11", NET_AUDIO).confirm()))
                .isEqualTo("0/0");
        assertThat(link(call.ueOffers(UE4, UE_AUDIO, UE_VIDEO))).isEqualTo("0/0");
        assertThat(Booking.of(call.session()).share().ue()).isEqualTo(new Load(1, 1_176_000, 1_176_000));
        assertThat(link(call.rollback().networkOffers(NET4, NET_AUDIO)))
                .as("on a transfer out of the network")
                .isEqualTo(VOICE);
    }

    @Test
    void anAnswerIsCutToTheRoomLargestFlowsFirstAndGetsTheRestWhenThereIsRoomAgain() {
        String[] greedy = {NET4, NET_AUDIO, NET_VIDEO, "b=AS:4000", "b=RS:0", "b=RR:0"};
        call.ueOffers(UE4, UE_AUDIO, UE_VIDEO, "b=AS:300")
                .withRoom(500_800L)
                .networkAnswers(greedy)
                .withRoom(null)
                .confirm();

        assertThat(call.rates()).isEqualTo("1.1 96000/96000, 1.2 4800/4800, 2.1 400000/300000, 2.2 0/0");
        assertThat(call.explanation().text()).contains("rate 400000 bit/s: less than the SDP asks for");
        assertThat(link(call.networkOffers(greedy))).isEqualTo("500800/400800");
        assertThat(call.ueAnswers(UE4, UE_AUDIO, UE_VIDEO, "b=AS:300").rates()).contains("2.1 4000000/300000");
    }

    @Test
    void anInviteWithoutSdpBooksADefaultAudioCallUntilItsOffer() {
        call.send(new PcscfRequest.Invite(
                SessionSide.ORIGINATING, null, null, IpAddresses.parse("192.0.2.10"), PcscfRequest.CallDetails.NONE));

        assertThat(link(call)).isEqualTo(VOICE);
        assertThat(link(call.in("a").networkOffers(NET4, "m=audio 6000 RTP/AVP 18", "b=AS:30")))
                .isEqualTo("31500/31500");
    }

    @Test
    void aUeThatLeavesTheNetworkGivesItsBookingBack() {
        voice().ueAt("203.0.113.1").ueOffers("c=IN IP4 203.0.113.1", UE_AUDIO);

        assertThat(Booking.of(call.session()).isGivenBack()).isTrue();
    }

    private CallDriver voice() {
        return call.ueOffers(UE4, UE_AUDIO).networkAnswers(NET4, NET_AUDIO).confirm();
    }

    private static String link(CallDriver call) {
        Load link = Booking.of(call.session()).share().link();
        return link.uplink() + "/" + link.downlink();
    }
}
