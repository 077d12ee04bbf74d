package io.sluice.go;

import static io.sluice.go.Samples.REQUEST;
import static io.sluice.go.Samples.solicited;
import static io.sluice.go.Samples.voice;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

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
    private final Peer ggsn = new Peer(Integrity.forPep("ggsn1", pepId -> ggsnKeys, 0xFFFF_FFFE));
    private final Peer pdf = new Peer(Integrity.forPdp(pepId -> pepId.equals("ggsn1") ? pdfKeys : List.of()));

    @Test
    void eachSideCountsOnFromTheNumberTheOtherChoseAndWrapsToZero() {
        int chosenByPdf = sequence(negotiate());

        assertThat(sequence(pass(ggsn, REQUEST, pdf))).isEqualTo(chosenByPdf + 1);
        assertThat(sequence(pass(ggsn, KEEP_ALIVE, pdf))).isEqualTo(chosenByPdf + 2);
        assertThat(sequence(pass(pdf, KEEP_ALIVE, ggsn))).isEqualTo(0xFFFF_FFFF);
        assertThat(sequence(pass(pdf, solicited(new Decision.Authorize(List.of(), voice())), ggsn)))
                .isZero();
    }

    @Test
    void anUnsignedOpenIsError15AndTheCloseGoesUnsigned() {
        GoException fault = fails(pdf, GoCodec.encode(new GoMessage.Open(0x8009, "ggsn1", null, false)), 15);

        assertThat(fault.subCode()).isEqualTo(0x1001);
        assertThat(pass(pdf, CLOSE, ggsn)).isEqualTo(GoCodec.encode(CLOSE));
    }

    @Test
    void anUnknownKindOfIntegrityIsError13() {
        byte[] open = Hex.message("10060000", Hex.object("0b01", "61000000"), Hex.object("1003", "00000000"));

        assertThat(fails(pdf, open, 13).subCode()).isEqualTo(0x1003);
    }

    @Test
    void aWrongSecretIsError14() {
        ggsnKeys = List.of(new IntegrityKey(1, NEW.secret()));

        assertThat(fails(pdf, ggsn.send(OPEN), 14)).hasMessageContaining("digest");
    }

    @Test
    void theKeyOfAnotherPepIdIsError14() {
        byte[] open = new Peer(Integrity.forPep("ggsn2", pepId -> ggsnKeys))
                .send(new GoMessage.Open(0, "ggsn2", null, false));

        assertThat(fails(pdf, open, 14)).hasMessage("ggsn2 has no key 1");
    }

    @Test
    void aGgsnCannotOpenGoUnderAnotherPepId() {
        negotiate();
        pass(ggsn, new GoMessage.Open(0x8009, "ggsn1", null, false), pdf);

        assertThat(fails(pdf, ggsn.send(new GoMessage.Open(0x8009, "ggsn2", null, false)), 14))
                .hasMessageContaining("PEPID");
    }

    @Test
    void aGgsnRefusesAnUnsignedAccept() {
        ggsn.send(OPEN);

        fails(ggsn, GoCodec.encode(ACCEPT), 15);
    }

    @Test
    void aChangedMessageIsError14AndTheCloseIsSigned() {
        negotiate();
        byte[] request = ggsn.send(REQUEST);
        request[15] ^= 1;

        fails(pdf, request, 14);
        assertThat(pdf.receive(ggsn.send(KEEP_ALIVE)))
                .as("nothing more is delivered")
                .isEmpty();
        assertThat(keyId(pass(pdf, CLOSE, ggsn))).isEqualTo(OLD.id());
    }

    @Test
    void aReplayedMessageIsError14() {
        negotiate();

        assertThat(fails(pdf, pass(ggsn, REQUEST, pdf), 14)).hasMessageContaining("sequence");
    }

    @Test
    void aDroppedMessageIsError14() {
        negotiate();
        ggsn.send(REQUEST);

        assertThat(fails(pdf, ggsn.send(KEEP_ALIVE), 14)).hasMessageContaining("sequence");
    }

    @Test
    void onceNegotiatedEvenACloseMustBeSigned() {
        negotiate();

        fails(pdf, GoCodec.encode(CLOSE), 15);
    }

    @Test
    void nothingElseTravelsBeforeNegotiationEnds() {
        byte[] open = pass(ggsn, OPEN, pdf);

        assertThat(ggsn.channel.writeAndFlush(REQUEST).cause()).isInstanceOf(IllegalStateException.class);
        fails(pdf, open, 14);
    }

    @Test
    void aKeyIsRotatedOnALiveConnection() {
        negotiate();
        pdfKeys = List.of(NEW, OLD);
        assertThat(keyId(pass(pdf, KEEP_ALIVE, ggsn))).isEqualTo(OLD.id());

        ggsnKeys = List.of(NEW, OLD);
        byte[] crossing = pdf.send(KEEP_ALIVE);
        assertThat(keyId(pass(ggsn, KEEP_ALIVE, pdf))).isEqualTo(NEW.id());
        assertThat(ggsn.receive(crossing)).containsExactly(KEEP_ALIVE);
        assertThat(keyId(pass(pdf, KEEP_ALIVE, ggsn))).isEqualTo(NEW.id());

        pdfKeys = List.of(NEW);
        ggsnKeys = List.of(OLD);
        fails(pdf, ggsn.send(KEEP_ALIVE), 14);
    }

    private byte[] negotiate() {
        pass(ggsn, OPEN, pdf);
        return pass(pdf, ACCEPT, ggsn);
    }

    private static byte[] pass(Peer from, GoMessage message, Peer to) {
        byte[] wire = from.send(message);
        assertThat(to.receive(wire)).containsExactly(message);
        return wire;
    }

    private static GoException fails(Peer peer, byte[] message, int error) {
        GoException fault = peer.refuse(message);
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
