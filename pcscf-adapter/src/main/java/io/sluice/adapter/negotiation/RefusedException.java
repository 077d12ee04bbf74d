package io.sluice.adapter.negotiation;

/** A request that cannot be carried out. Nothing has changed. */
public final class RefusedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** What kind of fault it is. Its label is the {@code code} of the problem. */
    public enum Fault {
        BAD_REQUEST,
        UNKNOWN_SESSION,
        WRONG_STATE,
        GLARE,
        UE_ADDRESS,
        NETWORK_FULL,
        UE_LIMIT,
        TOO_LARGE,
        TOO_SLOW,
        OVERLOAD
    }

    private final Fault fault;

    public RefusedException(Fault fault, String cause) {
        super(cause, null, false, false);
        this.fault = fault;
    }

    public static RefusedException badRequest(String cause) {
        return new RefusedException(Fault.BAD_REQUEST, cause);
    }

    public static RefusedException wrongState(String cause) {
        return new RefusedException(Fault.WRONG_STATE, cause);
    }

    public static RefusedException unknownSession(String id) {
        return new RefusedException(
                Fault.UNKNOWN_SESSION, "there is no session " + id + "; only an offer with no dialog creates one");
    }

    public Fault fault() {
        return fault;
    }
}
