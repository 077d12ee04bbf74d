package io.sluice.adapter.negotiation;

import static io.sluice.adapter.call.CallDriver.NET4;
import static io.sluice.adapter.call.CallDriver.NET_AUDIO;
import static io.sluice.adapter.call.CallDriver.NET_VIDEO;
import static io.sluice.adapter.call.CallDriver.NO_VIDEO;
import static io.sluice.adapter.call.CallDriver.UE4;
import static io.sluice.adapter.call.CallDriver.UE6;
import static io.sluice.adapter.call.CallDriver.UE_AUDIO;
import static io.sluice.adapter.call.CallDriver.UE_VIDEO;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.adapter.call.CallDriver;
import io.sluice.session.media.MediaComponent;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Addresses that come from elsewhere than a section's own lines: BUNDLE, ICE's placeholder and {@code a=altc}. */
class TransportAddressTest {
    private static final String PLACEHOLDER = "m=audio 9 RTP/AVP 0\nc=IN IP4 0.0.0.0";
    private static final String ICE = "a=ice-ufrag:abcd";
    private static final String ALL_OPEN = "1.1 open/open, 1.2 open/open";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        BUNDLE a v | BUNDLE a v | 4000 4000 | 6000 6000
        BUNDLE v a | BUNDLE v a | 4100 4100 | 6100 6100
        BUNDLE a v | BUNDLE v a | 4100 4100 | 6100 6100
        BUNDLE a v | BUNDLE a   | 4000 4100 | 6000 6100
        BUNDLE a v | LS a v     | 4000 4100 | 6000 6100
        LS a v     | BUNDLE a v | 4000 4100 | 6000 6100
        """)
    void aGroupThatBothNameUsesTheAnswersFirstComponent(String offered, String accepted, String down, String up) {
        CallDriver call = new CallDriver()
                .ueOffers(UE4, "a=group:" + offered, muxed(UE_AUDIO, "a"), muxed(UE_VIDEO, "v"))
                .networkAnswers(NET4, "a=group:" + accepted, muxed(NET_AUDIO, "a"), muxed(NET_VIDEO, "v"));
        assertThat(ports(call.downlinkFilters())).isEqualTo(down);
        assertThat(ports(call.uplinkFilters())).isEqualTo(up);
    }

    @Test
    void aRejectedComponentDoesNotLeadItsGroup() {
        CallDriver call = new CallDriver()
                .ueOffers(UE4, "a=group:BUNDLE v a", muxed(UE_AUDIO, "a"), muxed(UE_VIDEO, "v"))
                .networkAnswers(NET4, "a=group:BUNDLE v a", muxed(NET_AUDIO, "a"), muxed(NO_VIDEO, "v"));
        assertThat(ports(call.downlinkFilters())).isEqualTo("4000");
    }

    @Test
    void aBundledComponentTakesTheFirstOnesAddressAndMultiplexingEvenInASwappedAnswer() {
        CallDriver call = new CallDriver()
                .ueOffers(
                        UE4,
                        "a=group:BUNDLE a v",
                        muxed(UE_AUDIO, "a"),
                        "m=video 9 RTP/AVP 96",
                        "c=IN IP4 0.0.0.0",
                        "a=mid:v")
                .networkAnswers(NET4, "a=group:BUNDLE a v", NET_VIDEO, "a=mid:v", muxed(NET_AUDIO, "a"))
                .confirm();
        assertThat(call.downlinkFilters()).hasSize(2).allMatch(filter -> filter.endsWith("192.0.2.10 port 4000"));
        assertThat(ports(call.uplinkFilters())).isEqualTo("6000 6000");
        assertThat(call.gates()).isEqualTo("1.1 open/open, 2.1 open/open");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                PLACEHOLDER + "\n" + ICE,
                ICE + "\n" + PLACEHOLDER,
                PLACEHOLDER + "\na=rtcp:9 IN IP4 0.0.0.0\na=ice-options:trickle",
                "m=audio 9 RTP/AVP 0\nc=IN IP6 ::\n" + ICE,
                UE4 + "\n" + UE_AUDIO + "\na=rtcp:9 IN IP4 0.0.0.0\n" + ICE
            })
    void aPlaceholderChangesNothingHoweverOftenItComes(String offer) {
        CallDriver call = new CallDriver()
                .ueOffers(UE4, UE_AUDIO, "a=rtcp:5000 IN IP4 192.0.2.11")
                .networkAnswers(NET4, NET_AUDIO)
                .confirm();
        List<MediaComponent> before = call.components();
        for (int i = 0; i < 2; i++) {
            assertThat(call.ueOffers(offer).networkAnswers(PLACEHOLDER, ICE).components())
                    .isEqualTo(before);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {PLACEHOLDER, UE_AUDIO + "\nc=IN IP4 0.0.0.0\n" + ICE})
    void withoutIceOrPort9AZeroAddressIsAHold(String offer) {
        assertThat(CallDriver.voice()
                        .ueOffers(offer)
                        .networkAnswers(NET4, NET_AUDIO)
                        .gates())
                .isEqualTo("1.1 open/closed, 1.2 open/closed");
    }

    @Test
    void aPlaceholderDoesNotEndAHoldByZeroAddressButARealAddressDoes() {
        CallDriver call =
                CallDriver.voice().ueOffers("c=IN IP4 0.0.0.0", UE_AUDIO).networkAnswers(NET4, NET_AUDIO);
        List<MediaComponent> held = call.components();
        assertThat(call.ueOffers(PLACEHOLDER, ICE)
                        .networkAnswers(NET4, NET_AUDIO)
                        .components())
                .isEqualTo(held);
        assertThat(call.ueOffers(UE4, UE_AUDIO, ICE)
                        .networkAnswers(NET4, NET_AUDIO)
                        .gates())
                .isEqualTo(ALL_OPEN);
    }

    @Test
    void aDirectionBesideAPlaceholderStillCounts() {
        assertThat(CallDriver.voice()
                        .ueOffers(PLACEHOLDER, ICE, "a=sendonly")
                        .networkAnswers(NET4, NET_AUDIO)
                        .gates())
                .isEqualTo("1.1 open/closed, 1.2 open/open");
    }

    @Test
    void aFirstPlaceholderGivesNoFilter() {
        assertThat(new CallDriver()
                        .ueOffers(PLACEHOLDER, ICE)
                        .networkAnswers(NET4, NET_AUDIO)
                        .downlinkFilters())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        a=altc:1 IP6 2001:db8::20 6100      | 6100 6101
        a=altc:1 IP6 2001:db8::20 6100/6200 | 6100 6200
        a=altc:IP6 2001:db8::20 6100        | 6100 6101
        """)
    void theOtherEndsFamilySelectsAnAlternative(String altc, String expected) {
        String[] network = {NET4, NET_AUDIO, "a=rtcp:7000", "a=altc:2 IP4 198.51.100.20 6000", altc};
        for (CallDriver call : List.of(
                new CallDriver().networkOffers(network).ueAnswers(UE6, UE_AUDIO),
                new CallDriver().ueOffers(UE6, UE_AUDIO).networkAnswers(network))) {
            assertThat(call.uplinkFilters()).allMatch(filter -> filter.contains("to 2001:db8::20 "));
            assertThat(ports(call.uplinkFilters())).isEqualTo(expected);
            assertThat(call.explanation().warnings()).isEmpty();
            assertThat(call.explanation().text()).contains("a=altc:IP6 2001:db8::20 6100");
        }
    }

    @Test
    void anAlternativeIsNotUsedWhenTheFamiliesAgree() {
        CallDriver call = new CallDriver()
                .networkOffers(NET4, NET_AUDIO, "a=altc:1 IP6 2001:db8::20 6100")
                .ueAnswers(UE4, UE_AUDIO);
        assertThat(ports(call.uplinkFilters())).isEqualTo("6000 6001");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "a=altc:1 IP6 nonsense 6100",
                "a=altc:1 IP6 2001:db8::20 70000",
                "a=altc:1 IP6 :: 6100",
                "a=altc:1 IP6 2001:db8::20"
            })
    void familiesThatStillDifferDrawAWarning(String altc) {
        CallDriver call = new CallDriver().networkOffers(NET4, NET_AUDIO, altc).ueAnswers(UE6, UE_AUDIO);
        assertThat(call.explanation().warnings())
                .containsExactly("component 1 has one end on IPv4 and the other on IPv6");
    }

    private static String muxed(String media, String mid) {
        return media + "\na=rtcp-mux\na=mid:" + mid;
    }

    private static String ports(List<String> filters) {
        return String.join(
                " ",
                filters.stream()
                        .map(filter -> filter.substring(filter.lastIndexOf(' ') + 1))
                        .toList());
    }
}
