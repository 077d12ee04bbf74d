package io.sluice.adapter.negotiation;

import static io.sluice.adapter.call.CallDriver.NET4;
import static io.sluice.adapter.call.CallDriver.NET_AUDIO;
import static io.sluice.adapter.call.CallDriver.UE4;
import static io.sluice.adapter.call.CallDriver.UE_AUDIO;
import static io.sluice.adapter.call.CallDriver.UE_VIDEO;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.adapter.call.CallDriver;
import io.sluice.adapter.call.PcscfRequest;
import io.sluice.go.Octets;
import org.junit.jupiter.api.Test;

/** Calls that the first release began. The bytes are what its code wrote, and are never rewritten. */
class FirstReleaseSessionsTest {
    /** The UE has offered MSRP on port 2855, and the network has answered with 7394. */
    private static final String CHAT =
            "01010001000001010000010307a7160103010204c000020a0000000000010307e2390103010204c6"
                    + "336414000000000101000300000000000000010000000000000000";
    /** {@link CallDriver#voice}. */
    private static final String VOICE =
            "01010001000001010000010301a01f0102010204c000020a0000000000010301f02e0102010204c6"
                    + "336414000000000101000301000000000000010000000000000000";
    /** An offer of video and audio, whose video is paired with an answer of audio alone. */
    private static final String MISPAIRED =
            "0101000100000101000002030284200102010204c000020a00000401a01f0102010204c000020a00"
                    + "00000000010301f02e0102010204c6336414000000000101000301000000000000010000000000000000";
    /** Dialog b rings. Its 183 had version 1 and port 7000, and the callee's UPDATE version 2, port 6000 and a=ptime. */
    private static final String UPDATED =
            "0101010101350200010401a01f0102010304c000020a00000001016200010201390200010401f02e"
                    + "0102010304c633641400000001350200010401a01f0102010304c000020a000000010101000301000000000000000000000000000000";

    @Test
    void aChatKeepsItsRolesThroughARefreshFromTheOtherEnd() {
        CallDriver call = resume(CHAT)
                .networkOffers(NET4, "m=message 7394 TCP/MSRP *")
                .ueAnswers(UE4, "m=message 2855 TCP/MSRP *");
        assertThat(call.uplinkFilters()).singleElement().asString().endsWith("198.51.100.20 port 7394");
    }

    @Test
    void aCallKeepsItsMediaThroughAnIceRestart() {
        CallDriver call = resume(VOICE)
                .exchange("2")
                .ueOffers("c=IN IP4 0.0.0.0", "m=audio 9 RTP/AVP 0", "a=ice-ufrag:abcd")
                .networkAnswers(NET4, NET_AUDIO);
        assertThat(call.components()).isEqualTo(CallDriver.voice().components());
    }

    @Test
    void linesThatWerePairedByPositionStaySoUntilTheNextAnswer() {
        CallDriver call = resume(MISPAIRED);
        assertThat(call.gates()).isEqualTo("1.1 open/open, 1.2 open/open");
        assertThat(call.ueOffers(UE4, UE_VIDEO, UE_AUDIO)
                        .networkAnswers(NET4, NET_AUDIO)
                        .gates())
                .isEqualTo("2.1 open/open, 2.2 open/open");
    }

    @Test
    void a200ThatRepeatsThe183IsStillOutOfDate() {
        CallDriver call = resume(UPDATED)
                .in("b")
                .networkAnswers("o=- 9 1 IN IP4 198.51.100.20", NET4, "m=audio 7000 RTP/AVP 0")
                .confirm();
        assertThat(call.components()).isEqualTo(CallDriver.voice().components());
    }

    @Test
    void a200ThatRepeatsTheUpdateIsKnownThoughItsPtimeWasNotStored() {
        CallDriver call = resume(UPDATED)
                .in("b")
                .networkAnswers("o=- 9 2 IN IP4 198.51.100.20", NET4, NET_AUDIO, "a=ptime:20")
                .confirm();
        assertThat(call.components()).isEqualTo(CallDriver.voice().components());
    }

    private static CallDriver resume(String hex) {
        return CallDriver.voice().stored(Octets.ofHex(hex)).send(new PcscfRequest.Refresh());
    }
}
