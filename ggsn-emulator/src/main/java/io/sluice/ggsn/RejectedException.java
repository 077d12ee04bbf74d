package io.sluice.ggsn;

import java.util.Locale;

/** The GGSN rejected an activation or a modification. The message has the code of annex D and the cause. */
public final class RejectedException extends Exception {
    private static final long serialVersionUID = 1;

    private final Rejection rejection;

    RejectedException(Rejection rejection, String cause) {
        super(
                "error " + rejection.code() + ", "
                        + rejection.name().toLowerCase(Locale.ROOT).replace('_', ' ') + ": " + cause,
                null,
                false,
                false);
        this.rejection = rejection;
    }

    public Rejection rejection() {
        return rejection;
    }

    /** The error code that the UE gets, 1 to 7. */
    public int code() {
        return rejection.code();
    }
}
