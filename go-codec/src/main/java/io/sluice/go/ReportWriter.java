package io.sluice.go;

import static io.sluice.go.RowNumbering.FIRST;

/** Writes the two kinds of RPT. */
final class ReportWriter {
    private ReportWriter() {}

    static void write(GoMessage.Report report, ObjectWriter out) {
        out.header(Operation.REPORT, report.solicited() ? Cops.SOLICITED : 0, report.handle())
                .object(Cops.REPORT_TYPE, report.success() ? Cops.SUCCESS : Cops.FAILURE, 0);
        ProvisioningError error = report.error();
        Charging charging = report.charging();
        Usage usage = report.usage();
        if (report.success() && error == null && charging == null && usage == null) {
            return;
        }
        out.clientData();
        if (error != null) {
            error(error, out);
        }
        out.row(PibClass.REPORT, FIRST)
                .choice(Pib.REPORT_STATUSES, report.success() ? Pib.ReportStatus.SUCCESS : Pib.ReportStatus.FAILURE)
                .chain(PibClass.CHARGING_INFO, FIRST, charging == null ? 0 : 1);
        if (charging != null) {
            out.row(PibClass.CHARGING_INFO, FIRST)
                    .choice(Pib.ADDRESS_SIZES, Addresses.size(charging.ggsnAddress()))
                    .octets(charging.ggsnAddress().getAddress())
                    .octets(charging.gcid().array());
        }
        if (usage != null) {
            usage(usage, FIRST + 1, out);
        }
    }

    static void write(GoMessage.UsageReport report, ObjectWriter out) {
        out.header(Operation.REPORT, 0, report.handle())
                .object(Cops.REPORT_TYPE, Cops.ACCOUNTING, 0)
                .clientData();
        usage(report.usage(), FIRST, out);
    }

    private static void usage(Usage usage, long reportRow, ObjectWriter out) {
        out.row(PibClass.REPORT, reportRow)
                .choice(Pib.REPORT_STATUSES, Pib.ReportStatus.USAGE)
                .prid(PibClass.USAGE, FIRST);
        out.row(PibClass.USAGE, FIRST).choice(Pib.USAGES, usage);
    }

    private static void error(ProvisioningError error, ObjectWriter out) {
        String row = error.row();
        if (row == null) {
            out.object(Cops.GLOBAL_ERROR, error.code().number(), error.subCode());
        } else {
            out.oid(Cops.ERROR_PRID, Oids.encode(row))
                    .object(Cops.CLASS_ERROR, error.code().number(), error.subCode());
        }
    }
}
