package io.sluice.adapter.policy;

import static io.sluice.adapter.call.CallDriver.NET4;
import static io.sluice.adapter.call.CallDriver.NET6;
import static io.sluice.adapter.call.CallDriver.NET_AUDIO;
import static io.sluice.adapter.call.CallDriver.UE4;
import static io.sluice.adapter.call.CallDriver.UE6;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.adapter.call.CallDriver;
import io.sluice.go.QosClass;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Audio with no bandwidth, under a default rate of 1 bit/s. Headers are 16 kbit/s at 20 ms on IPv4. */
class CodecRatesTest {

    private final CallDriver call = new CallDriver(new PolicySettings(
            PolicySettings.DEFAULT.defaultRates().replaceAll((media, rate) -> 1L),
            PolicySettings.DEFAULT.classes(),
            QosClass.B,
            PolicySettings.EarlyMediaMode.HEADER,
            PolicySettings.Ipv6Source.PREFIX));

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        0          |                                                        | 80000
        18 8 3     |                                                        | 80000
        18         | a=ptime:10                                             | 40000
        10         |                                                        | 1427200
        96         | a=rtpmap:96 L16/48000/2 & a=ptime:5                    | 1600000
        96         | a=rtpmap:96 amr/8000/1                                 | 28800
        96         | a=rtpmap:96 AMR-WB/16000 & a=fmtp:96 octet-align=1     | 40800
        96         | a=fmtp:96 max-red=0; mode-set=0,1,2 & a=rtpmap:96 AMR-WB/16000 | 29200
        96         | a=rtpmap:96 EVS/16000 & a=fmtp:96 br=5.9-24.4;bw=nb-swb | 41200
        96         | a=rtpmap:96 EVS/16000                                  | 144800
        96         | a=rtpmap:96 opus/48000/2 & a=fmtp:96 maxaveragebitrate=256000 | 272000
        96         | a=rtpmap:96 opus/48000/2 & a=fmtp:96 maxaveragebitrate=9999999 | 526000
        96         | a=rtpmap:96 opus/48000/2                               | 1
        96 x 4096  | a=rtpmap:96 L16/many & a=rtpmap:97 L16/48000 & a=fmtp: | 1
        """)
    void audioGetsWhatItsMostDemandingCodecNeeds(String formats, String attributes, long rate) {
        String lines = " RTP/AVP " + formats + "\r\n" + (attributes == null ? "" : attributes.replace(" & ", "\r\n"));
        call.ueOffers(UE4, "m=audio 4000" + lines).networkAnswers(NET4, "m=audio 6000" + lines);

        assertThat(call.rates()).startsWith("1.1 " + rate + "/" + rate + ",");
    }

    @Test
    void onlyACodecThatBothEndsHaveCountsAtThePacketTimeOfItsReceiver() {
        call.ueOffers(UE6, "m=audio 4000 RTP/AVP 10 0", "a=ptime:10").networkAnswers(NET6, NET_AUDIO, "a=ptime:40");

        assertThat(call.rates()).startsWith("1.1 76000/112000,");
        assertThat(call.explanation().text()).contains("most demanding codec", "PCMU/8000, line 3 of the offer");
    }

    @Test
    void theDefaultRateHoldsForACodecThatNeedsLess() {
        assertThat(CallDriver.voice().rates()).startsWith("1.1 96000/96000,");
    }
}
