package io.sluice.go;

import static io.sluice.go.SampleMessages.REQUEST;
import static io.sluice.go.SampleMessages.solicited;
import static io.sluice.go.SampleMessages.voice;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.testing.CopsHex;
import java.nio.ByteBuffer;
import java.util.List;
import org.junit.jupiter.api.Test;

class IntegrityTest {
    private static final IntegrityKey OLD = new IntegrityKey(1, "first".getBytes(US_ASCII));
    private static final IntegrityKey NEW = new IntegrityKey(0xFFFF_FFFFL, "second".getBytes(US_ASCII));
    private static final GoMessage OPEN = new GoMessage.Open(0, "ggsn1", null, false);
    private static final GoMessage ACCEPT = new GoMessage.Accept(0, 30, false);
    private static final GoMessage KEEP_ALIVE = new GoMessage.KeepAlive();
    private static final GoMessage CLOSE = new GoMessage.Close(0, ErrorCode.AUTHENTICATION_FAILURE, 0, null);

    private List<IntegrityKey> ggsnKeys = List.of(OLD);
    private List<IntegrityKey> pdfKeys = List.of(OLD);
    private final EmbeddedEndpoint ggsn =
            new EmbeddedEndpoint(Integrity.forPep("ggsn1", pepId -> ggsnKeys, 0xFFFF_FFFE));
    private final EmbeddedEndpoint pdf =
            new EmbeddedEndpoint(Integrity.forPdp(pepId -> pepId.equals("ggsn1") ? pdfKeys : List.of()));

    @Test
    void eachSideCountsOnFromTheNumberTheOtherChoseAndWrapsToZero() {
        int chosenByPdf = sequence(negotiate());

        assertThat(sequence(deliver(ggsn, REQUEST, pdf))).isEqualTo(chosenByPdf + 1);
        assertThat(sequence(deliver(ggsn, KEEP_ALIVE, pdf))).isEqualTo(chosenByPdf + 2);
        assertThat(sequence(deliver(pdf, KEEP_ALIVE, ggsn))).isEqualTo(0xFFFF_FFFF);
        assertThat(sequence(deliver(pdf, solicited(new Decision.Authorize(List.of(), voice())), ggsn)))
                .isZero();
    }

    @Test
    void anUnsignedOpenIsError15AndTheCloseGoesUnsigned() {
        GoException fault = assertRefused(pdf, GoCodec.encode(new GoMessage.Open(0x8009, "ggsn1", null, false)), 15);

        assertThat(fault.subCode()).isEqualTo(0x1001);
        assertThat(deliver(pdf, CLOSE, ggsn)).isEqualTo(GoCodec.encode(CLOSE));
    }

    @Test
    void anUnknownKindOfIntegrityIsError13() {
        byte[] open =
                CopsHex.message("10060000", CopsHex.object("0b01", "61000000"), CopsHex.object("1003", "00000000"));

        assertThat(assertRefused(pdf, open, 13).subCode()).isEqualTo(0x1003);
    }

    @Test
    void aWrongSecretIsError14() {
        ggsnKeys = List.of(new IntegrityKey(1, NEW.secret()));

        assertThat(assertRefused(pdf, ggsn.send(OPEN), 14)).hasMessageContaining("digest");
    }

    @Test
    void theKeyOfAnotherPepIdIsError14() {
        byte[] open = new EmbeddedEndpoint(Integrity.forPep("ggsn2", pepId -> ggsnKeys))
                .send(new GoMessage.Open(0, "ggsn2", null, false));

        assertThat(assertRefused(pdf, open, 14)).hasMessage("ggsn2 has no key 1");
    }

    @Test
    void aGgsnCannotOpenGoUnderAnotherPepId() {
        negotiate();
        deliver(ggsn, new GoMessage.Open(0x8009, "ggsn1", null, false), pdf);

        assertThat(assertRefused(pdf, ggsn.send(new GoMessage.Open(0x8009, "ggsn2", null, false)), 14))
                .hasMessageContaining("PEPID");
    }

    @Test
    void aGgsnRefusesAnUnsignedAccept() {
        ggsn.send(OPEN);

        assertThat(assertRefused(ggsn, GoCodec.encode(ACCEPT), 15)).hasMessageContaining("not signed");
    }

    @Test
    void aChangedMessageIsError14AndTheCloseIsSigned() {
        negotiate();
        byte[] request = ggsn.send(REQUEST);
        request[15] ^= 1;

        assertThat(assertRefused(pdf, request, 14)).hasMessageContaining("digest is wrong");
        assertThat(pdf.receive(ggsn.send(KEEP_ALIVE)))
                .as("nothing more is delivered")
                .isEmpty();
        assertThat(keyId(deliver(pdf, CLOSE, ggsn))).isEqualTo(OLD.id());
    }

    @Test
    void aReplayedMessageIsError14() {
        negotiate();

        assertThat(assertRefused(pdf, deliver(ggsn, REQUEST, pdf), 14)).hasMessageContaining("sequence");
    }

    @Test
    void aDroppedMessageIsError14() {
        negotiate();
        ggsn.send(REQUEST);

        assertThat(assertRefused(pdf, ggsn.send(KEEP_ALIVE), 14)).hasMessageContaining("sequence");
    }

    @Test
    void onceNegotiatedEvenACloseMustBeSigned() {
        negotiate();

        assertThat(assertRefused(pdf, GoCodec.encode(CLOSE), 15)).hasMessageContaining("not signed");
    }

    @Test
    void nothingElseTravelsBeforeNegotiationEnds() {
        byte[] open = deliver(ggsn, OPEN, pdf);

        assertThat(ggsn.channel.writeAndFlush(REQUEST).cause())
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("must first be negotiated");
        assertThat(assertRefused(pdf, open, 14)).hasMessageContaining("before integrity was negotiated");
    }

    @Test
    void aKeyIsRotatedOnALiveConnection() {
        negotiate();
        pdfKeys = List.of(NEW, OLD);
        assertThat(keyId(deliver(pdf, KEEP_ALIVE, ggsn))).isEqualTo(OLD.id());

        ggsnKeys = List.of(NEW, OLD);
        byte[] crossing = pdf.send(KEEP_ALIVE);
        assertThat(keyId(deliver(ggsn, KEEP_ALIVE, pdf))).isEqualTo(NEW.id());
        assertThat(ggsn.receive(crossing)).containsExactly(KEEP_ALIVE);
        assertThat(keyId(deliver(pdf, KEEP_ALIVE, ggsn))).isEqualTo(NEW.id());

        pdfKeys = List.of(NEW);
        ggsnKeys = List.of(OLD);
        assertThat(assertRefused(pdf, ggsn.send(KEEP_ALIVE), 14)).hasMessageContaining("has no key 1");
    }

    private byte[] negotiate() {
        deliver(ggsn, OPEN, pdf);
        return deliver(pdf, ACCEPT, ggsn);
    }

    private static byte[] deliver(EmbeddedEndpoint from, GoMessage message, EmbeddedEndpoint to) {
        byte[] wire = from.send(message);
        assertThat(to.receive(wire)).containsExactly(message);
        return wire;
    }

    private static GoException assertRefused(EmbeddedEndpoint endpoint, byte[] message, int error) {
        GoException fault = endpoint.expectError(message);
        assertThat(fault.error().code()).isEqualTo(error);
        assertThat(fault.clientType()).isZero();
        assertThat(fault.handle()).isNull();
        return fault;
    }

    private static int sequence(byte[] signed) {
        return ByteBuffer.wrap(signed).getInt(signed.length - 16);
    }

    private static long keyId(byte[] signed) {
        return Integer.toUnsignedLong(ByteBuffer.wrap(signed).getInt(signed.length - 20));
    }
}
