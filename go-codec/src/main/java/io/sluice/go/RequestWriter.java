package io.sluice.go;

import static io.sluice.go.RowNumbering.FIRST;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;

/** Writes the two kinds of REQ. */
final class RequestWriter {
    private RequestWriter() {}

    static void write(GoMessage.AuthorizationRequest request, ObjectWriter out) {
        begin(request.handle(), Cops.CREATE, out);
        List<Binding> bindings = request.bindings();
        out.row(PibClass.AUTH_REQ_EVENT, FIRST).chain(PibClass.BINDING_INFO, FIRST, bindings.size());
        long flowRow = FIRST;
        for (int i = 0; i < bindings.size(); i++) {
            long bindingRow = (long) FIRST + i;
            int flowsLeft = bindings.get(i).flows().size();
            out.row(PibClass.BINDING_INFO, bindingRow)
                    .octets(bindings.get(i).token().array())
                    .chain(PibClass.FLOW_ID, flowRow, flowsLeft)
                    .chain(PibClass.BINDING_INFO, bindingRow + 1, bindings.size() - i - 1);
            for (FlowId flow : bindings.get(i).flows()) {
                out.row(PibClass.FLOW_ID, flowRow)
                        .unsigned((long) flow.component() << 16 | flow.flow()) // TS 24.008 10.5.6.12
                        .chain(PibClass.FLOW_ID, ++flowRow, --flowsLeft);
            }
        }
    }

    static void write(GoMessage.CapabilityRequest request, ObjectWriter out) {
        begin(request.handle(), Cops.CAPABILITY_NEGOTIATION, out);
        Capabilities capabilities = request.capabilities();
        long supportRow = FIRST;
        for (PibClass type : capabilities.supportedClasses()) {
            out.row(PibClass.PRC_SUPPORT, supportRow++).oid(Oids.entry(type)).octets(everyAttribute(type));
        }
        out.row(PibClass.DEVICE_ID, FIRST)
                .octets(capabilities.device().getBytes(UTF_8))
                .unsigned(capabilities.maxMessageBytes())
                .unsigned(FieldRange.UNSIGNED_32); // The GGSN sets no limit on the number of request states.
        out.row(PibClass.AUTH_REQ_CAP, FIRST)
                .unsigned(capabilities.maxBindings())
                .unsigned(capabilities.maxFlows());
        out.row(PibClass.AUTH_REQ_DEC_CAP, FIRST).unsigned(capabilities.maxIcids());
    }

    private static void begin(Handle handle, int messageType, ObjectWriter out) {
        out.header(Operation.REQUEST, 0, handle)
                .object(Cops.CONTEXT, Cops.CONFIGURATION, messageType)
                .clientData();
    }

    /** The bitmap of frwkPrcSupportSupportedAttrs, whose top bit is the first attribute. */
    private static byte[] everyAttribute(PibClass type) {
        int bits = 0xFFFF << (16 - type.columns());
        return new byte[] {(byte) (bits >> 8), (byte) bits};
    }
}
