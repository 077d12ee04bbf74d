package io.sluice.session;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The latest events and steps of a session, oldest first.
 *
 * @param sequence the number of the last event; the first ever is 1
 */
public record SessionHistory(
        long sequence, List<SessionEvent> events, List<LadderStep> steps, WebhookProgress delivery) {
    public static final SessionHistory EMPTY = new SessionHistory(0, List.of(), List.of(), WebhookProgress.NONE);
    public static final int EVENTS_KEPT = 64;
    /** How many events a session keeps for a webhook that does not take them. Beyond that the oldest are lost. */
    public static final int UNDELIVERED_KEPT = 1024;

    public static final int STEPS_KEPT = 24;

    /** An event with its place in the session's history. */
    public record NumberedEvent(long sequence, SessionEvent event) {
        /** The same on every delivery of the event, and on no other event. */
        public String id(SessionKey session) {
            return session + "-" + Long.toHexString(event.time().toEpochMilli()) + "-" + sequence;
        }
    }

    public List<NumberedEvent> numberedEvents() {
        long first = sequence - events.size() + 1;
        return IntStream.range(0, events.size())
                .mapToObj(i -> new NumberedEvent(first + i, events.get(i)))
                .toList();
    }

    public boolean awaitsDelivery() {
        return delivery.wanted() && delivery.delivered() < sequence;
    }

    public List<NumberedEvent> undelivered() {
        return awaitsDelivery()
                ? numberedEvents().stream()
                        .filter(event -> event.sequence() > delivery.delivered())
                        .toList()
                : List.of();
    }

    /** Adds an event, unless it is there already because a write is being retried. */
    public SessionHistory with(SessionEvent event) {
        if (isRepeat(event)) {
            return this;
        }
        long waiting = delivery.wanted() ? sequence + 1 - delivery.delivered() : 0;
        int kept = (int) Math.max(EVENTS_KEPT, Math.min(waiting, UNDELIVERED_KEPT));
        return new SessionHistory(sequence + 1, appended(events, event, kept), steps, delivery);
    }

    public SessionHistory with(LadderStep step) {
        return new SessionHistory(sequence, events, appended(steps, step.after(steps), STEPS_KEPT), delivery);
    }

    public SessionHistory with(WebhookProgress next) {
        return new SessionHistory(sequence, events, steps, next);
    }

    /**
     * A failure or refusal may have been followed by a revocation, or by a return to the bearer's earlier flows, in the same
     * write. Any other event is a repeat only of the last.
     */
    private boolean isRepeat(SessionEvent event) {
        if (event.type() == SessionEvent.Type.DECISION_FAILED || event.type() == SessionEvent.Type.BEARER_REFUSED) {
            return events.stream().anyMatch(event::hasTheCauseOf);
        }
        return !events.isEmpty() && events.get(events.size() - 1).equals(event);
    }

    private static <T> List<T> appended(List<T> list, T last, int kept) {
        List<T> next = new ArrayList<>(Math.min(list.size() + 1, kept));
        next.addAll(list.subList(Math.max(0, list.size() + 1 - kept), list.size()));
        next.add(last);
        return Collections.unmodifiableList(next);
    }
}
