package io.sluice.adapter.policy;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.adapter.call.CallDriver;
import io.sluice.adapter.call.PcscfRequest;
import io.sluice.adapter.negotiation.Party;
import io.sluice.adapter.sdp.IpAddresses;
import io.sluice.adapter.sdp.SdpReader;
import io.sluice.go.QosClass;
import io.sluice.session.Labels;
import io.sluice.testing.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.util.StringUtils;

/** Public SDP bodies. The offer is the UE's; a body with no answer of its own answers itself. */
class RealSdpTest {
    private static final SdpReader READER =
            new SdpReader(32, 64, name -> List.of(IpAddresses.parse("203.0.113." + name.length())));

    @Test
    void everyBodyIsAcceptedAsOfferAndAnswer() throws IOException {
        try (Stream<Path> files = Files.list(Checkout.shared("sdp"))) {
            assertThat(files.filter(file -> file.toString().endsWith(".sdp")))
                    .isNotEmpty()
                    .allSatisfy(file -> assertThat(
                                    Labels.of(call(file, file).session().state()))
                            .isEqualTo("confirmed"));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            volte-samsung-to-qualcomm     | A          | 1.1 41000/41000, 1.2 2600/2600
            volte-qualcomm-to-samsung     | A          | 1.1 41000/41000, 1.2 2049/2049
            volte-samsung-update          | A          | 1.1 41000/41000, 1.2 2049/2049
            ims-amr-asymmetric            | A          | 1.1 80000/80000, 1.2 1449/1449
            ims-datachannel               | A, A       | 1.1 41000/41000, 1.2 2049/2049, 2.1 500000/500000
            asterisk-audio-msrp           | A, F       | 1.1 96000/96000, 1.2 4800/4800, 2.1 64000/64000
            conference-bfcp               | A, A, A, A | 1.1 96000/96000, 1.2 4800/4800, 2.1 309334/309334, 2.2 15467/15467, 3.1 309334/309334, 4.1 309334/309334, 4.2 15467/15467
            rfc3264-10.2-inactive         | A          | 1.1 96000/96000, 1.2 4800/4800
            rfc3556-5-rs-rr               | A, A       | 1.1 64000/64000, 1.2 3200/3200, 2.1 256000/256000, 2.2 3200/3200
            rfc4317-2.2-video-rejected    | A          | 1.1 96000/96000, 1.2 4800/4800
            rfc4317-2.4-two-audio         | A, A       | 1.1 96000/96000, 1.2 4800/4800, 2.1 96000/-, 2.2 4800/4800
            rfc4317-2.6-first-rejected    | A          | 2.1 96000/96000, 2.2 4800/4800
            rfc4317-3.1-answer-holds      | B          | 1.1 -/96000, 1.2 4800/4800
            rfc4317-3.2-hold-two-streams  | A, A       | 1.1 96000/-, 1.2 4800/4800, 2.1 -/96000, 2.2 4800/4800
            rfc4317-5.1-no-media          | ''         | ''
            rfc4317-5.2-zero-address      | A          | 1.1 96000/-, 1.2 4800/-
            rfc4975-8.7-msrp              | F          | 1.1 64000/64000
            rfc5761-rtcp-mux-ipv6         | A          | 1.1 100800/100800
            rtt-t140                      | A, F       | 1.1 96000/96000, 1.2 4800/4800, 2.1 64000/64000, 2.2 3200/3200
            sbc-evs-many-codecs           | A          | 1.1 80000/80000, 1.2 2500/2500
            sbc-rtcp-off                  | A          | 1.1 96000/96000, 1.2 0/0
            t38-audio-port0               | A          | 2.1 64000/64000
            webrtc-datachannel            | A          | 1.1 -/-
            webrtc-jsep-bundle-only       | A, A       | 1.1 100800/100800, 2.1 1075200/1075200
            """)
    void flowsRatesAndClassesAreThoseOfTheRules(String name, String classes, String rates) throws IOException {
        Path single = Checkout.shared("sdp").resolve(name + ".sdp");
        CallDriver call = Files.exists(single)
                ? call(single, single)
                : call(single.resolveSibling(name + ".offer.sdp"), single.resolveSibling(name + ".answer.sdp"));
        assertThat(call.rates()).isEqualTo(rates);
        assertThat(call.classes()).map(QosClass::name).containsExactly(StringUtils.tokenizeToStringArray(classes, ","));
    }

    private static CallDriver call(Path offer, Path answer) throws IOException {
        return new CallDriver()
                .send(new PcscfRequest.Offer(Party.UE, READER.read(Files.readAllBytes(offer)), null))
                .send(new PcscfRequest.Answer(Party.NETWORK, READER.read(Files.readAllBytes(answer)), null))
                .confirm();
    }
}
