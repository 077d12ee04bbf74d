package io.sluice.system.procedures;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import io.sluice.ggsn.Ggsn;
import io.sluice.ggsn.GoListener;
import io.sluice.go.ErrorCode;
import io.sluice.go.GoMessage;
import io.sluice.go.IntegrityKey;
import io.sluice.go.Keys;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** TS 29.207 6.5 and RFC 2748 4.1: a PDF that has keys serves only a GGSN that signs its messages. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class GoIntegrityTest extends GoSecurityFixture {
    private final SluiceUnderTest sluice = new SluiceUnderTest(
            List.of(),
            Stream.of(
                            key(0, 1, "first"),
                            key(1, 2, "second"),
                            key(2, 3, "retired"),
                            Stream.of("--sluice.go.integrity.keys[2].expires=2020-01-01T00:00:00Z"))
                    .flatMap(settings -> settings)
                    .toArray(String[]::new));

    private static Stream<String> key(int index, int id, String secret) {
        return Stream.of("pep=ggsn1", "id=" + id, "secret=" + secret)
                .map(field -> "--sluice.go.integrity.keys[" + index + "]." + field);
    }

    private static Keys keys(int id, String secret) {
        return pep -> List.of(new IntegrityKey(id, secret.getBytes(UTF_8)));
    }

    @AfterAll
    void stop() {
        sluice.close();
    }

    @Test
    void aGgsnThatSignsIsServedAndChangesItsKeyOnALiveConnection() {
        IntegrityKey first = new IntegrityKey(1, "first".getBytes(UTF_8));
        IntegrityKey second = new IntegrityKey(2, "second".getBytes(UTF_8));
        AtomicReference<List<IntegrityKey>> keys = new AtomicReference<>(List.of(first));
        AtomicInteger accepts = new AtomicInteger();
        GoListener counter = new GoListener() {
            @Override
            public void received(String pdf, GoMessage message) {
                accepts.addAndGet(message instanceof GoMessage.Accept ? 1 : 0);
            }
        };
        try (Ggsn ggsn = emulator(sluice, "ggsn1")
                .integrity(pep -> keys.get())
                .listener(counter)
                .build()) {
            assertMakesACall(sluice, ggsn);
            keys.set(List.of(second, first));
            assertMakesACall(sluice, ggsn);
            keys.set(List.of(second));
            assertMakesACall(sluice, ggsn);
        }
        assertThat(accepts).as("one for integrity and one for Go").hasValue(2);
    }

    @Test
    void aGgsnThatDoesNotSignIsToldThatItMust() {
        assertThat(refusal(sluice, open("ggsn1"), ErrorCode.AUTHENTICATION_REQUIRED)
                        .clientType())
                .isZero();
    }

    static Stream<Arguments> aKeyThatIsNotValidForTheGgsnIsRefused() {
        return Stream.of(
                argumentSet("a wrong secret", "ggsn1", 1, "guess"),
                argumentSet("an expired key", "ggsn1", 3, "retired"),
                argumentSet("the key of another GGSN", "ggsn2", 1, "first"));
    }

    @ParameterizedTest
    @MethodSource
    void aKeyThatIsNotValidForTheGgsnIsRefused(String pepId, int keyId, String secret) {
        assertRefused(emulator(sluice, pepId).integrity(keys(keyId, secret)), "AUTHENTICATION_FAILURE");
    }
}
