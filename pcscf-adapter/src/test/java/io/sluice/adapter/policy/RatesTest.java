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

import io.sluice.adapter.call.CallDriver;
import io.sluice.go.QosClass;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RatesTest {
    @ParameterizedTest
    @CsvSource({UE4 + "," + NET4, UE6 + "," + NET6})
    void unequalRatesFollowTheReceiverOnTheCallingAndTheCalledSide(String ue, String network) {
        CallDriver calling =
                new CallDriver().ueOffers(ue, UE_AUDIO, "b=AS:80").networkAnswers(network, NET_AUDIO, "b=AS:30");
        CallDriver called =
                new CallDriver().networkOffers(network, NET_AUDIO, "b=AS:30").ueAnswers(ue, UE_AUDIO, "b=AS:80");
        assertThat(calling.rates()).isEqualTo("1.1 30000/80000, 1.2 1500/4000");
        assertThat(called.components()).isEqualTo(calling.components());
    }

    /** A component is its media type, and then any lines of its own. The result is each one's uplink rate. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        380 | audio video                  | 96000 284000
        380 | video audio video            | 142000 96000 142000
        380 | video application            | 190000 190000
        380 | audio audio video            | 96000 96000 188000
        80  | audio video                  | 80000 80000
        80  | audio audio                  | 40000 40000
        380 | audio video;b=AS:200         | 380000 200000
        380 | audio;b=TIAS:8000 video      | 24000 380000
        380 | audio;a=recvonly video       | 0 380000
        """)
    void componentsWithNoBandwidthOfTheirOwnShareTheSessions(int kilobits, String components, String expected) {
        String media =
                components.replaceAll("(^| )(\\w+)", "\nm=$2 4000 RTP/AVP 0").replace(';', '\n');
        CallDriver call = new CallDriver()
                .ueOffers(UE4, media)
                .networkAnswers(NET4, "b=AS:" + kilobits, media.replace("recvonly", "sendonly"));
        assertThat(call.components())
                .map(component ->
                        String.valueOf(component.flows().get(0).uplink().rate()))
                .containsExactly(expected.split(" ", -1));
    }

    @ParameterizedTest
    @CsvSource({
        "a=ptime:10, 96000",
        "a=ptime:30, 74667",
        "a=ptime:2.5, 192000",
        "a=ptime:10;a=maxprate:25, 72000",
        "a=ptime:0, 80000",
        "a=ptime:soon, 80000"
    })
    void tiasHeadersFollowMaxprateThenPtimeThen50PacketsASecond(String lines, long expected) {
        CallDriver call = new CallDriver()
                .ueOffers(UE4, UE_AUDIO)
                .networkAnswers(NET4, NET_AUDIO, "b=TIAS:64000", lines.replace(';', '\n'));
        assertThat(call.component(1).flows().get(0).uplink().rate()).isEqualTo(expected);
    }

    /** Each cell lists session-level lines, then after {@code m} those of the audio component. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            m b=AS:50 b=TIAS:1             | m b=TIAS:20000                 | 1.1 36000/50000, 1.2 1800/2500
            m b=TIAS:8000 a=maxprate:16.67 | m                              | 1.1 13335/13335, 1.2 667/667
            b=AS:70 m                      | b=AS:60 m b=AS:10              | 1.1 10000/10000, 1.2 500/500
            b=AS:70 m                      | b=AS:60 m                      | 1.1 60000/70000, 1.2 3000/3500
            b=AS:70 m                      | b=TIAS:5 m                     | 1.1 70000/70000, 1.2 3500/3500
            m                              | m                              | 1.1 96000/96000, 1.2 4800/4800
            """)
    void theMediaRateComesFromTheFirstSourceThatApplies(String offer, String answer, String rates) {
        assertThat(rates(offer, answer)).isEqualTo(rates);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            m b=RS:1 b=RR:2           | m b=RS:100 b=RR:200        | 300/300
            m b=RS:1 b=RR:2           | b=RS:100 m                 | 102/102
            b=RS:1 m b=RR:2           | b=RR:7 m b=RR:200          | 201/201
            m b=AS:80 b=RR:3000       | m b=AS:20                  | 3000/4000
            m b=AS:80 a=sendonly      | m b=AS:20                  | 1000/4000
            """)
    void theRtcpRateComesFromRsAndRrElseFivePercent(String offer, String answer, String rtcp) {
        assertThat(rates(offer, answer)).endsWith("1.2 " + rtcp);
    }

    @Test
    void zeroIsAValueAndKeepsItsFilters() {
        assertThat(rates("m b=AS:64", "m b=AS:0 b=RS:0 b=RR:0")).isEqualTo("1.1 0/64000, 1.2 0/0");
    }

    @Test
    void tiasGetsTheHeadersOfTheReceiversAddressFamily() {
        CallDriver call =
                new CallDriver().ueOffers(UE6, UE_AUDIO, "b=TIAS:10000").networkAnswers(NET4, NET_AUDIO);
        assertThat(call.rates()).startsWith("1.1 26000/34000");
    }

    @ParameterizedTest
    @CsvSource({
        "audio, 96000, A",
        "video, 1024000, A",
        "application, 64000, A",
        "control, 64000, C",
        "data, 64000, E",
        "model, 64000, F"
    })
    void eachMediaTypeHasItsDefaultRateAndClass(String media, long rate, QosClass qosClass) {
        String mediaLine = "m=" + media + " 4000 udp x";
        CallDriver call = new CallDriver().ueOffers(UE4, mediaLine).networkAnswers(NET4, mediaLine);

        assertThat(call.rates()).isEqualTo("1.1 " + rate + "/" + rate);
        assertThat(call.classes()).containsExactly(qosClass);
    }

    @Test
    void audioAndVideoAreStreamingOnlyWhenAllGoTheSameOneWay() {
        CallDriver call = new CallDriver()
                .ueOffers(UE4, UE_AUDIO, "a=recvonly", UE_VIDEO, "a=recvonly")
                .networkAnswers(NET4, NET_AUDIO, NET_VIDEO);
        assertThat(call.classes()).containsExactly(QosClass.B, QosClass.B);
    }

    @Test
    void audioAndVideoThatGoOppositeWaysStayConversational() {
        CallDriver opposed = new CallDriver()
                .ueOffers(UE4, UE_AUDIO, "a=recvonly", UE_VIDEO, "a=sendonly")
                .networkAnswers(NET4, NET_AUDIO, NET_VIDEO);
        assertThat(opposed.classes()).containsExactly(QosClass.A, QosClass.A);
    }

    @Test
    void aComponentNeverDropsFromAToB() {
        CallDriver call = new CallDriver()
                .ueOffers(UE4, UE_AUDIO, "a=recvonly", UE_VIDEO)
                .networkAnswers(NET4, NET_AUDIO, NET_VIDEO);
        call.ueOffers(UE4, UE_AUDIO, "a=recvonly", NO_VIDEO).networkAnswers(NET4, NET_AUDIO, NO_VIDEO);
        assertThat(call.classes()).containsExactly(QosClass.A);
    }

    private static String rates(String offer, String answer) {
        return new CallDriver()
                .ueOffers(UE4, lines(offer, UE_AUDIO))
                .networkAnswers(NET4, lines(answer, NET_AUDIO))
                .rates();
    }

    private static String lines(String cell, String mediaLine) {
        return Stream.of(cell.split(" ", -1))
                .map(line -> line.equals("m") ? mediaLine : line)
                .collect(Collectors.joining("\n"));
    }
}
