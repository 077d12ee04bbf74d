package io.sluice.store.format;

import io.sluice.session.LadderStep;
import io.sluice.session.SessionEvent;
import io.sluice.session.SessionHistory;
import io.sluice.session.WebhookProgress;

/** The stored form of a {@link SessionHistory}. */
final class HistoryFormat {
    private static final LadderStep.Kind[] KINDS = LadderStep.Kind.values();
    private static final SessionEvent.Type[] TYPES = SessionEvent.Type.values();

    private HistoryFormat() {}

    static void write(FormatWriter out, SessionHistory history) {
        out.number(history.sequence()).list(history.events(), HistoryFormat::writeEvent);
        out.list(history.steps(), HistoryFormat::writeStep);
        WebhookProgress delivery = history.delivery();
        out.flag(delivery.wanted()).number(delivery.delivered()).number(delivery.failures());
    }

    static SessionHistory read(FormatReader in) {
        return new SessionHistory(
                in.number(),
                in.list(HistoryFormat::readEvent),
                in.list(HistoryFormat::readStep),
                new WebhookProgress(in.flag(), in.number(), in.integer()));
    }

    private static void writeEvent(FormatWriter out, SessionEvent event) {
        out.code(event.type()).time(event.time()).optional(event.bearer(), HistoryFormat::writeBearer);
        out.optional(event.reason(), FormatWriter::text).optional(event.detail(), FormatWriter::text);
        out.optional(event.charging(), BearerFormat::writeCharging);
    }

    private static SessionEvent readEvent(FormatReader in) {
        return new SessionEvent(
                in.code(TYPES),
                in.time(),
                in.optional(HistoryFormat::readBearer),
                in.optional(FormatReader::text),
                in.optional(FormatReader::text),
                in.optional(BearerFormat::readCharging));
    }

    private static void writeBearer(FormatWriter out, SessionEvent.BearerSummary subject) {
        out.text(subject.pep()).bytes(subject.handle()).list(subject.flows(), MediaFormat::writeFlowId);
    }

    private static SessionEvent.BearerSummary readBearer(FormatReader in) {
        return new SessionEvent.BearerSummary(in.text(), in.bytes(), in.list(MediaFormat::readFlowId));
    }

    private static void writeStep(FormatWriter out, LadderStep step) {
        out.time(step.time()).code(step.kind()).text(step.note());
    }

    private static LadderStep readStep(FormatReader in) {
        return new LadderStep(in.time(), in.code(KINDS), in.text());
    }
}
