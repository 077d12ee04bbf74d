package io.sluice.go;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.sluice.testing.CopsHex;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Jazzer targets: only a reader's own declared error may escape it. A build replays the seeds made here, whole and
 * damaged; docs/testing.md says how to fuzz.
 */
class ReadersFuzzTest {
    private static final Keys KEYS = pepId -> List.of(new IntegrityKey(1, Octets.ofHex("0123")));

    @MethodSource("messages")
    @FuzzTest
    void theCopsReaderThrowsOnlyItsOwnError(byte[] input) {
        for (EmbeddedEndpoint endpoint :
                List.of(new EmbeddedEndpoint(), new EmbeddedEndpoint(Integrity.forPdp(KEYS)))) {
            assertThat(endpoint.receive(input))
                    .allMatch(seen -> seen instanceof GoMessage || seen instanceof GoException);
            endpoint.channel.finishAndReleaseAll();
        }
        if (input.length < 8) {
            return;
        }
        // A mended length lets more mutations reach the parsers.
        byte[] message = Arrays.copyOf(input, input.length & ~3);
        ByteBuffer.wrap(message).putInt(4, message.length);
        GoMessage read;
        try {
            read = GoCodec.decode(message);
        } catch (GoException e) {
            assertThat(e).message().isNotBlank();
            return;
        }
        // What was read can be written, and from then on no longer changes.
        byte[] written = GoCodec.encode(read);
        assertThat(GoCodec.encode(GoCodec.decode(written))).isEqualTo(written);
    }

    /** The first eight bytes choose how to read the values in the rest. */
    @MethodSource("values")
    @FuzzTest
    void theBerReaderThrowsOnlyItsOwnError(byte[] input) {
        int reads = Math.min(8, input.length);
        BerReader reader = new BerReader(input, reads, input.length);
        try {
            for (int i = 0; i < reads; i++) {
                switch (input[i] & 7) {
                    case 0 ->
                        assertThat(reader.unsigned(FieldRange.UNSIGNED_32)).isBetween(0L, FieldRange.UNSIGNED_32);
                    case 1 -> assertThat(reader.unsigned(255, 0)).isBetween(0L, 255L);
                    case 2 -> assertThat(reader.choice(Pib.QOS_CLASSES)).isNotNull();
                    case 3 -> assertThat(reader.octets()).hasSizeLessThan(input.length);
                    case 4 -> assertThat(reader.prid()).isGreaterThanOrEqualTo(BerReader.FOREIGN_ROW);
                    case 5 -> assertThat(Oids.encode(reader.dottedOid())).isNotEmpty();
                    case 6 -> reader.prefix(key -> assertThat(key).isGreaterThanOrEqualTo(BerReader.FOREIGN_ROW));
                    default -> reader.entry();
                }
            }
        } catch (GoException e) {
            assertThat(e.error()).isEqualTo(ErrorCode.BAD_MESSAGE_FORMAT);
        }
    }

    @MethodSource("tokens")
    @FuzzTest
    void theTokenReaderThrowsOnlyItsOwnError(byte[] input) throws MalformedTokenException {
        Token token;
        try {
            token = Token.parse(Octets.of(input));
        } catch (MalformedTokenException e) {
            assertThat(e).message().isNotBlank();
            return;
        }
        assertThat(Token.parse(token.toOctets())).isEqualTo(token);
    }

    static Stream<byte[]> messages() {
        byte[] signed = new EmbeddedEndpoint(Integrity.forPep("ggsn1", KEYS, 1))
                .send(new GoMessage.Open(0, "ggsn1", null, false));
        return withDamage(Stream.concat(SampleMessages.everyKind().stream().map(GoCodec::encode), Stream.of(signed)));
    }

    static Stream<byte[]> values() {
        String oids = CopsHex.prid(CopsHex.GATE, 101) + CopsHex.prid(CopsHex.FLOW, 300) + "06052b06010202" + "0609"
                + CopsHex.IP_FILTER;
        return withDamage(
                Stream.of(CopsHex.bytes("0001020304050607" + "420500ffffffff0201ff020106048103414243" + oids)));
    }

    static Stream<byte[]> tokens() {
        return withDamage(Stream.of(
                CopsHex.bytes(SampleMessages.TOKEN.hex()), CopsHex.bytes("002c" + SampleMessages.TOKEN.hex())));
    }

    private static Stream<byte[]> withDamage(Stream<byte[]> seeds) {
        Random random = new Random(29207);
        List<byte[]> inputs = new ArrayList<>();
        seeds.forEachOrdered(seed -> {
            inputs.add(seed);
            inputs.add(Arrays.copyOf(seed, random.nextInt(seed.length)));
            for (int i = 0; i < 4; i++) {
                byte[] damaged = seed.clone();
                damaged[random.nextInt(seed.length)] = (byte) random.nextInt();
                inputs.add(damaged);
            }
        });
        return inputs.stream();
    }
}
