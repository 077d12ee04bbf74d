package io.sluice.pdf.decision;

import static io.sluice.pdf.decision.HandleFixture.AUDIO;
import static io.sluice.pdf.decision.HandleFixture.SETTINGS;
import static io.sluice.pdf.decision.HandleFixture.VIDEO;
import static io.sluice.pdf.decision.HandleFixture.audio;
import static io.sluice.pdf.decision.HandleFixture.only;
import static io.sluice.pdf.decision.HandleFixture.video;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.Binding;
import io.sluice.go.Decision;
import io.sluice.go.FlowId;
import io.sluice.go.Octets;
import io.sluice.go.Refusal;
import io.sluice.go.Token;
import io.sluice.session.SessionKey;
import io.sluice.session.TokenId;
import io.sluice.session.media.AuthorizedMedia;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The grounds for refusing a request (TS 29.207 4.3.2.3 and 5.2.1.1). */
class RequestValidatorTest {
    private final HandleFixture pdf = new HandleFixture();

    @BeforeEach
    void aCallWithAudioAndVideo() {
        pdf.negotiate("call", audio(false), video(false));
    }

    @Test
    void aRequestWithNoBindingsIsRefused() {
        assertRefused(pdf.request(), Refusal.AUTHORIZATION_FAILURE, "no binding information");
    }

    @Test
    void moreBindingsThanTheLimitAreRefused() {
        Binding binding = pdf.binding("call", AUDIO);

        assertRefused(
                pdf.request(binding, binding, binding), Refusal.AUTHORIZATION_FAILURE, "3 bindings; the limit is 2");
    }

    @Test
    void aTokenOfAnotherPdfIsRefused() {
        Binding foreign = new Binding(new Token("other.example.net", Octets.ofHex("01")).toOctets(), List.of(AUDIO));

        assertRefused(pdf.request(foreign), Refusal.NO_CORRESPONDING_SESSION, "names another PDF");
    }

    @Test
    void aTokenWithTheRightKeyAndAWrongSecretIsRefused() {
        TokenId forged = TokenId.issue(SessionKey.of("call"), new Random(2));
        Octets token = new Token(SETTINGS.pdfName(), Octets.of(forged.toByteArray())).toOctets();

        assertRefused(
                pdf.request(new Binding(token, List.of(AUDIO))),
                Refusal.NO_CORRESPONDING_SESSION,
                "not one that this PDF knows");
    }

    @Test
    void aReleasedSessionIsRefused() {
        pdf.release("call");

        assertRefused(pdf.request(pdf.binding("call", AUDIO)), Refusal.NO_CORRESPONDING_SESSION, "is released");
    }

    @Test
    void aSessionWithNoAnswerIsRefused() {
        pdf.negotiate("offered", AuthorizedMedia.NONE);

        assertRefused(pdf.request(pdf.binding("offered", AUDIO)), Refusal.AUTHORIZATION_FAILURE, "no answer yet");
    }

    @Test
    void aFlowThatTheSessionLacksIsRefused() {
        assertRefused(
                pdf.request(pdf.binding("call", new FlowId(3, 1))),
                Refusal.NO_CORRESPONDING_SESSION,
                "no live flow <3,1>");
    }

    @Test
    void aGroupMayNotShareItsBearer() {
        pdf.negotiate("call", new AuthorizedMedia(true, List.of(audio(false), video(false)), List.of(List.of(1))));

        assertRefused(pdf.request(pdf.binding("call", AUDIO, VIDEO)), Refusal.INVALID_BUNDLING, "with component 2");
    }

    @Test
    void aRefusedModificationKeepsTheBearer() {
        pdf.activate(pdf.binding("call", AUDIO));

        assertThat(only(pdf.request(pdf.binding("call", new FlowId(3, 1)))))
                .isEqualTo(new Decision.Refuse(Refusal.NO_CORRESPONDING_SESSION));
        assertThat(pdf.session("call").bearers().get(0).flowIds()).containsExactly(AUDIO);
    }

    /** A refused first request also loses its handle. */
    private static void assertRefused(List<OutgoingDecision> sent, Refusal reason, String cause) {
        assertThat(sent)
                .extracting(OutgoingDecision::decision)
                .containsExactly(new Decision.Refuse(reason), new Decision.Revoke());
        assertThat(sent.get(0).detail()).contains(cause);
    }
}
