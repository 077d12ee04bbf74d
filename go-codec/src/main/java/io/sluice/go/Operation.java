package io.sluice.go;

/** The COPS op codes (RFC 2748 2.1). */
public enum Operation {
    REQUEST(1),
    DECISION(2),
    REPORT(3),
    DELETE(4),
    SYNCHRONIZE_REQUEST(5),
    OPEN(6),
    ACCEPT(7),
    CLOSE(8),
    KEEP_ALIVE(9),
    SYNCHRONIZE_COMPLETE(10),
    /** An op code that COPS does not define, or a header that could not be read. */
    UNKNOWN(0);

    private static final CodeLookup<Operation> CODES = new CodeLookup<>(values(), Operation::code);

    private final int code;

    Operation(int code) {
        this.code = code;
    }

    int code() {
        return code;
    }

    static Operation of(int code) {
        return CODES.find(code, UNKNOWN);
    }
}
