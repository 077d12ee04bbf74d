package io.sluice.system.harness;

import static io.sluice.testing.CopsHex.BINDING;
import static io.sluice.testing.CopsHex.EVENT;
import static io.sluice.testing.CopsHex.FLOW;
import static io.sluice.testing.CopsHex.NULL_PRID;
import static io.sluice.testing.CopsHex.message;
import static io.sluice.testing.CopsHex.object;
import static io.sluice.testing.CopsHex.prid;
import static io.sluice.testing.CopsHex.row;
import static java.nio.charset.StandardCharsets.US_ASCII;

import io.sluice.go.Binding;
import io.sluice.go.FlowId;
import io.sluice.testing.CopsHex;

/** A GGSN's messages, spelled out from RFC 2748, RFC 3084 and the PIBs without Sluice's codec. */
public final class HandWrittenMessages {
    public static final int GO = 0x8009;
    /** The Integrity-TLS object with the StartTLS flag (RFC 4261 4.1). */
    public static final String START_TLS = object("1002", "00000001");

    public static final int SUCCESS = 1;
    public static final int FAILURE = 2;
    public static final int ACCOUNTING = 3;

    public static final String REPORT = "2b06010401d12f0101050101";
    private static final String CHARGING_INFO = "2b06010401d12f0101050201";
    private static final String USAGE = "2b06010401d12f0101050301";
    private static final String REQUEST_LIMITS = "2b06010401d12f0101010101";
    private static final String DECISION_LIMITS = "2b06010401d12f0101010201";
    private static final String DEVICE_ID = "2b0601020202010301";

    private HandWrittenMessages() {}

    public static byte[] open(int clientType, String pepId, String... moreObjects) {
        return message(
                "1006%04x".formatted(clientType),
                object("0b01", CopsHex.of(pepId.getBytes(US_ASCII)), "00"),
                String.join("", moreObjects));
    }

    /** CC with Error 11, shutting down. */
    public static byte[] close(int clientType) {
        return message("1008%04x".formatted(clientType), object("0801", "000b0000"));
    }

    /** The configuration request. A limit of 0 bindings, flows or ICIDs is no limit. */
    public static byte[] capabilities(int handle, int bindings, int flows, int icids, int messageBytes) {
        return message(
                "10018009",
                handle(handle),
                object("0201", "00080001"),
                object(
                        "0902",
                        row(REQUEST_LIMITS, 1, unsigned(bindings), unsigned(flows)),
                        row(DECISION_LIMITS, 1, unsigned(icids)),
                        row(DEVICE_ID, 1, "0400", unsigned(messageBytes), unsigned(1))));
    }

    public static byte[] request(int handle, Binding... bindings) {
        StringBuilder rows = new StringBuilder(row(EVENT, 1, prid(BINDING, 1)));
        int flowRow = 1;
        for (int i = 1; i <= bindings.length; i++) {
            Binding binding = bindings[i - 1];
            rows.append(row(
                    BINDING,
                    i,
                    octets(CopsHex.of(binding.token().toByteArray())),
                    prid(FLOW, flowRow),
                    i < bindings.length ? prid(BINDING, i + 1) : NULL_PRID));
            int lastRow = flowRow + binding.flows().size() - 1;
            for (FlowId flow : binding.flows()) {
                rows.append(row(
                        FLOW,
                        flowRow,
                        unsigned(flow.component() << 16 | flow.flow()),
                        flowRow < lastRow ? prid(FLOW, flowRow + 1) : NULL_PRID));
                flowRow++;
            }
        }
        return message("10018009", handle(handle), CopsHex.CREATE, object("0902", rows.toString()));
    }

    /** A REQ that lacks its Context object. */
    public static byte[] malformedRequest(int handle) {
        return message("10018009", handle(handle));
    }

    /** The RPT that answers a decision. */
    public static byte[] report(int handle, int type, String... rows) {
        return report("1103", handle, type, rows);
    }

    public static byte[] unsolicitedReport(int handle, int type, String... rows) {
        return report("1003", handle, type, rows);
    }

    /** A report row with status success, and its charging information with GCID 0000a1b2. */
    public static String chargingRows(int addressType, String address) {
        return row(REPORT, 1, "020101", prid(CHARGING_INFO, 1))
                + row(CHARGING_INFO, 1, "0201%02x".formatted(addressType), octets(address), octets("0000a1b2"));
    }

    /** A report row with status usage, and its indication of a change to 0 kbit/s. */
    public static String toZeroRows() {
        return row(REPORT, 2, "020103", prid(USAGE, 1)) + row(USAGE, 1, "020101");
    }

    /** DRQ with reason Tear. */
    public static byte[] delete(int handle) {
        return message("10048009", handle(handle), object("0501", "00040000"));
    }

    public static byte[] synchronizeComplete() {
        return message("100a8009");
    }

    private static byte[] report(String start, int handle, int type, String... rows) {
        return message(
                start + "8009",
                handle(handle),
                object("0c01", "%04x0000".formatted(type)),
                rows.length == 0 ? "" : object("0902", rows));
    }

    private static String handle(int number) {
        return object("0101", "%08x".formatted(number));
    }

    private static String unsigned(int value) {
        return "4204%08x".formatted(value);
    }

    private static String octets(String hex) {
        return "04%02x".formatted(hex.length() / 2) + hex;
    }
}
