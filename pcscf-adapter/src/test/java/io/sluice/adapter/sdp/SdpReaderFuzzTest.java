package io.sluice.adapter.sdp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.adapter.explain.Explainer;
import io.sluice.adapter.explain.Explanation;
import io.sluice.adapter.negotiation.Party;
import io.sluice.adapter.policy.PolicySettings;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the reader on fixed mutations of three bodies. {@link SdpReaderFuzzing} uses the same inputs as its seeds. */
class SdpReaderFuzzTest {
    private static final SdpReader READER = SdpReader.DEFAULT;
    private static final String RICH = """
            v=0
            o=- 1 2 IN IP4 192.0.2.1
            c=IN IP6 2001:db8::192.0.2.1
            b=RS:10
            a=group:BUNDLE a b
            a=group:SRF a b
            m=audio 4000/2 RTP/AVP 0
            a=mid:a
            b=TIAS:1000
            a=maxprate:12.5
            a=ptime:2.5
            a=altc:1 IP4 192.0.2.1 4100/4200
            a=ice-ufrag:abcd
            a=rtcp:5000 IN IP4 0.0.0.0
            m=video 0 RTP/AVP 96
            a=mid:b
            a=bundle-only
            a=rtcp-mux
            m=message 9 TCP/MSRP *
            a=setup:active
            a=sendonly
            """;

    static Stream<byte[]> inputs() {
        String multipart =
                "--a\nContent-Type: multipart/mixed\n\n--b\nContent-Type: application/sdp\n\n" + RICH + "--b--\n--a--";
        String base64 = "--a\nc: application/sdp\nContent-Transfer-Encoding: base64\n\ndj0w\n--a--";
        Random random = new Random(29_207);
        return Stream.of(RICH, multipart, base64)
                .flatMap(seed ->
                        IntStream.range(0, 60).mapToObj(edits -> mutated(seed.getBytes(UTF_8), edits / 6, random)));
    }

    private static byte[] mutated(byte[] body, int edits, Random random) {
        for (int i = 0; i < edits; i++) {
            body[random.nextInt(body.length)] = body[random.nextInt(body.length)];
        }
        return body;
    }

    /** A plain test, which keeps Jazzer's agent out of the JVM that the other tests share. */
    @MethodSource("inputs")
    @ParameterizedTest(name = "input {index}")
    void anyBodyIsRefusedWithALineOrCanBeAuthorized(byte[] body) {
        Sdp sdp;
        try {
            sdp = READER.read(body);
        } catch (SdpException refusal) {
            assertThat(refusal.line()).isPositive();
            return;
        }
        Explanation explanation = new Explainer(PolicySettings.DEFAULT).explain(Party.UE, sdp, sdp);
        assertThat(explanation.dialogs().get(0).components()).hasSize((int)
                sdp.sections().stream().filter(MediaSection::isLive).count());
    }
}
