package io.sluice.session;

import io.sluice.session.media.StoredEnum;
import java.time.Instant;

/**
 * One arrow of a session's ladder diagram.
 *
 * @param note a few words, such as who wrote an offer or how many gates opened; may be empty
 */
public record LadderStep(Instant time, Kind kind, String note) {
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
        REQUEST(20),
        REPORT(21),
        DELETE(22),
        AUTHORIZATION(30),
        GATE_DECISION(31),
        REFUSAL(32),
        REVOCATION(33);

        private final int code;

        Kind(int code) {
            this.code = code;
        }

        @Override
        public int code() {
            return code;
        }
    }
}
