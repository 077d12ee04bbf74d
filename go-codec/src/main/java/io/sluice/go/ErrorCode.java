package io.sluice.go;

/** The codes of the COPS Error object (RFC 2748 2.2.8). A code outside the list is read as {@link #UNSPECIFIED}. */
public enum ErrorCode {
    BAD_HANDLE(1),
    INVALID_HANDLE_REFERENCE(2),
    BAD_MESSAGE_FORMAT(3),
    UNABLE_TO_PROCESS(4),
    MANDATORY_CLIENT_SPECIFIC_INFO_MISSING(5),
    UNSUPPORTED_CLIENT_TYPE(6),
    MANDATORY_COPS_OBJECT_MISSING(7),
    CLIENT_FAILURE(8),
    COMMUNICATION_FAILURE(9),
    UNSPECIFIED(10),
    SHUTTING_DOWN(11),
    REDIRECT_TO_PREFERRED_SERVER(12),
    UNKNOWN_COPS_OBJECT(13),
    AUTHENTICATION_FAILURE(14),
    AUTHENTICATION_REQUIRED(15);

    private static final CodeLookup<ErrorCode> CODES = new CodeLookup<>(values(), ErrorCode::code);

    private final int code;

    ErrorCode(int code) {
        this.code = code;
    }

    /** The number on the wire. */
    public int code() {
        return code;
    }

    static ErrorCode of(int code) {
        return CODES.find(code, UNSPECIFIED);
    }
}
