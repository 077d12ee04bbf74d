package io.sluice.adapter.negotiation;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.adapter.call.CallDriver;
import io.sluice.adapter.sdp.Sdp;
import io.sluice.go.Octets;
import io.sluice.session.Bearer;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import io.sluice.session.TaggedField;
import io.sluice.session.TaggedFields;
import io.sluice.store.format.StoredSession;
import io.sluice.testing.Checkout;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * A call as the code of 0.2.0 stored it; the file is never rewritten. Exchange 1, of audio and a chat, is confirmed in dialog
 * b. Exchange 2 puts the audio on hold, and awaits its answer. Handle 2 of ggsn1 carries the audio.
 */
class SecondReleaseSessionsTest {

    private byte[] value;
    private Session session;

    @BeforeEach
    void read() throws IOException {
        value = Checkout.hexResource("session-0.2.0.hex");
        session = StoredSession.decode(SessionKey.of("call"), value).session();
    }

    @Test
    void itOpensWholeAndIsWrittenBackAsItWas() {
        assertThat(session.identity().callId()).isEqualTo("call@ue");
        assertThat(session.bearers()).singleElement().satisfies(bearer -> {
            assertThat(bearer.state()).isEqualTo(Bearer.State.ACTIVE);
            assertThat(bearer.lastDecision()).isEqualTo(Bearer.LastDecision.CARRIED_OUT);
        });
        assertThat(session.history().undelivered())
                .map(numbered -> numbered.event().label())
                .containsExactly("bearer-authorized");
        assertThat(new StoredSession(5, session.expires(), session).encode()).isEqualTo(value);
        assertThat(NegotiationFormat.write(NegotiationFormat.read(session.negotiation())))
                .isEqualTo(session.negotiation());
    }

    @Test
    void itsExchangeLabelsStillTellALateMessage() {
        CallDriver call = resume(session.negotiation()).exchange("1").rollback();

        assertThat(call.requestWarnings()).singleElement().asString().contains("rollback is ignored");
        assertThat(answerTheHold(call).gates()).startsWith("1.1 open/closed, 1.2 open/open");
    }

    @Test
    void aLaterReleasesFieldsOfTheNegotiationOutlastAnAnswer() {
        TaggedFields fields = TaggedFields.NONE.with(TaggedField.text(900), "kept");
        Negotiation stored = NegotiationFormat.read(session.negotiation());
        DialogSet dialogs = stored.dialogs();
        Dialog b = dialogs.all().get(0);
        Sdp sdp = b.pending().sdp();
        Offer offer = new Offer(
                Party.UE,
                new Sdp(sdp.origin(), sdp.bandwidths(), sdp.sections(), sdp.reservationGroups(), sdp.details(), fields),
                b.pending().label());
        Dialog tagged = new Dialog(b.tag(), offer, b.current(), b.committed(), b.earlyMedia(), b.history(), fields);
        Octets later = NegotiationFormat.write(new Negotiation(
                stored.caller(),
                new DialogSet(
                        dialogs.firstOffer(), List.of(tagged), true, dialogs.endedTags(), dialogs.lastGeneration()),
                stored.groups(),
                stored.overrides(),
                fields));

        Negotiation after =
                NegotiationFormat.read(answerTheHold(resume(later)).session().negotiation());

        Dialog answered = after.dialogs().all().get(0);
        assertThat(List.of(
                        after.tagged(),
                        answered.tagged(),
                        answered.current().offer().sdp().tagged()))
                .containsOnly(fields);
        assertThat(later.toByteArray())
                .as("what 0.2.0 reads")
                .startsWith(session.negotiation().toByteArray());
    }

    @Test
    void aReleaseThatNamesADialogCountsThoughTheDialogsCannotBeRead() {
        assertThat(resume(Octets.ofHex("09")).release().session().isReleased()).isTrue();
    }

    private static CallDriver resume(Octets negotiation) {
        return CallDriver.voice().stored(negotiation).in("b");
    }

    private static CallDriver answerTheHold(CallDriver call) {
        return call.exchange("2")
                .networkAnswers(CallDriver.NET4, CallDriver.NET_AUDIO, "a=recvonly", "m=message 7394 TCP/MSRP *");
    }
}
