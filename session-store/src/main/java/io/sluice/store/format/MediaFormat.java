package io.sluice.store.format;

import io.sluice.session.media.ClassedFlow;
import io.sluice.session.media.Component;
import io.sluice.session.media.Filter;
import io.sluice.session.media.Flow;
import io.sluice.session.media.FlowId;
import io.sluice.session.media.Gate;
import io.sluice.session.media.Lane;
import io.sluice.session.media.Media;
import io.sluice.session.media.QosClass;

/** The stored form of {@link Media}. */
final class MediaFormat {
    private MediaFormat() {}

    static void write(Writer out, Media media) {
        out.flag(media.answered()).list(media.components(), MediaFormat::writeComponent);
        out.list(media.groups(), (group, numbers) -> group.list(numbers, (each, number) -> each.number(number)));
    }

    static Media read(Reader in) {
        return new Media(in.flag(), in.list(MediaFormat::readComponent), in.list(group -> group.list(Reader::integer)));
    }

    static void writeFlowId(Writer out, FlowId id) {
        out.number(id.component()).number(id.flow());
    }

    static FlowId readFlowId(Reader in) {
        return new FlowId(in.integer(), in.integer());
    }

    static void writeClassedFlow(Writer out, ClassedFlow flow) {
        writeFlow(out.code(flow.qosClass()), flow.flow());
    }

    static ClassedFlow readClassedFlow(Reader in) {
        return new ClassedFlow(in.code(QosClass.values()), readFlow(in));
    }

    private static void writeComponent(Writer out, Component component) {
        out.number(component.number()).number(component.generation()).text(component.media());
        out.code(component.qosClass()).list(component.flows(), MediaFormat::writeFlow);
    }

    private static Component readComponent(Reader in) {
        return new Component(
                in.integer(), in.integer(), in.text(), in.code(QosClass.values()), in.list(MediaFormat::readFlow));
    }

    private static void writeFlow(Writer out, Flow flow) {
        out.number(flow.number()).code(flow.kind());
        out.number(flow.uplink().rate()).list(flow.uplink().gates(), MediaFormat::writeGate);
        out.number(flow.downlink().rate()).list(flow.downlink().gates(), MediaFormat::writeGate);
    }

    private static Flow readFlow(Reader in) {
        return new Flow(in.integer(), in.code(Flow.Kind.values()), readLane(in), readLane(in));
    }

    private static Lane readLane(Reader in) {
        return new Lane(in.number(), in.list(MediaFormat::readGate));
    }

    private static void writeGate(Writer out, Gate gate) {
        Filter filter = gate.filter();
        out.number(filter.protocol()).optional(filter.source(), Writer::address);
        out.address(filter.destination()).number(filter.port()).flag(gate.open());
    }

    private static Gate readGate(Reader in) {
        return new Gate(new Filter(in.integer(), in.optional(Reader::address), in.address(), in.integer()), in.flag());
    }
}
