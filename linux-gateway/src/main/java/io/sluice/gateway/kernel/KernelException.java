package io.sluice.gateway.kernel;

/** The kernel refused a request, or cannot be asked. */
public final class KernelException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public KernelException(String cause) {
        super(cause);
    }
}
