package io.sluice.go;

import org.jspecify.annotations.Nullable;

/** Reads an RPT. Rows may stand alone in it, as TS 29.207 6.3.2 has them, or follow an error (RFC 3084 5.3.1). */
final class ReportReader {
    private final RowIndex rows;
    private @Nullable ProvisioningError error;

    private ReportReader(Frame frame) {
        rows = new RowIndex(frame.bytes());
        for (ObjectCursor object = frame.objects(); object.advance(); ) {
            if (object.kind() == Cops.NAMED_CLIENT_SI) {
                add(object.inside());
            }
        }
        rows.seal();
    }

    static GoMessage read(Handle handle, Frame frame) {
        int type = frame.require(Cops.REPORT_TYPE, "Report-Type").high();
        if (type < Cops.SUCCESS || type > Cops.ACCOUNTING) {
            throw GoException.malformed("unknown report type " + type);
        }
        return new ReportReader(frame).report(handle, type, frame.solicited() && type != Cops.ACCOUNTING);
    }

    private GoMessage report(Handle handle, int type, boolean solicited) {
        BerReader report = rows.only(PibClass.REPORT);
        Pib.ReportStatus status = report == null ? Pib.ReportStatus.SUCCESS : report.choice(Pib.REPORT_STATUSES);
        long details = report == null ? BerReader.NO_ROW : report.prid();
        if (status == Pib.ReportStatus.USAGE) {
            return new GoMessage.UsageReport(
                    handle, rows.row(PibClass.USAGE, details).choice(Pib.USAGES));
        }
        boolean success = type != Cops.FAILURE && status == Pib.ReportStatus.SUCCESS;
        Charging charging = details == BerReader.NO_ROW ? null : charging(rows.row(PibClass.CHARGING_INFO, details));
        return new GoMessage.Report(handle, success, charging, error, solicited);
    }

    private static Charging charging(BerReader row) {
        int size = row.choice(Pib.ADDRESS_SIZES);
        return new Charging(Pib.address(row.octets(), size), new Octets(row.octets()));
    }

    private void add(ObjectCursor named) {
        while (named.advance()) {
            switch (named.kind()) {
                case Cops.GLOBAL_ERROR ->
                    keepFirstError(
                            new ProvisioningError(ProvisioningError.Code.global(named.high()), named.low(), null));
                case Cops.ERROR_PRID -> keepFirstError(rowError(named));
                default -> rows.add(named);
            }
        }
    }

    private static ProvisioningError rowError(ObjectCursor named) {
        String row = named.ber().dottedOid();
        if (!named.advance() || named.kind() != Cops.CLASS_ERROR) {
            throw GoException.malformed("an ErrorPRID has no CPERR after it, at byte " + named.start());
        }
        return new ProvisioningError(ProvisioningError.Code.ofRow(named.high()), named.low(), row);
    }

    private void keepFirstError(ProvisioningError found) {
        if (error == null) {
            error = found;
        }
    }
}
