package io.sluice.store.format;

import io.sluice.session.Labels;
import io.sluice.session.LadderStep;
import io.sluice.session.SessionEvent;
import io.sluice.session.SessionHistory;
import io.sluice.session.TaggedField;
import io.sluice.session.TaggedFields;
import io.sluice.session.WebhookProgress;
import io.sluice.session.media.StoredEnum;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The stored form of a {@link SessionHistory}. */
final class HistoryFormat {
    private static final LadderStep.Kind[] KINDS = LadderStep.Kind.values();
    private static final SessionEvent.Type[] TYPES = SessionEvent.Type.values();

    private static final LabeledList<SessionEvent> EVENTS = new LabeledList<>(
            event -> event.type().code() == StoredEnum.BY_LABEL ? event.label() : null,
            HistoryFormat::writeEvent,
            HistoryFormat::readEvent);
    private static final LabeledList<LadderStep> STEPS = new LabeledList<>(
            step -> step.kind().code() == StoredEnum.BY_LABEL ? step.label() : null,
            HistoryFormat::writeStep,
            HistoryFormat::readStep);

    /** The true {@link WebhookProgress#delivered}, where it differs from the one written for releases up to 0.2.0. */
    private static final TaggedField<String> DELIVERED = TaggedField.text(0);

    private HistoryFormat() {}

    /** The sequence numbers count only the events that releases up to 0.2.0 see, so that those deliver each of them once. */
    static void write(FormatWriter out, SessionHistory history) {
        List<SessionEvent> events = history.events();
        WebhookProgress delivery = history.delivery();
        int eventsDelivered =
                (int) Math.max(0, Math.min(events.size(), events.size() - history.sequence() + delivery.delivered()));
        int labeledDelivered = EVENTS.countLabeled(events.subList(0, eventsDelivered));
        EVENTS.write(out.number(history.sequence() - EVENTS.countLabeled(events)), events);
        STEPS.write(out, history.steps());
        out.flag(delivery.wanted()).number(delivery.delivered() - labeledDelivered);
        out.tagged(
                TaggedFields.NONE.with(DELIVERED, labeledDelivered == 0 ? null : Long.toString(delivery.delivered())));
        out.number(delivery.failures());
    }

    static SessionHistory read(FormatReader in) {
        long codedSequence = in.number();
        List<SessionEvent> events = EVENTS.read(in);
        List<LadderStep> steps = STEPS.read(in);
        boolean wanted = in.flag();
        long codedDelivered = in.number();
        String delivered = in.tagged().get(DELIVERED);
        return new SessionHistory(
                codedSequence + EVENTS.countLabeled(events),
                events,
                steps,
                new WebhookProgress(
                        wanted, delivered == null ? codedDelivered : Long.parseLong(delivered), in.integer()));
    }

    private static void writeEvent(FormatWriter out, SessionEvent event) {
        out.code(event.type()).tagged(event.tagged().with(SessionEvent.TYPE_LABEL, null));
        out.time(event.time()).optional(event.bearer(), HistoryFormat::writeBearer);
        out.optional(event.reason(), FormatWriter::text).optional(event.detail(), FormatWriter::text);
        out.optional(event.charging(), BearerFormat::writeCharging);
    }

    private static SessionEvent readEvent(FormatReader in, @Nullable String label) {
        SessionEvent.Type type = labeled(TYPES, label, SessionEvent.Type.UNKNOWN, in.code(TYPES));
        TaggedFields tagged =
                in.tagged().with(SessionEvent.TYPE_LABEL, type == SessionEvent.Type.UNKNOWN ? label : null);
        return new SessionEvent(
                type,
                in.time(),
                in.optional(HistoryFormat::readBearer),
                in.optional(FormatReader::text),
                in.optional(FormatReader::text),
                in.optional(BearerFormat::readCharging),
                tagged);
    }

    private static void writeBearer(FormatWriter out, SessionEvent.BearerSummary subject) {
        out.text(subject.pep()).bytes(subject.handle()).list(subject.flows(), MediaFormat::writeFlowId);
    }

    private static SessionEvent.BearerSummary readBearer(FormatReader in) {
        return new SessionEvent.BearerSummary(in.text(), in.bytes(), in.list(MediaFormat::readFlowId));
    }

    private static void writeStep(FormatWriter out, LadderStep step) {
        out.time(step.time()).code(step.kind()).tagged(step.tagged().with(LadderStep.KIND_LABEL, null));
        out.text(step.note());
    }

    private static LadderStep readStep(FormatReader in, @Nullable String label) {
        Instant time = in.time();
        LadderStep.Kind kind = labeled(KINDS, label, LadderStep.Kind.UNKNOWN, in.code(KINDS));
        TaggedFields tagged = in.tagged().with(LadderStep.KIND_LABEL, kind == LadderStep.Kind.UNKNOWN ? label : null);
        return new LadderStep(time, kind, in.text(), tagged);
    }

    private static <E extends Enum<E>> E labeled(E[] constants, @Nullable String label, E unknown, E byCode) {
        return label == null
                ? byCode
                : Stream.of(constants)
                        .filter(constant -> Labels.of(constant).equals(label))
                        .findFirst()
                        .orElse(unknown);
    }
}
