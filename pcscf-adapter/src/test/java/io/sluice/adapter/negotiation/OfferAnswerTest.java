package io.sluice.adapter.negotiation;

import static io.sluice.adapter.call.CallDriver.NET4;
import static io.sluice.adapter.call.CallDriver.NET_AUDIO;
import static io.sluice.adapter.call.CallDriver.NET_VIDEO;
import static io.sluice.adapter.call.CallDriver.NOW;
import static io.sluice.adapter.call.CallDriver.NO_VIDEO;
import static io.sluice.adapter.call.CallDriver.UE4;
import static io.sluice.adapter.call.CallDriver.UE6;
import static io.sluice.adapter.call.CallDriver.UE_AUDIO;
import static io.sluice.adapter.call.CallDriver.UE_VIDEO;
import static io.sluice.adapter.call.CallDriver.sdp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import io.sluice.adapter.call.CallDriver;
import io.sluice.adapter.call.PcscfRequest;
import io.sluice.adapter.policy.PolicySettings;
import io.sluice.adapter.policy.SessionPolicy;
import io.sluice.go.Direction;
import io.sluice.go.Octets;
import io.sluice.store.format.StoredSession;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class OfferAnswerTest {
    private static String origin(int version) {
        return "o=far end 42 " + version + " IN IP4 198.51.100.1";
    }

    @Test
    void anOfferChangesNothingUntilItIsAnsweredAndReplacesItsSidesEarlierOne() {
        CallDriver call = CallDriver.voice().ueOffers(UE4, UE_AUDIO, "b=AS:10").ueOffers(UE4, UE_AUDIO, "b=AS:20");
        assertThat(call.components()).isEqualTo(CallDriver.voice().components());
        assertThat(call.networkAnswers(NET4, NET_AUDIO).rates()).startsWith("1.1 20000/20000");
    }

    @Test
    void anOfferThatCrossesTheOtherSidesIsGlare() {
        CallDriver call = CallDriver.voice().ueOffers(UE4, UE_AUDIO, "a=sendonly");
        assertThatThrownBy(() -> call.networkOffers(NET4, NET_AUDIO)).hasMessageContaining("glare");
        call.send(new PcscfRequest.Rollback(null, Party.NETWORK));
        assertThatThrownBy(() -> call.networkOffers(NET4, NET_AUDIO)).hasMessageContaining("glare");
        call.send(new PcscfRequest.Rollback(null, Party.UE))
                .networkOffers(NET4, NET_AUDIO, "a=sendonly")
                .ueAnswers(UE4, UE_AUDIO);
        assertThat(call.gates()).startsWith("1.1 closed/open");
    }

    @Test
    void anOfferWhose2xxHadNoAnswerIsNoGlareAndLeftTheMediaAlone() {
        CallDriver call = CallDriver.voice()
                .exchange("refresh")
                .ueOffers(UE4, UE_AUDIO, "a=inactive")
                .confirm();
        assertThat(call.gates()).startsWith("1.1 open/open");

        call.exchange("hold").networkOffers(NET4, NET_AUDIO, "a=sendonly").ueAnswers(UE4, UE_AUDIO);
        assertThat(call.gates()).startsWith("1.1 closed/open");
    }

    @Test
    void anOfferOfWhichNothingMoreIsHeardIsGlareForThreeMinutes() {
        CallDriver call =
                CallDriver.voice().ueOffers(UE4, UE_AUDIO, "a=inactive").after(Duration.ofSeconds(179));
        assertThatThrownBy(() -> call.networkOffers(NET4, NET_AUDIO)).hasMessageContaining("glare");

        call.after(Duration.ofSeconds(1))
                .networkOffers(NET4, NET_AUDIO, "a=sendonly")
                .ueAnswers(UE4, UE_AUDIO);
        assertThat(call.gates()).startsWith("1.1 closed/open");
    }

    @Test
    void theOffererCannotAnswer() {
        assertThatThrownBy(() -> new CallDriver().ueOffers(UE4, UE_AUDIO).ueAnswers(UE4, UE_AUDIO))
                .hasMessageContaining("made the offer");
    }

    @Test
    void theOffererCannotReplaceTheAnswer() {
        assertThatThrownBy(() -> CallDriver.voice().ueAnswers(UE4, UE_AUDIO)).hasMessageContaining("made the offer");
    }

    @Test
    void repeatedRequestsChangeNothingAndBlockNobody() {
        CallDriver call =
                CallDriver.voice().networkAnswers(NET4, NET_AUDIO).confirm().ueOffers(UE4, UE_AUDIO);
        assertThat(call.session().media())
                .isEqualTo(CallDriver.voice().session().media());
        assertThat(call.networkOffers(NET4, NET_AUDIO, "b=AS:5")
                        .ueAnswers(UE4, UE_AUDIO)
                        .rates())
                .startsWith("1.1 5000/5000");
    }

    @Test
    void aDifferentAnswerReplacesTheEarlierOne() {
        CallDriver call = new CallDriver()
                .ueOffers(UE4, UE_AUDIO)
                .networkAnswers(origin(1), NET4, NET_AUDIO)
                .networkAnswers(origin(1), NET4, "m=audio 7000 RTP/AVP 0");
        assertThat(call.uplinkFilters()).allMatch(filter -> filter.contains("port 700"));
    }

    @Test
    void aFinalResponseThatRepeatsAnAnswerFromBeforeAnUpdateIsIgnored() {
        CallDriver call =
                new CallDriver().ueOffers(UE4, UE_AUDIO).networkAnswers(origin(1), NET4, NET_AUDIO, "b=AS:10");
        call.ueOffers(UE4, UE_AUDIO, "b=AS:20").networkAnswers(origin(2), NET4, NET_AUDIO, "b=AS:20");
        assertThat(call.networkAnswers(origin(1), NET4, NET_AUDIO, "b=AS:10").rates())
                .startsWith("1.1 20000/");
        call.networkOffers(origin(3), NET4, NET_AUDIO, "b=AS:30").ueAnswers(UE4, UE_AUDIO);
        call.networkAnswers(origin(1), NET4, NET_AUDIO, "b=AS:10")
                .networkAnswers(origin(3), NET4, NET_AUDIO, "b=AS:30");
        assertThat(call.rates()).startsWith("1.1 30000/");
        assertThat(call.ueOffers(UE4, UE_AUDIO)
                        .networkAnswers(origin(1), NET4, NET_AUDIO, "b=AS:10")
                        .rates())
                .startsWith("1.1 10000/");
    }

    @Test
    void rollbackRestoresTheExchangeBeforeAProvisionalAnswer() {
        CallDriver call = CallDriver.voice()
                .ueOffers(UE4, UE_AUDIO, UE_VIDEO)
                .networkAnswersProvisionally(NET4, NET_AUDIO, NET_VIDEO);
        call.networkAnswersProvisionally(NET4, "m=audio 0 RTP/AVP 0", NET_VIDEO);
        assertThat(call.rates()).startsWith("2.1");
        assertThat(call.rollback().rollback().components())
                .isEqualTo(CallDriver.voice().components());
    }

    static Stream<Arguments> aConfirmOrAFinalAnswerCommitsAProvisionalOne() {
        return Stream.of(
                argumentSet("confirm", (UnaryOperator<CallDriver>) CallDriver::confirm),
                argumentSet("a final answer", (UnaryOperator<CallDriver>)
                        call -> call.networkAnswers(NET4, NET_AUDIO, NET_VIDEO)));
    }

    @ParameterizedTest
    @MethodSource
    void aConfirmOrAFinalAnswerCommitsAProvisionalOne(UnaryOperator<CallDriver> commit) {
        CallDriver call = CallDriver.voice()
                .ueOffers(UE4, UE_AUDIO, UE_VIDEO)
                .networkAnswersProvisionally(NET4, NET_AUDIO, NET_VIDEO);

        assertThat(commit.apply(call).rollback().components()).hasSize(2);
    }

    @Test
    void aRejectedUpdateLeavesTheProvisionalAnswerInForce() {
        CallDriver call = CallDriver.voice()
                .ueOffers(UE4, UE_AUDIO, UE_VIDEO)
                .networkAnswersProvisionally(NET4, NET_AUDIO, NET_VIDEO);
        assertThat(call.ueOffers(UE4, UE_AUDIO, NO_VIDEO).rollback().components())
                .hasSize(2);
        assertThat(call.rollback().components()).hasSize(1);
    }

    @Test
    void aRolledBackFirstOfferLeavesNothingToAnswer() {
        CallDriver call = new CallDriver().ueOffers(UE4, UE_AUDIO).rollback();
        assertThatThrownBy(() -> call.networkAnswers(NET4, NET_AUDIO)).hasMessageContaining("no offer");
        assertThat(call.networkOffers(NET4, NET_AUDIO).ueAnswers(UE4, UE_AUDIO).components())
                .hasSize(1);
    }

    @Test
    void aReusedNumberIsANewComponent() {
        CallDriver call = new CallDriver()
                .ueOffers(UE4, UE_AUDIO, UE_VIDEO)
                .networkAnswers(NET4, NET_AUDIO, NET_VIDEO)
                .confirm();
        assertThat(call.ueOffers(UE4, UE_AUDIO, NO_VIDEO)
                        .networkAnswers(NET4, NET_AUDIO, NET_VIDEO)
                        .component(2))
                .isNull();
        call.ueOffers(UE4, UE_AUDIO, UE_VIDEO, "a=sendonly").networkAnswers(NET4, NET_AUDIO, NET_VIDEO);
        assertThat(call.gates()).contains("2.1 open/-");
        assertThat(call.components())
                .extracting(component -> component.generation())
                .containsExactly(0, 1);
    }

    @Test
    void fewerMediaLinesRemoveTheMissingOnesWithAWarning() {
        CallDriver call = new CallDriver().ueOffers(UE4, UE_AUDIO, UE_VIDEO).networkAnswers(NET4, NET_AUDIO);
        assertThat(call.explanation().warnings()).singleElement().asString().contains("the answer has 1 of 2 m= lines");
        call.networkAnswers(NET4, NET_AUDIO, NET_VIDEO).ueOffers(UE4, UE_AUDIO).networkAnswers(NET4, NET_AUDIO);
        assertThat(call.components()).hasSize(1);
        assertThat(call.explanation().warnings()).singleElement().asString().contains("the offer has 1 of 2 m= lines");
    }

    @Test
    void anAnswerWithMoreMediaLinesThanItsOfferIsRefused() {
        assertThatThrownBy(() -> CallDriver.voice().networkAnswers(NET4, NET_AUDIO, NET_VIDEO))
                .hasMessage("line 4: the answer has 2 m= lines, but its offer has 1");
    }

    @Test
    void groupsComeFromTheFieldElseTheNetworksSdpAndNeverFromTheUe() {
        CallDriver call = new CallDriver().ueOffers(UE4, "a=group:SRF a v", UE_AUDIO, "a=mid:a", UE_VIDEO, "a=mid:v");
        assertThat(call.session().media().groups()).isEmpty();
        String[] grouped = {NET4, "a=group:SRF a", "a=group:srf v", NET_AUDIO, "a=mid:a", NET_VIDEO, "a=mid:v"};
        call.networkAnswers(grouped).networkOffers(NET4, NET_AUDIO, NET_VIDEO);
        assertThat(call.session().media().groups()).containsExactly(List.of(1), List.of(2));
        call.send(new PcscfRequest.Answer(
                Party.UE,
                sdp(UE4, UE_AUDIO, UE_VIDEO),
                null,
                null,
                List.of(List.of(1, 2)),
                EarlyMedia.NOT_GIVEN,
                false,
                null,
                null));
        assertThat(call.networkOffers(grouped).session().media().groups()).containsExactly(List.of(1, 2));
    }

    @Test
    void anOfferOnAReleasedSessionStartsANewOneWithANewToken() {
        CallDriver call = CallDriver.voice().release();
        var old = call.session().identity().token();
        assertThatThrownBy(() -> call.in("a").ueOffers(UE4, UE_AUDIO)).hasMessageContaining("released");
        assertThat(call.in(null).ueOffers(UE4, UE_AUDIO).session().identity().token())
                .isNotEqualTo(old);
        assertThat(call.components()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "a 7 1 IN IP6 2001:db8::1, 7000",
        "a 7 1 IN IP6 2001:DB8:0::1, 7000",
        "b 7 1 IN IP6 2001:db8::1, 6000",
        "a 8 1 IN IP6 2001:db8::1, 6000",
        "a 7 1 IN IP6 2001:db8::2, 6000"
    })
    void aLowerVersionIsOutOfDateOnlyWithTheSameUserSessionAndAddress(String origin, int port) {
        CallDriver call = new CallDriver()
                .ueOffers(UE4, UE_AUDIO)
                .networkAnswers("o=a 7 2 IN IP6 2001:db8::1", NET4, "m=audio 7000 RTP/AVP 0")
                .networkAnswers("o=" + origin, NET4, NET_AUDIO);
        assertThat(call.uplinkFilters().get(0)).endsWith("port " + port);
    }

    @Test
    void aThousandReOffersDoNotGrowTheRecord() {
        CallDriver call = CallDriver.voice();
        int[] sizes = new int[1000];
        for (int i = 0; i < sizes.length; i++) {
            call.ueOffers(UE4, "m=audio " + (2000 + 2 * i) + " RTP/AVP 0")
                    .networkAnswers(origin(1000 + i), NET4, NET_AUDIO);
            sizes[i] = new StoredSession(1, NOW, call.session()).encode().length;
        }
        assertThat(sizes[999]).isEqualTo(sizes[20]).isLessThan(700);
    }

    @Test
    void theFirstStoredFormatStaysReadable() {
        CallDriver call = new CallDriver()
                .ueOffers(
                        origin(1),
                        UE6,
                        "b=RS:600",
                        UE_AUDIO,
                        "b=TIAS:9000",
                        "a=maxprate:12.5",
                        "a=rtcp:5000 IN IP6 2001:db8::5");
        call.in("lost")
                .endDialog()
                .in("a")
                .networkAnswers(NET4, "a=group:SRF x", NET_AUDIO, "a=mid:x", "b=AS:41")
                .earlyMedia("sendonly");
        call.ueOffers(UE6, UE_AUDIO)
                .networkAnswersProvisionally("c=IN IP4 0.0.0.0", NET_AUDIO, "a=sendonly")
                .override(true, 2, Direction.UPLINK);
        Octets released = Octets.ofHex(
                "0101010101fe0c01010403d804010501a01f010201031020010db8000a000b000000000000001001088827011020010d"
                        + "b8000000000000000000000005020602a8460705a0f8fa05000101610001010000010301a01f010201021020010db800"
                        + "0a000b00000000000000100000000000010301f02e01020102040000000000010407000001010100030100000104c633"
                        + "64140104c6336414010101fe0c01010403d804010501a01f010201031020010db8000a000b0000000000000010010888"
                        + "27011020010db8000000000000000000000005020602a8460705a0f8fa05000000010401f02e0102010204c633641400"
                        + "010601290101010001010003010000000001020001046c6f737400010101000001020000");
        Negotiation stored = NegotiationFormat.read(released);
        assertThat(NegotiationFormat.write(stored).hex()).startsWith(released.hex());
        assertThat(FirstRelease.withoutAdditions(call.session().negotiation())).isEqualTo(released);
        assertThat(SessionPolicy.of(stored, PolicySettings.DEFAULT).components())
                .isEqualTo(call.components());
    }
}
