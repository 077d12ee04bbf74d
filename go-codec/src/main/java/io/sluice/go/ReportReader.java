package io.sluice.go;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads an RPT. The solicited flag and the Report-Type say what it answers and how that went (RFC 3084 3.3). The rows only
 * add details, so one that cannot be read is passed over. They may stand alone, as in TS 29.207 6.3.2, or follow an error
 * (RFC 3084 5.3.1).
 */
final class ReportReader {
    // InetAddressType (RFC 3291 3).
    private static final int IPV4 = 1;
    private static final int IPV6 = 2;
    private static final int IPV4_WITH_ZONE = 3;
    private static final int IPV6_WITH_ZONE = 4;
    private static final int DNS = 16;
    private static final int ZONE_BYTES = 4;

    private final RowIndex rows;
    private boolean failureRow;
    private @Nullable ProvisioningError error;
    private @Nullable Charging charging;
    private @Nullable Usage usage;

    private ReportReader(Frame frame) {
        rows = new RowIndex(frame.bytes());
        for (ObjectCursor object = frame.objects(); object.advance(); ) {
            if (object.kind() == Cops.NAMED_CLIENT_SI) {
                ObjectCursor named = object.inside();
                ifReadable(() -> add(named));
            }
        }
        rows.seal();
        for (long key : rows.keys(PibClass.REPORT)) {
            ifReadable(() -> readReportRow(rows.row(PibClass.REPORT, key)));
        }
    }

    static GoMessage read(Handle handle, Frame frame) {
        int type = frame.require(Cops.REPORT_TYPE, "Report-Type").high();
        if (type < Cops.SUCCESS || type > Cops.ACCOUNTING) {
            throw GoException.malformed("unknown report type " + type);
        }
        return new ReportReader(frame).report(handle, type, frame.solicited() && type != Cops.ACCOUNTING);
    }

    private GoMessage report(Handle handle, int type, boolean solicited) {
        boolean success = type != Cops.FAILURE && !failureRow;
        return usage != null && success && !solicited && charging == null
                ? new GoMessage.UsageReport(handle, usage)
                : new GoMessage.Report(handle, success, charging, error, solicited, usage);
    }

    private void readReportRow(BerReader report) {
        Pib.ReportStatus status = report.choice(Pib.REPORT_STATUSES);
        failureRow |= status == Pib.ReportStatus.FAILURE;
        long details = report.prid();
        if (status == Pib.ReportStatus.USAGE) {
            usage = rows.row(PibClass.USAGE, details).choice(Pib.USAGES);
        } else if (details != BerReader.NO_ROW && charging == null) {
            BerReader row = rows.row(PibClass.CHARGING_INFO, details);
            charging = new Charging(
                    address(row.unsigned(FieldRange.UNSIGNED_32, 0), row.octets()), new Octets(row.octets()));
        }
    }

    /** A zone is dropped, and a name is never looked up. */
    private static InetAddress address(long type, byte[] bytes) {
        byte[] address = null;
        if ((type == IPV4 && bytes.length == 4) || (type == IPV6 && bytes.length == 16)) {
            address = bytes;
        } else if ((type == IPV4_WITH_ZONE && bytes.length == 4 + ZONE_BYTES)
                || (type == IPV6_WITH_ZONE && bytes.length == 16 + ZONE_BYTES)) {
            address = Arrays.copyOf(bytes, bytes.length - ZONE_BYTES);
        } else if (type == DNS) {
            address = NetUtil.createByteArrayFromIpAddressString(new String(bytes, US_ASCII));
        }
        return Addresses.of(address == null ? new byte[4] : address);
    }

    private static void ifReadable(Runnable read) {
        try {
            read.run();
        } catch (GoException unreadable) {
            // What was read before the fault still counts.
        }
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
