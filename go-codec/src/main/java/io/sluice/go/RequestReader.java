package io.sluice.go;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a REQ. Rows of classes that Go does not use, such as frwkCompLimits, are passed over. */
final class RequestReader {
    private RequestReader() {}

    static GoMessage read(Handle handle, Frame frame) {
        int messageType = frame.require(Cops.CONTEXT, "Context").low();
        RowIndex rows = new RowIndex(frame.bytes());
        for (ObjectCursor object = frame.objects(); object.advance(); ) {
            if (object.kind() == Cops.NAMED_CLIENT_SI) {
                rows.addAll(object.inside());
            }
        }
        rows.seal();
        BerReader event = rows.only(PibClass.AUTH_REQ_EVENT);
        if (event != null) {
            return new GoMessage.AuthorizationRequest(
                    handle, rows.chain(PibClass.BINDING_INFO, event.prid(), row -> binding(rows, row)));
        }
        if (messageType == Cops.CAPABILITY_NEGOTIATION) {
            return new GoMessage.CapabilityRequest(handle, capabilities(rows));
        }
        throw new GoException(
                ErrorCode.MANDATORY_CLIENT_SPECIFIC_INFO_MISSING, 0, "the request has no go3gppAuthReqEvent row");
    }

    private static Binding binding(RowIndex rows, BerReader row) {
        return new Binding(new Octets(row.octets()), rows.chain(PibClass.FLOW_ID, row.prid(), RequestReader::flow));
    }

    private static FlowId flow(BerReader row) {
        long packed = row.unsigned(FieldRange.UNSIGNED_32);
        return new FlowId((int) (packed >> 16), (int) (packed & 0xFFFF)); // TS 24.008 10.5.6.12
    }

    private static Capabilities capabilities(RowIndex rows) {
        Set<PibClass> supported = EnumSet.noneOf(PibClass.class);
        for (long key : rows.keys(PibClass.PRC_SUPPORT)) {
            PibClass type = rows.row(PibClass.PRC_SUPPORT, key).entry();
            if (type != null) {
                supported.add(type);
            }
        }
        BerReader requests = rows.only(PibClass.AUTH_REQ_CAP);
        BerReader device = rows.only(PibClass.DEVICE_ID);
        return new Capabilities(
                limit(requests),
                limit(requests),
                limit(rows.only(PibClass.AUTH_REQ_DEC_CAP)),
                device == null ? "" : new String(device.octets(), UTF_8),
                messageLimit(limit(device)),
                supported);
    }

    /** The row's next attribute, which is 0 when no limit is stated. */
    private static long limit(@Nullable BerReader row) {
        return row == null ? 0 : row.unsigned(FieldRange.UNSIGNED_32, 0);
    }

    private static long messageLimit(long stated) {
        return stated == 0 ? Capabilities.ANY_MESSAGE_SIZE : stated;
    }
}
