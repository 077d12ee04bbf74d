package io.sluice.session;

import io.sluice.go.Charging;
import io.sluice.go.FlowId;
import io.sluice.go.Octets;
import io.sluice.session.media.StoredEnum;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Something the P-CSCF is told about a session.
 *
 * @param bearer absent if the event is about no bearer that the PDF knows
 * @param reason one word from a fixed set
 * @param detail the exact cause, as a sentence
 */
public record SessionEvent(
        Type type,
        Instant time,
        @Nullable BearerSummary bearer,
        @Nullable String reason,
        @Nullable String detail,
        @Nullable Charging charging,
        TaggedFields tagged) {

    /** The label of a type that is stored {@linkplain StoredEnum#BY_LABEL by label}, if this release does not know it. */
    public static final TaggedField<String> TYPE_LABEL = TaggedField.text(0);

    /** The JSON of a {@link Type#CALL_RECORD}. */
    public static final TaggedField<String> RECORD = TaggedField.text(1);

    /** The {@link SearchTerms} of that record. */
    public static final TaggedField<List<String>> RECORD_TERMS =
            TaggedField.text(2, terms -> String.join("\0", terms), text -> List.of(text.split("\0", -1)));

    /** The bearer an event is about, with this session's flows on it. */
    public record BearerSummary(String pep, Octets handle, List<FlowId> flows) {}

    /** The kinds of event. */
    public enum Type implements StoredEnum {
        BEARER_AUTHORIZED(1),
        BEARER_REFUSED(2),
        BEARER_LOST(3),
        BEARER_RECOVERED(4),
        BEARER_RELEASED(5),
        BEARER_REVOKED(6),
        DECISION_FAILED(7),
        SESSION_EXPIRED(8),
        GATEWAY_REFUSED(BY_LABEL),
        SESSION_ENDED(BY_LABEL),
        CALL_RECORD(BY_LABEL),
        /** An event that a later release wrote. It is passed on like any other. */
        UNKNOWN(BY_LABEL);

        private final int code;

        Type(int code) {
            this.code = code;
        }

        @Override
        public int code() {
            return code;
        }
    }

    public SessionEvent {
        time = time.truncatedTo(ChronoUnit.MILLIS);
    }

    public SessionEvent(
            Type type,
            Instant time,
            @Nullable BearerSummary bearer,
            @Nullable String reason,
            @Nullable String detail,
            @Nullable Charging charging) {
        this(type, time, bearer, reason, detail, charging, TaggedFields.NONE);
    }

    /** The type as the P-CSCF is told it. */
    public String label() {
        return Objects.requireNonNullElse(tagged.get(TYPE_LABEL), Labels.of(type));
    }

    /** Whether the two say the same of one handle at one instant, whichever flows they name. */
    boolean hasTheCauseOf(SessionEvent other) {
        return type == other.type
                && time.equals(other.time)
                && Objects.equals(detail, other.detail)
                && bearer != null
                && other.bearer != null
                && bearer.pep().equals(other.bearer.pep())
                && bearer.handle().equals(other.bearer.handle());
    }

    public static SessionEvent of(Type type, Bearer bearer, @Nullable String reason, Instant time) {
        BearerSummary subject = new BearerSummary(bearer.connection().pep(), bearer.handle(), bearer.flowIds());
        return new SessionEvent(
                type, time, subject, reason, null, type == Type.BEARER_AUTHORIZED ? bearer.charging() : null);
    }
}
