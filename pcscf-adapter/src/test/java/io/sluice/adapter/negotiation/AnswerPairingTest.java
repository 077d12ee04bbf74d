package io.sluice.adapter.negotiation;

import static io.sluice.adapter.call.CallDriver.NET4;
import static io.sluice.adapter.call.CallDriver.NET_AUDIO;
import static io.sluice.adapter.call.CallDriver.NET_VIDEO;
import static io.sluice.adapter.call.CallDriver.UE4;
import static io.sluice.adapter.call.CallDriver.UE_AUDIO;
import static io.sluice.adapter.call.CallDriver.UE_VIDEO;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.adapter.call.CallDriver;
import io.sluice.session.media.MediaComponent;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AnswerPairingTest {
    /** Each word is a media type and a port. A result is a component's number, the offer's port and the answer's. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        audio:10 video:20          | video:40 audio:30          | 1:10:30 2:20:40
        video:20 audio:10          | audio:30                   | 2:10:30
        video:20 audio:10          | audio:30 video:0           | 2:10:30
        video:20 audio:10 audio:12 | audio:30 audio:32          | 2:10:30 3:12:32
        video:20 audio:10 audio:12 | audio:0 audio:32 video:40  | 1:20:40 3:12:32
        audio:0 video:20 audio:12  | video:40 audio:32          | 2:20:40 3:12:32
        audio:10 video:20          | audio:30 audio:32          | 1:10:30
        audio:10                   | video:40                   | ''
        """)
    void linesOfOneTypePairInOrder(String offer, String answer, String expected) {
        CallDriver call = new CallDriver().ueOffers(UE4, lines(offer)).networkAnswers(NET4, lines(answer));
        assertThat(String.join(
                        " ",
                        call.components().stream().map(AnswerPairingTest::ports).toList()))
                .isEqualTo(expected);
        assertThat(call.explanation().warnings()).singleElement().asString().contains("paired by type");
    }

    @Test
    void theTypeOfARejectedLineDoesNotMatter() {
        CallDriver call = new CallDriver()
                .ueOffers(UE4, lines("audio:10 audio:12"))
                .networkAnswers(NET4, lines("video:0 audio:32"));
        assertThat(call.components()).map(AnswerPairingTest::ports).containsExactly("2:12:32");
        assertThat(call.explanation().warnings()).isEmpty();
    }

    @Test
    void aGroupInASwappedAnswerNamesTheComponentsThatItsLinesAnswer() {
        CallDriver call = new CallDriver()
                .ueOffers(UE4, UE_AUDIO, UE_VIDEO)
                .networkAnswers(NET4, "a=group:SRF v", NET_VIDEO, "a=mid:v", NET_AUDIO);
        assertThat(NegotiationFormat.read(call.session().negotiation()).groups().numbers())
                .containsExactly(List.of(2));
    }

    @Test
    void aReplicaOfTheFirstReleaseSeesTheAnswerPaired() {
        CallDriver call =
                new CallDriver().ueOffers(UE4, lines("video:20 audio:10")).networkAnswers(NET4, lines("audio:30"));
        assertThat(call.dropAdditions().confirm().components())
                .map(AnswerPairingTest::ports)
                .containsExactly("2:10:30");
    }

    private static String lines(String words) {
        return words.replaceAll("(\\w+):(\\d+) ?", "m=$1 $2 udp 0\n");
    }

    private static String ports(MediaComponent component) {
        return component.number() + ":"
                + component.flows().get(0).downlink().gates().get(0).filter().port() + ":"
                + component.flows().get(0).uplink().gates().get(0).filter().port();
    }
}
