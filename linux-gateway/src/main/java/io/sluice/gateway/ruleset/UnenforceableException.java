package io.sluice.gateway.ruleset;

/** An authorization that the gateway will not put into the kernel. The message says why. */
public final class UnenforceableException extends RuntimeException {
    private static final long serialVersionUID = 1;

    UnenforceableException(String cause) {
        super(cause, null, false, false);
    }
}
