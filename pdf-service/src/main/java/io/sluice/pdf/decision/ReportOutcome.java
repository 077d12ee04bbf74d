package io.sluice.pdf.decision;

import io.sluice.go.GoMessage;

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
        return report.success()
                ? SUCCESS
                : new ReportOutcome(
                        Kind.FAILURE, "the GGSN reported " + (report.error() == null ? "failure" : report.error()));
    }
}
