package io.sluice.go;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TokenTest {
    private static final String NAME = "00070103" + "70646600";
    private static final String ID = "00060200" + "CAFE0000";
    private static final Token TOKEN = new Token("pdf", Octets.ofHex("CAFE"));

    @Test
    void sipCarriesThePolicyElementWithoutItsLength() {
        assertThat(TOKEN.hex()).isEqualTo("0004" + NAME + ID);
    }

    @Test
    void aTokenIsReadWithoutItsLength() throws MalformedTokenException {
        assertThat(Token.parse(Octets.ofHex("0004" + NAME + ID))).isEqualTo(TOKEN);
    }

    @Test
    void aTokenIsReadWithItsLength() throws MalformedTokenException {
        assertThat(Token.parse(Octets.ofHex("00140004" + NAME + ID))).isEqualTo(TOKEN);
    }

    @Test
    void attributesMayComeInAnyOrderAndAmongOthers() throws MalformedTokenException {
        assertThat(Token.parse(Octets.ofHex("0004" + ID + "00080301C0000201" + NAME)))
                .isEqualTo(TOKEN);
    }

    @ParameterizedTest
    @CsvSource({
        "00, shorter than its header",
        "00140001" + NAME + ID + ", not an AUTH_SESSION",
        "00180004" + NAME + ID + ", length field",
        "0004" + NAME + ", no session id",
        "0004" + "00080101C0000201" + ID + ", no PDF name",
        "0004" + NAME + "00100200CAFE, bad length",
        "0004" + NAME + "00000200, bad length",
        "0004" + NAME + ID + ID + ", more than one SESSION_ID",
        "0004" + "00070103700A6600" + ID + ", visible ASCII"
    })
    void aMalformedTokenIsRefusedWithItsCause(String hex, String cause) {
        assertThatThrownBy(() -> Token.parse(Octets.ofHex(hex)))
                .isInstanceOf(MalformedTokenException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void secretsStayOutOfText() {
        GoMessage request =
                new GoMessage.AuthorizationRequest(Handle.of(1), List.of(new Binding(TOKEN.toOctets(), List.of())));

        assertThat(List.of(TOKEN, request, new IntegrityKey(1, TOKEN.sessionId()))
                        .toString())
                .doesNotContainIgnoringCase("CAFE");
    }
}
