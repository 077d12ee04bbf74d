package io.sluice.pdf.decision;

import io.sluice.go.Decision;
import io.sluice.go.ErrorCode;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A decision to send, and why.
 *
 * @param reason one word from a fixed set, fit for a metric label
 * @param detail the exact cause of a refusal, else empty
 * @param changedAt for a pushed decision, when the change behind it was written
 */
public record OutgoingDecision(
        Decision decision,
        boolean solicited,
        String reason,
        String detail,
        @Nullable Instant changedAt) {
    public static final String REQUEST = "request";
    public static final String RESYNCHRONIZATION = "resynchronization";
    public static final String SESSION_CHANGE = "session-change";
    /** Of the revocation that follows the refusal of a first request. */
    public static final String REFUSED = "refused";

    public static final String MALFORMED = "malformed";
    public static final String STORE_UNAVAILABLE = "store-unavailable";
    public static final String OVERLOAD = "overload";

    /** A COPS Error in answer to a request. */
    public static OutgoingDecision failure(ErrorCode error, int subCode, String reason) {
        return new OutgoingDecision(new Decision.Failure(error, subCode), true, reason, "", null);
    }

    /** COPS Error 4, which tells the GGSN that it may ask again later. */
    public static OutgoingDecision unableToProcess(String reason) {
        return failure(ErrorCode.UNABLE_TO_PROCESS, 0, reason);
    }
}
