package io.sluice.adapter.sdp;

import static io.sluice.adapter.call.CallDriver.sdp;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import java.nio.charset.Charset;
import java.util.Base64;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SdpReaderTest {
    private static final String PLAIN =
            "v=0\no=- 7 8 IN IP4 203.0.113.9\ns=Zoë\nc=IN IP4 192.0.2.10\nm=audio 4000 RTP/AVP 0\nb=AS:41\na=sendonly\n";
    private static final SdpReader READER = new SdpReader(4, 8, HostNameResolver.REFUSED);

    private static Sdp read(String text) {
        return READER.read(text.getBytes(UTF_8));
    }

    @Test
    void keepsEachFactWithItsLine() {
        MediaSection audio = read(PLAIN).sections().get(0);
        assertThat(Stream.of(
                                audio.connection(),
                                audio.media(),
                                audio.attributes().get(SdpAttribute.AS),
                                audio.direction())
                        .map(fact -> fact.line() + " " + fact.text()))
                .containsExactly("4 c=IN IP4 192.0.2.10", "5 m=audio 4000", "6 b=AS:41", "7 a=sendonly");
    }

    static Stream<Arguments> lineEndsSpacesAndLetterCaseMakeNoDifference() {
        return Stream.of(
                argumentSet("CR LF", PLAIN.replace("\n", "\r\n")),
                argumentSet("CR alone", PLAIN.replace("\n", "\r")),
                argumentSet("CR CR LF", PLAIN.replace("\n", "\r\r\n")),
                argumentSet("no last line end", PLAIN.strip()),
                argumentSet("blank lines and a NUL at the end", PLAIN + "\n\n\0"),
                argumentSet("a byte order mark", "\uFEFF" + PLAIN),
                argumentSet("white space around lines", PLAIN.replace("\n", " \t\n  ")),
                argumentSet("double spaces", PLAIN.replace(" ", "  ")),
                argumentSet("no-break spaces", PLAIN.replace(" ", "\u00A0")),
                argumentSet(
                        "spaces around separators", PLAIN.replace("=", " = ").replace(":", " : ")),
                argumentSet("upper case", PLAIN.toUpperCase(Locale.ROOT)),
                argumentSet("lower case", PLAIN.toLowerCase(Locale.ROOT)));
    }

    @ParameterizedTest
    @MethodSource
    void lineEndsSpacesAndLetterCaseMakeNoDifference(String text) {
        assertThat(read(text)).isEqualTo(read(PLAIN));
    }

    @ParameterizedTest
    @ValueSource(strings = {"ISO-8859-1", "Shift_JIS", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "UTF-32"})
    void textMayBeInAnyEncoding(String encoding) {
        assertThat(READER.read(PLAIN.getBytes(Charset.forName(encoding)))).isEqualTo(read(PLAIN));
    }

    @Test
    void unknownLinesAnyOrderAndBareRemovedComponentsAreAccepted() {
        Sdp sdp = read("m=video 0\n\nm=audio 4000 RTP/AVP 0\nb=X-YZ:lots\nnonsense\nb=AS:5\nc=IN IP4 224.2.1.1/127");
        assertThat(sdp.sections()).extracting(MediaSection::isLive).containsExactly(false, true);
        assertThat(sdp.sections().get(1).connection().text()).isEqualTo("c=IN IP4 224.2.1.1");
    }

    @Test
    void anSdpWithNoMediaIsAccepted() {
        assertThat(read("v=0").sections()).isEmpty();
    }

    @Test
    void theMediaLevelOutranksTheSessionLevel() {
        Sdp sdp = sdp(
                "c=IN IP4 192.0.2.1",
                "a=inactive",
                "m=audio 1000 RTP/AVP 0",
                "m=audio 2000 RTP/AVP 0",
                "c=IN IP4 192.0.2.2",
                "a=recvonly");
        assertThat(sdp.sections())
                .extracting(section ->
                        section.connection().text() + " " + section.direction().text())
                .containsExactly("c=IN IP4 192.0.2.1 a=inactive", "c=IN IP4 192.0.2.2 a=recvonly");
    }

    @ParameterizedTest
    @CsvSource({
        "2001:DB8:0:0:0:0:0:1, 2001:db8::1",
        "2001:0db8::0001, 2001:db8::1",
        "[2001:db8::1], 2001:db8::1",
        "fe80::1%eth0, fe80::1",
        "64:ff9b::192.0.2.1, 64:ff9b::c000:201",
        "::ffff:192.0.2.1, 192.0.2.1",
        "::, ::",
        "::1, ::1",
        "1::, 1::",
        "ff15::101/3, ff15::101",
        "1:0:0:2:0:0:0:3, 1:0:0:2::3",
        "1:2:3:4:5:6:7::, 1:2:3:4:5:6:7:0"
    })
    void ipv6MayBeSpelledInAnyWay(String written, String meant) {
        MediaSection section =
                sdp("c=IN IP6 " + written, "m=audio 4000 RTP/AVP 0").sections().get(0);
        assertThat(IpAddresses.text(section.connection().address())).isEqualTo(meant);
    }

    @ParameterizedTest
    @CsvSource({
        "RTP/AVP, RTP_OVER_UDP",
        "UDP/TLS/RTP/SAVPF, RTP_OVER_UDP",
        "udptl, UDP",
        "DTLS/SCTP, UDP",
        "tcp/msrp, TCP",
        "TLS/BFCP, TCP",
        "TCP/RTP/AVP, RTP_OVER_TCP"
    })
    void theTransportNameGivesProtocolAndRtcp(String name, Transport transport) {
        assertThat(sdp("c=IN IP4 192.0.2.1", "m=audio 4000 " + name + " 0")
                        .sections()
                        .get(0)
                        .media()
                        .transport())
                .isEqualTo(transport);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            hello;world                                              | 1 | not SDP
            v=0;o=- 1 1 IN IP4 192.0.2.1;m=audio 4000 RTP/AVP 0      | 3 | no address
            v=0;m=audio -1 RTP/AVP 0                                 | 2 | bad port '-1'
            v=0;m=audio 65536 RTP/AVP 0                              | 2 | bad port
            v=0;m=audio 4000/0 RTP/AVP 0                             | 2 | bad port
            v=0;m=audio 4000                                         | 2 | no transport
            c=IN IP4 192.0.2.1;m=audio 65535 RTP/AVP 0               | 2 | above 65535
            c=IN IP4 192.0.2.1;m=audio 4000 RTP/AVP 0;a=rtcp:x       | 3 | bad port 'x'
            v=0;c=IN IP4 192.0.2.256                                 | 2 | bad address
            v=0;c=IN IP4 192.0.2                                     | 2 | bad address
            v=0;c=IN IP4 192.0.2.1 192.0.2.2                         | 2 | bad address
            v=0;c=IN IP4                                             | 2 | bad address
            v=0;c=IN IP6 192.0.2.1                                   | 2 | not an IPv6 address
            v=0;c=IN IP6 1::2::3                                     | 2 | bad address
            v=0;c=IN IP6 1:2:3:4:5:6:7:8:9                           | 2 | bad address
            v=0;c=IN IP6 1:2:3:4:5:6:7:                              | 2 | bad address
            v=0;c=IN IP4 ue.example                                  | 2 | sluice.sdp.resolve-host-names
            v=0;;b=AS:-41                                            | 3 | bad bandwidth
            v=0;b=RR:1.5                                             | 2 | bad bandwidth
            v=0;b=AS 41                                              | 2 | bad bandwidth
            v=0;b=TIAS:99999999999999999999                          | 2 | bad bandwidth
            v=0;a=maxprate:fast                                      | 2 | bad packet rate
            v=0;m=audio 0;v=0                                        | 3 | a second SDP
            m=a 0;m=b 0;m=c 0;m=d 0;m=e 0                            | 5 | too many components
            c=IN IP4 192.0.2.1;m=audio 4000/5 RTP/AVP 0              | 2 | too many flows
            """)
    void unusableSdpIsRefusedWithItsLineAndCause(String lines, int line, String cause) {
        assertThatThrownBy(() -> read(lines.replace(';', '\n')))
                .isInstanceOfSatisfying(
                        SdpException.class,
                        refusal -> assertThat(refusal.line()).isEqualTo(line))
                .hasMessageContaining(cause);
    }

    @Test
    void sdpIsFoundInANestedMultipartBody() {
        String body = "preamble\r\n--outer\r\nContent-Type: application/isup\r\n\r\nm=\0\1\r\n"
                + "--outer\r\nContent-Type: application/sdp\r\nContent-Disposition: early-session\r\n\r\nv=0\r\n"
                + "--outer\r\ncontent-type: multipart/alternative;\r\n boundary=inner\r\n\r\n"
                + "--inner\r\nCONTENT-TYPE: Application/SDP; charset=utf-8\r\n\r\n" + PLAIN + "--inner--\r\n--outer--";
        assertThat(read(body)).isEqualTo(read(PLAIN));
    }

    @Test
    void aBase64PartIsDecoded() {
        String encoded = Base64.getMimeEncoder().encodeToString(PLAIN.getBytes(UTF_8));
        assertThat(read("--b\nContent-Type: application/sdp\nContent-Transfer-Encoding: base64\n\n" + encoded
                        + "\n--b--\n"))
                .isEqualTo(read(PLAIN));
    }

    @Test
    void aMultipartBodyWithoutSdpIsRefused() {
        assertThatThrownBy(() -> read("--b\nContent-Type: text/plain\n\n" + PLAIN + "--b--\n"))
                .hasMessageContaining("no application/sdp part");
    }
}
