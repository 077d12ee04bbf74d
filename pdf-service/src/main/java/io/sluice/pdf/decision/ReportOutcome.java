package io.sluice.pdf.decision;

import io.sluice.go.GoMessage;
import io.sluice.go.ProvisioningError;
import io.sluice.session.Labels;

/** What a solicited report says of the decision that it answers. */
record ReportOutcome(Kind kind, String cause) {
    static final ReportOutcome SUCCESS = new ReportOutcome(Kind.SUCCESS, "");
    static final ReportOutcome UNREADABLE = new ReportOutcome(Kind.UNREADABLE, "the GGSN's report could not be read");

    enum Kind {
        SUCCESS,
        /** The GGSN has rolled the decision back (RFC 3084 3.3). */
        FAILURE,
        UNREADABLE
    }

    static ReportOutcome of(GoMessage.Report report) {
        ProvisioningError error = report.error();
        return report.success()
                ? SUCCESS
                : new ReportOutcome(
                        Kind.FAILURE, "the GGSN reported failure" + (error == null ? "" : ": " + inWords(error)));
    }

    /** RFC 3084 4.4 and 4.5. */
    private static String inWords(ProvisioningError error) {
        String cause = switch (error.code()) {
            case AVAIL_MEM_LOW -> "it is low on memory";
            case AVAIL_MEM_EXHAUSTED -> "it is out of memory";
            case MAX_MSG_SIZE_EXCEEDED -> "the decision is too long for it";
            case MAX_REQUEST_STATES_OPEN -> "it has too many handles open";
            case UNKNOWN_ERROR, PRI_SPECIFIC_ERROR -> "it gave no standard cause";
            case UNKNOWN_ASN1_TAG,
                    INVALID_ASN1_LENGTH,
                    INVALID_OBJECT_PAD,
                    UNKNOWN_COPS_PR_OBJECT,
                    MALFORMED_DECISION -> "it cannot read the decision";
            case UNKNOWN_PIB_DATA, UNKNOWN_PRC, PRI_NOTIFY_ONLY ->
                "it does not take a class of rows that the decision has";
            case PRI_SPACE_EXHAUSTED -> "it has no room for more rows";
            case PRI_INSTANCE_INVALID, TOO_FEW_ATTRS, INVALID_ATTR_TYPE, ATTR_VALUE_INVALID -> "it finds a row invalid";
            case ATTR_VALUE_SUP_LIMITED, ATTR_ENUM_SUP_LIMITED, ATTR_MAX_LENGTH_EXCEEDED ->
                "it does not support a value";
            case ATTR_REFERENCE_UNKNOWN, DELETED_IN_REF -> "a row refers to one that it does not have";
        };
        return cause + " (" + Labels.of(error.code()) + (error.subCode() == 0 ? "" : ", sub-code " + error.subCode())
                + (error.row() == null ? "" : ", row " + error.row()) + ")";
    }
}
