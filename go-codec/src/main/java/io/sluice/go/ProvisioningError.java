package io.sluice.go;

import org.jspecify.annotations.Nullable;

/**
 * Why a GGSN could not carry out a decision, or a warning if it did: a global error (GPERR, RFC 3084 4.4) or one
 * about a row (CPERR, 4.5).
 *
 * @param row the PRID at fault in dotted form, for an error about a row; null for a global one
 */
public record ProvisioningError(
        Code code, int subCode, @Nullable String row) {
    public ProvisioningError {
        FieldRange.check("sub-code", subCode, FieldRange.UNSIGNED_16);
        if (code.isGlobal() != (row == null)) {
            throw new IllegalArgumentException(code + (row == null ? " needs a row" : " takes no row"));
        }
    }

    /** A global error with no sub-code. */
    public ProvisioningError(Code code) {
        this(code, 0, null);
    }

    /** The global codes, then from {@link #PRI_SPACE_EXHAUSTED} on those about a row. */
    public enum Code {
        AVAIL_MEM_LOW(1),
        AVAIL_MEM_EXHAUSTED(2),
        UNKNOWN_ASN1_TAG(3),
        MAX_MSG_SIZE_EXCEEDED(4),
        UNKNOWN_ERROR(5),
        MAX_REQUEST_STATES_OPEN(6),
        INVALID_ASN1_LENGTH(7),
        INVALID_OBJECT_PAD(8),
        UNKNOWN_PIB_DATA(9),
        UNKNOWN_COPS_PR_OBJECT(10),
        MALFORMED_DECISION(11),
        PRI_SPACE_EXHAUSTED(Code.ROW + 1),
        PRI_INSTANCE_INVALID(Code.ROW + 2),
        ATTR_VALUE_INVALID(Code.ROW + 3),
        ATTR_VALUE_SUP_LIMITED(Code.ROW + 4),
        ATTR_ENUM_SUP_LIMITED(Code.ROW + 5),
        ATTR_MAX_LENGTH_EXCEEDED(Code.ROW + 6),
        ATTR_REFERENCE_UNKNOWN(Code.ROW + 7),
        PRI_NOTIFY_ONLY(Code.ROW + 8),
        UNKNOWN_PRC(Code.ROW + 9),
        TOO_FEW_ATTRS(Code.ROW + 10),
        INVALID_ATTR_TYPE(Code.ROW + 11),
        DELETED_IN_REF(Code.ROW + 12),
        PRI_SPECIFIC_ERROR(Code.ROW + 13);

        private static final int ROW = 1 << 16;
        private static final CodeLookup<Code> CODES = new CodeLookup<>(values(), code -> code.key);

        private final int key;

        Code(int key) {
            this.key = key;
        }

        static Code global(int number) {
            return CODES.find(number, UNKNOWN_ERROR);
        }

        static Code ofRow(int number) {
            return CODES.find(ROW + number, PRI_SPECIFIC_ERROR);
        }

        boolean isGlobal() {
            return key < ROW;
        }

        int number() {
            return key % ROW;
        }
    }
}
