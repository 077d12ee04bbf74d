package io.sluice.session;

import io.sluice.session.media.StoredEnum;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One arrow of a session's ladder diagram.
 *
 * @param note a few words, such as who wrote an offer or how many gates opened; may be empty
 */
public record LadderStep(Instant time, Kind kind, String note, TaggedFields tagged) {

    /** The label of a kind that is stored {@linkplain StoredEnum#BY_LABEL by label}, if this release does not know it. */
    public static final TaggedField<String> KIND_LABEL = TaggedField.text(0);
    /** The early dialog of a P-CSCF's request. Or the handle of a Go message in hex, unless the last Go message had the same. */
    public static final TaggedField<String> SUBJECT = TaggedField.text(1);

    /** P-CSCF requests, then messages from the GGSN, then decisions. */
    public enum Kind implements StoredEnum {
        OFFER(1),
        ANSWER(2),
        EARLY_MEDIA(3),
        CONFIRM(4),
        ROLLBACK(5),
        END_DIALOG(6),
        REFRESH(7),
        OVERRIDE(8),
        RELEASE(9),
        REVOKE(10),
        INVITE(BY_LABEL),
        REQUEST(20),
        REPORT(21),
        DELETE(22),
        AUTHORIZATION(30),
        GATE_DECISION(31),
        REFUSAL(32),
        REVOCATION(33),
        /** A step that a later release wrote. */
        UNKNOWN(BY_LABEL);

        private final int code;

        Kind(int code) {
            this.code = code;
        }

        @Override
        public int code() {
            return code;
        }
    }

    public LadderStep(Instant time, Kind kind, String note) {
        this(time, kind, note, TaggedFields.NONE);
    }

    /** The kind as it is shown. */
    public String label() {
        return Objects.requireNonNullElse(tagged.get(KIND_LABEL), Labels.of(kind));
    }

    public LadderStep about(@Nullable String subject) {
        return new LadderStep(time, kind, note, tagged.with(SUBJECT, subject));
    }

    /** The step as it is stored behind these. Most calls have one bearer, and so store its handle once. */
    LadderStep after(List<LadderStep> earlier) {
        for (int i = earlier.size() - 1; i >= 0 && isGo(); i--) {
            LadderStep last = earlier.get(i);
            if (last.isGo() && !last.tagged.equals(TaggedFields.NONE)) {
                return last.tagged.equals(tagged) ? about(null) : this;
            }
        }
        return this;
    }

    private boolean isGo() {
        return kind.code() >= Kind.REQUEST.code();
    }
}
