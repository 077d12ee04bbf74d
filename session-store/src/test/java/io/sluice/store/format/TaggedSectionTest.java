package io.sluice.store.format;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.session.Bearer;
import io.sluice.session.LadderStep;
import io.sluice.session.RevocationReason;
import io.sluice.session.Session;
import io.sluice.session.SessionEvent;
import io.sluice.session.SessionHistory;
import io.sluice.session.TaggedField;
import io.sluice.session.TaggedFields;
import io.sluice.session.WebhookProgress;
import io.sluice.session.media.StoredEnum;
import io.sluice.store.SampleSessions;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a later release adds to a session: how this release keeps it, and what releases up to 0.2.0 see. */
class TaggedSectionTest {

    private static final Instant NOW = SampleSessions.NOW;
    private static final TaggedField<String> LATER = TaggedField.text(900);
    private static final TaggedFields FIELDS =
            TaggedFields.NONE.with(LATER, "größe").with(TaggedField.text(7), "");
    private static final SessionEvent KNOWN =
            new SessionEvent(SessionEvent.Type.SESSION_EXPIRED, NOW, null, null, null, null);
    private static final SessionEvent PARKED = new SessionEvent(
            SessionEvent.Type.UNKNOWN,
            NOW,
            null,
            "why",
            null,
            null,
            FIELDS.with(SessionEvent.TYPE_LABEL, "call-parked"));

    private final Session plain = SampleSessions.call("a").with(SampleSessions.bearer());

    @Test
    void unknownFieldsOfEachRecordOutlastAChangeOfTheSession() {
        Session later = plain.with(FIELDS)
                .with(SampleSessions.bearer().with(FIELDS))
                .with(new SessionEvent(SessionEvent.Type.SESSION_EXPIRED, NOW, null, null, null, null, FIELDS))
                .with(new LadderStep(NOW, LadderStep.Kind.OFFER, "ue", FIELDS));

        Session rewritten = stored(
                stored(later).revoke(NOW).withWebhook(true).with(new LadderStep(NOW, LadderStep.Kind.REVOKE, "")));

        assertThat(List.of(
                        rewritten.tagged(),
                        rewritten.bearers().get(0).tagged(),
                        rewritten.history().events().get(0).tagged(),
                        rewritten.history().steps().get(0).tagged()))
                .containsOnly(FIELDS);
    }

    @Test
    void theBytesThatEarlierReleasesReadDoNotChange() {
        Session later = plain.with(FIELDS)
                .with(SampleSessions.bearer().with(FIELDS))
                .with(PARKED)
                .with(step("park"));

        assertThat(encode(later)).startsWith(encode(plain));
    }

    @Test
    void unknownEventsAndStepsKeepTheirLabelsAndPlaces() {
        Session later = plain.with(PARKED)
                .with(KNOWN)
                .with(PARKED)
                .with(step("park"))
                .with(new LadderStep(NOW, LadderStep.Kind.OFFER, ""));

        SessionHistory history = stored(later).history();

        assertThat(history).isEqualTo(later.history());
        assertThat(history.events())
                .map(SessionEvent::label)
                .containsExactly("call-parked", "session-expired", "call-parked");
        assertThat(history.steps()).map(LadderStep::label).containsExactly("park", "offer");
    }

    @Test
    void aLabelThatThisReleaseKnowsBecomesItsConstant() {
        assertThat(stored(plain.with(step("refresh"))).history().steps())
                .containsExactly(new LadderStep(NOW, LadderStep.Kind.REFRESH, ""));
    }

    /** The history is known, parked, known, parked. */
    @ParameterizedTest
    @CsvSource({"0, 2", "1, 1", "2, 1", "3, 0", "4, 0"})
    void anEarlierReleaseDeliversJustTheEventsThatItKnowsAndThatAreNotYetDelivered(int delivered, int left) {
        SessionHistory history = plain.with(KNOWN)
                .with(PARKED)
                .with(KNOWN)
                .with(PARKED)
                .history()
                .with(new WebhookProgress(true, delivered, 0));
        byte[] value = encode(plain.with(history));

        Session earlier = decode(Arrays.copyOf(value, TaggedSection.bodyLength(value)));

        assertThat(earlier.history().undelivered())
                .hasSize(left)
                .allMatch(numbered -> numbered.event().equals(KNOWN));
        assertThat(decode(value).history()).isEqualTo(history);
    }

    @Test
    void anUnknownReasonActsAsTheOneWhoseCodeItHasAndKeepsItsLabel() {
        Bearer bearer = revokedAsOperatorWithLabel("over-budget");

        assertThat(stored(stored(plain.with(bearer))).bearers()).containsExactly(bearer);
    }

    @Test
    void aKnownLabelOfAReasonWinsOverTheCode() {
        assertThat(stored(plain.with(revokedAsOperatorWithLabel("no-flows"))).bearers())
                .containsExactly(SampleSessions.bearer().withRevocation(RevocationReason.NO_FLOWS, NOW));
    }

    @Test
    void theConstantsWithACodeAreThoseThatEveryReleaseReads() {
        assertThat(SessionEvent.Type.values())
                .filteredOn(type -> type.code() != StoredEnum.BY_LABEL)
                .hasSize(8);
        assertThat(LadderStep.Kind.values())
                .filteredOn(kind -> kind.code() != StoredEnum.BY_LABEL)
                .hasSize(17);
        assertThat(RevocationReason.values()).allMatch(reason -> reason.code() >= 1 && reason.code() <= 7);
    }

    private static Bearer revokedAsOperatorWithLabel(String label) {
        return SampleSessions.bearer()
                .withRevocation(RevocationReason.OPERATOR, NOW)
                .with(TaggedFields.NONE.with(TaggedField.text(0), label));
    }

    private static LadderStep step(String label) {
        return new LadderStep(NOW, LadderStep.Kind.UNKNOWN, "", TaggedFields.NONE.with(LadderStep.KIND_LABEL, label));
    }

    private Session stored(Session session) {
        return decode(encode(session));
    }

    private static byte[] encode(Session session) {
        return new StoredSession(1, NOW, session).encode();
    }

    private Session decode(byte[] value) {
        return StoredSession.decode(plain.key(), value).session();
    }
}
