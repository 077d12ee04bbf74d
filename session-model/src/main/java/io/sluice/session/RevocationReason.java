package io.sluice.session;

import io.sluice.session.media.StoredEnum;

/**
 * Why the PDF takes a bearer away from a session. A new reason repeats the code of the earlier one that is most like
 * it. It is stored as that code and its own label, and a replica that does not know the label acts on the earlier one.
 */
public enum RevocationReason implements StoredEnum {
    SESSION_RELEASE(1, "session-release"),
    MEDIA_REMOVAL(2, "media-removal"),
    OPERATOR(3, "operator"),
    /** Another handle was authorized for one of its flows. */
    SUPERSEDED(4, "superseded"),
    /** None of its flows is left. */
    NO_FLOWS(5, "no-flows"),
    /** The GGSN did not enforce a decision that restricts. */
    DECISION_FAILED(6, "decision-failed"),
    /** The store no longer knows the bearer. */
    FORGOTTEN(7, "forgotten");

    private final int code;
    private final String label;

    RevocationReason(int code, String label) {
        this.code = code;
        this.label = label;
    }

    @Override
    public int code() {
        return code;
    }

    /** The name in events, logs and metrics. */
    public String label() {
        return label;
    }
}
