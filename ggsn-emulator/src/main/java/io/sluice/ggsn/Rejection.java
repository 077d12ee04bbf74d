package io.sluice.ggsn;

import io.sluice.go.Refusal;

/** The error codes that tell a UE why its activation or modification was rejected (TS 29.207 annex D). */
public enum Rejection {
    AUTHORIZATION_FAILURE(1),
    MISSING_BINDING_INFORMATION(2),
    INVALID_BINDING_INFORMATION(3),
    BINDING_INFORMATION_NOT_ALLOWED(4),
    AUTHORIZING_ENTITY_TEMPORARILY_UNAVAILABLE(5),
    NO_CORRESPONDING_SESSION(6),
    INVALID_BUNDLING(7);

    private final int code;

    Rejection(int code) {
        this.code = code;
    }

    /** The number in annex D. */
    public int code() {
        return code;
    }

    static Rejection of(Refusal refusal) {
        return switch (refusal) {
            case NO_CORRESPONDING_SESSION -> NO_CORRESPONDING_SESSION;
            case INVALID_BUNDLING -> INVALID_BUNDLING;
            case AUTHORIZATION_FAILURE -> AUTHORIZATION_FAILURE;
        };
    }

    RejectedException because(String cause) {
        return new RejectedException(this, cause);
    }
}
