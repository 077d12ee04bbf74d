package io.sluice.go;

/** Why a GGSN deletes a handle (RFC 2748 2.2.5). A code outside the list is read as {@link #UNSPECIFIED}. */
public enum DeleteReason {
    UNSPECIFIED(1),
    MANAGEMENT(2),
    PREEMPTED(3),
    TEAR(4),
    TIMEOUT(5),
    ROUTE_CHANGE(6),
    INSUFFICIENT_RESOURCES(7),
    PDP_DIRECTIVE(8),
    UNSUPPORTED_DECISION(9),
    SYNCHRONIZE_HANDLE_UNKNOWN(10),
    TRANSIENT_HANDLE(11),
    MALFORMED_DECISION(12),
    UNKNOWN_COPS_OBJECT(13);

    private static final CodeLookup<DeleteReason> CODES = new CodeLookup<>(values(), DeleteReason::code);

    private final int code;

    DeleteReason(int code) {
        this.code = code;
    }

    /** The number on the wire. */
    public int code() {
        return code;
    }

    static DeleteReason of(int code) {
        return CODES.find(code, UNSPECIFIED);
    }
}
