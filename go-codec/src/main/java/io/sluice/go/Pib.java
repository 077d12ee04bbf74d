package io.sluice.go;

import java.net.InetAddress;
import java.util.List;

/** The enumerations of the PIBs. Each list is in the order of the values on the wire, from 1. */
final class Pib {
    static final List<Direction> DIRECTIONS = List.of(Direction.values());
    static final List<QosClass> QOS_CLASSES = List.of(QosClass.values());
    static final List<Refusal> REFUSALS = List.of(Refusal.values());
    static final List<Usage> USAGES = List.of(Usage.values());
    static final List<ReportStatus> REPORT_STATUSES = List.of(ReportStatus.values());

    /** go3gppQosDataRateUnit, in bit/s. */
    static final List<Long> RATE_UNITS = List.of(1L, 1_000L, 1_000_000L);

    /** TruthValue, and also go3gppAuthReqHandlerEnable. */
    static final List<Boolean> TRUTH = List.of(true, false);

    /** go3gppGateStatus, as whether the gate is open. */
    static final List<Boolean> GATE_OPEN = List.of(false, true);

    /** InetAddressType, as the address's size. */
    static final List<Integer> ADDRESS_SIZES = List.of(4, 16);

    /** The DSCP or flow label that matches every packet. */
    static final int ANY = -1;

    enum ReportStatus {
        SUCCESS,
        FAILURE,
        USAGE
    }

    private Pib() {}

    static InetAddress address(byte[] bytes, int size) {
        if (bytes.length != size) {
            throw GoException.malformed("an address has " + bytes.length + " bytes where its type needs " + size);
        }
        return Addresses.of(bytes);
    }
}
