package io.sluice.store.format;

import io.sluice.session.Delivery;
import io.sluice.session.Event;
import io.sluice.session.History;
import io.sluice.session.Step;

/** The stored form of a {@link History}. */
final class HistoryFormat {
    private static final Step.Kind[] KINDS = Step.Kind.values();
    private static final Event.Type[] TYPES = Event.Type.values();

    private HistoryFormat() {}

    static void write(Writer out, History history) {
        out.number(history.sequence()).list(history.events(), HistoryFormat::writeEvent);
        out.list(history.steps(), HistoryFormat::writeStep);
        Delivery delivery = history.delivery();
        out.flag(delivery.wanted()).number(delivery.delivered()).number(delivery.failures());
    }

    static History read(Reader in) {
        return new History(
                in.number(),
                in.list(HistoryFormat::readEvent),
                in.list(HistoryFormat::readStep),
                new Delivery(in.flag(), in.number(), in.integer()));
    }

    private static void writeEvent(Writer out, Event event) {
        out.code(event.type()).time(event.time()).optional(event.bearer(), HistoryFormat::writeSubject);
        out.optional(event.reason(), Writer::text).optional(event.detail(), Writer::text);
        out.optional(event.charging(), BearerFormat::writeCharging);
    }

    private static Event readEvent(Reader in) {
        return new Event(
                in.code(TYPES),
                in.time(),
                in.optional(HistoryFormat::readSubject),
                in.optional(Reader::text),
                in.optional(Reader::text),
                in.optional(BearerFormat::readCharging));
    }

    private static void writeSubject(Writer out, Event.Subject subject) {
        out.text(subject.pep()).bytes(subject.handle()).list(subject.flows(), MediaFormat::writeFlowId);
    }

    private static Event.Subject readSubject(Reader in) {
        return new Event.Subject(in.text(), in.bytes(), in.list(MediaFormat::readFlowId));
    }

    private static void writeStep(Writer out, Step step) {
        out.time(step.time()).code(step.kind()).text(step.note());
    }

    private static Step readStep(Reader in) {
        return new Step(in.time(), in.code(KINDS), in.text());
    }
}
