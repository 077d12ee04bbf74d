package io.sluice.session;

import io.sluice.go.Charging;
import io.sluice.go.FlowId;
import io.sluice.go.Octets;
import io.sluice.session.media.StoredEnum;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Something the P-CSCF is told about a session.
 *
 * @param bearer absent only for {@link Type#SESSION_EXPIRED}
 * @param reason one word from a fixed set
 * @param detail the exact cause, as a sentence
 */
public record SessionEvent(
        Type type,
        Instant time,
        @Nullable BearerSummary bearer,
        @Nullable String reason,
        @Nullable String detail,
        @Nullable Charging charging) {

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
        SESSION_EXPIRED(8);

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

    public static SessionEvent of(Type type, Bearer bearer, @Nullable String reason, Instant time) {
        BearerSummary subject = new BearerSummary(bearer.connection().pep(), bearer.handle(), bearer.flowIds());
        return new SessionEvent(
                type, time, subject, reason, null, type == Type.BEARER_AUTHORIZED ? bearer.charging() : null);
    }
}
