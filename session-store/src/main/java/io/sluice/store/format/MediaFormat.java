package io.sluice.store.format;

import io.sluice.go.FlowId;
import io.sluice.go.QosClass;
import io.sluice.session.media.AuthorizedFlow;
import io.sluice.session.media.AuthorizedMedia;
import io.sluice.session.media.FlowDirection;
import io.sluice.session.media.FlowFilter;
import io.sluice.session.media.FlowGate;
import io.sluice.session.media.IpFlow;
import io.sluice.session.media.MediaComponent;
import java.util.List;

/** The stored form of {@link AuthorizedMedia}. */
final class MediaFormat {
    /** A class is stored as its position in this list, counted from 1. */
    private static final List<QosClass> STORED_CLASSES =
            List.of(QosClass.A, QosClass.B, QosClass.C, QosClass.D, QosClass.E, QosClass.F);

    private MediaFormat() {}

    static void write(FormatWriter out, AuthorizedMedia media) {
        out.flag(media.answered()).list(media.components(), MediaFormat::writeComponent);
        out.list(media.groups(), (group, numbers) -> group.list(numbers, (each, number) -> each.number(number)));
    }

    static AuthorizedMedia read(FormatReader in) {
        return new AuthorizedMedia(
                in.flag(), in.list(MediaFormat::readComponent), in.list(group -> group.list(FormatReader::integer)));
    }

    static void writeQosClass(FormatWriter out, QosClass qosClass) {
        out.number(STORED_CLASSES.indexOf(qosClass) + 1L);
    }

    static QosClass readQosClass(FormatReader in) {
        int code = in.integer();
        if (code < 1 || code > STORED_CLASSES.size()) {
            throw FormatException.unknownCode(code);
        }
        return STORED_CLASSES.get(code - 1);
    }

    static void writeFlowId(FormatWriter out, FlowId id) {
        out.number(id.component()).number(id.flow());
    }

    static FlowId readFlowId(FormatReader in) {
        return new FlowId(in.integer(), in.integer());
    }

    static void writeAuthorizedFlow(FormatWriter out, AuthorizedFlow flow) {
        writeQosClass(out, flow.qosClass());
        writeFlow(out, flow.flow());
    }

    static AuthorizedFlow readAuthorizedFlow(FormatReader in) {
        return new AuthorizedFlow(readQosClass(in), readFlow(in));
    }

    private static void writeComponent(FormatWriter out, MediaComponent component) {
        out.number(component.number()).number(component.generation()).text(component.mediaType());
        writeQosClass(out, component.qosClass());
        out.list(component.flows(), MediaFormat::writeFlow);
    }

    private static MediaComponent readComponent(FormatReader in) {
        return new MediaComponent(
                in.integer(), in.integer(), in.text(), readQosClass(in), in.list(MediaFormat::readFlow));
    }

    private static void writeFlow(FormatWriter out, IpFlow flow) {
        out.number(flow.number()).code(flow.kind());
        out.number(flow.uplink().rate()).list(flow.uplink().gates(), MediaFormat::writeGate);
        out.number(flow.downlink().rate()).list(flow.downlink().gates(), MediaFormat::writeGate);
    }

    private static IpFlow readFlow(FormatReader in) {
        return new IpFlow(in.integer(), in.code(IpFlow.Kind.values()), readDirection(in), readDirection(in));
    }

    private static FlowDirection readDirection(FormatReader in) {
        return new FlowDirection(in.number(), in.list(MediaFormat::readGate));
    }

    private static void writeGate(FormatWriter out, FlowGate gate) {
        FlowFilter filter = gate.filter();
        out.number(filter.protocol()).optional(filter.source(), FormatWriter::address);
        out.address(filter.destination()).number(filter.port()).flag(gate.open());
    }

    private static FlowGate readGate(FormatReader in) {
        return new FlowGate(
                new FlowFilter(in.integer(), in.optional(FormatReader::address), in.address(), in.integer()),
                in.flag());
    }
}
