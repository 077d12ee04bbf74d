package io.sluice.adapter.rest;

import io.sluice.adapter.explain.DisplayText;
import io.sluice.adapter.explain.OneOf;
import io.sluice.adapter.records.CallRecord;
import io.sluice.go.Charging;
import io.sluice.session.Labels;
import io.sluice.session.Session;
import io.sluice.session.SessionEvent;
import io.sluice.session.SessionHistory;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An event as the P-CSCF gets it, from the route or the webhook. */
public record EventView(
        String id,
        @OneOf(SessionEvent.Type.class) String type,
        String session,
        String time,
        @Nullable String pep,
        @Nullable String handle,
        @Nullable List<List<Integer>> flows,
        @Nullable String reason,
        @Nullable String detail,
        @Nullable String gcid,
        @Nullable String ggsnAddress,
        @Nullable CallRecord record) {

    /** A session's latest events, oldest first. */
    public record Events(List<EventView> events) {
        public static Events of(Session session) {
            return new Events(session.history().numberedEvents().stream()
                    .map(event -> EventView.of(session, event))
                    .toList());
        }
    }

    public static EventView of(Session session, SessionHistory.NumberedEvent numbered) {
        SessionEvent event = numbered.event();
        SessionEvent.BearerSummary bearer = event.bearer();
        Charging charging = event.charging();
        String record = event.tagged().get(SessionEvent.RECORD);
        return new EventView(
                numbered.id(session.key()),
                event.label(),
                session.id(),
                event.time().toString(),
                bearer == null ? null : bearer.pep(),
                bearer == null ? null : Labels.hex(bearer.handle()),
                bearer == null ? null : DisplayText.flows(bearer.flows()),
                event.reason(),
                event.detail(),
                charging == null ? null : Labels.hex(charging.gcid()),
                DisplayText.ggsnAddress(charging),
                record == null ? null : CallRecord.parse(record));
    }
}
