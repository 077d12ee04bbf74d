package io.sluice.go;

/** The numbers of COPS (RFC 2748 2) and COPS-PR (RFC 3084 4). An object's kind is its two type bytes together. */
final class Cops {
    static final int VERSION = 1;
    static final int SOLICITED = 0x1;
    static final int MESSAGE_HEADER = 8;
    static final int OBJECT_HEADER = 4;

    static final int HANDLE = 0x0101;
    static final int CONTEXT = 0x0201;
    static final int REASON = 0x0501;
    static final int DECISION_FLAGS = 0x0601;
    static final int NAMED_DECISION_DATA = 0x0605;
    static final int ERROR = 0x0801;
    static final int NAMED_CLIENT_SI = 0x0902;
    static final int KEEP_ALIVE_TIMER = 0x0A01;
    static final int PEP_ID = 0x0B01;
    static final int REPORT_TYPE = 0x0C01;
    static final int REDIRECT_IPV4 = 0x0D01;
    static final int REDIRECT_IPV6 = 0x0D02;
    static final int LAST_PDP_IPV4 = 0x0E01;
    static final int LAST_PDP_IPV6 = 0x0E02;
    static final int INTEGRITY = 0x1001;
    static final int INTEGRITY_TLS = 0x1002; // RFC 4261 4.1

    static final int PRID = 0x0101;
    static final int PRID_PREFIX = 0x0201;
    static final int EPD = 0x0301;
    static final int GLOBAL_ERROR = 0x0401;
    static final int CLASS_ERROR = 0x0501;
    static final int ERROR_PRID = 0x0601;

    /** The one R-Type of Go, and its M-Types (TS 29.207 6.3.1.2). */
    static final int CONFIGURATION = 0x08;

    static final int CAPABILITY_NEGOTIATION = 1;
    static final int CREATE = 2;
    static final int UPDATE = 3;
    static final int TERMINATE = 4;

    static final int NULL_DECISION = 0;
    static final int INSTALL = 1;
    static final int REMOVE = 2;
    static final int REQUEST_STATE = 0x02;

    static final int SUCCESS = 1;
    static final int FAILURE = 2;
    static final int ACCOUNTING = 3;

    static final int START_TLS = 0x0001;

    /** How many C-Types each C-Num has, from C-Num 0. */
    private static final int[] C_TYPES = {0, 1, 1, 2, 2, 1, 5, 5, 1, 2, 1, 1, 1, 2, 2, 1, 2};

    private Cops() {}

    static boolean isDefined(int kind) {
        int type = kind & 0xFF;
        return kind >> 8 < C_TYPES.length && type >= 1 && type <= C_TYPES[kind >> 8];
    }

    static GoException unknownObject(int kind) {
        return new GoException(
                ErrorCode.UNKNOWN_COPS_OBJECT,
                kind,
                "unknown object: C-Num " + (kind >> 8) + ", C-Type " + (kind & 0xFF));
    }

    static int padded(int length) {
        return (length + 3) & ~3;
    }

    static int unsigned16(byte[] bytes, int at) {
        return (bytes[at] & 0xFF) << 8 | (bytes[at + 1] & 0xFF);
    }

    static int int32(byte[] bytes, int at) {
        return unsigned16(bytes, at) << 16 | unsigned16(bytes, at + 2);
    }
}
