package io.sluice.gateway.bearer;

import io.sluice.ggsn.Rejection;
import org.jspecify.annotations.Nullable;

/** A context could not be activated or modified. */
public final class BearerRefusedException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final Rejection rejection;

    BearerRefusedException(Rejection rejection, @Nullable String cause) {
        super(cause, null, false, false);
        this.rejection = rejection;
    }

    /** The error that a UE would have got (TS 29.207 annex D). */
    public Rejection rejection() {
        return rejection;
    }
}
