package io.sluice.session;

import io.sluice.session.media.Coded;
import io.sluice.session.media.FlowId;
import io.sluice.session.media.Media;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A PDP context as one session sees it. A context shared by several sessions has such a record in each.
 *
 * @param request a digest of all the bindings of the request behind it, by which a repeat is known
 * @param flows this session's flows on it
 */
public record Bearer(
        Link link,
        Bytes handle,
        long request,
        List<HeldFlow> flows,
        State state,
        @Nullable Charging charging,
        @Nullable Grant grant,
        Countdown countdown,
        @Nullable Wake wake) {

    /** What the GGSN last said of a bearer, or the PDF of it. */
    public enum State implements Coded {
        PENDING(1),
        ACTIVE(2),
        LOST(3),
        REVOKED(4);

        private final int code;

        State(int code) {
            this.code = code;
        }

        @Override
        public int code() {
            return code;
        }
    }

    public Bearer {
        flows = List.copyOf(flows);
    }

    public boolean is(String pep, Bytes otherHandle) {
        return link.pep().equals(pep) && handle.equals(otherHandle);
    }

    public List<FlowId> flowIds() {
        List<FlowId> ids = new ArrayList<>(flows.size());
        for (HeldFlow flow : flows) {
            ids.add(flow.id());
        }
        return ids;
    }

    /** Whether it still follows its session: that is not released, and the bearer's end is not decided. */
    public boolean isLive() {
        return countdown.released() == null && countdown.ending() == null;
    }

    /** The state to show: a bearer whose flows went to another handle is revoked, though its GGSN be out of reach. */
    public State shownState() {
        return countdown.ending() == Ending.SUPERSEDED ? State.REVOKED : state;
    }

    public Bearer withLink(Link next) {
        return new Bearer(next, handle, request, flows, state, charging, grant, countdown, wake);
    }

    public Bearer withFlows(List<HeldFlow> next, Countdown nextCountdown) {
        return new Bearer(link, handle, request, next, state, charging, grant, nextCountdown, wake);
    }

    public Bearer withState(State next, @Nullable Charging nextCharging) {
        return new Bearer(link, handle, request, flows, next, nextCharging, grant, countdown, wake);
    }

    public Bearer withWake(@Nullable Wake next) {
        return new Bearer(link, handle, request, flows, state, charging, grant, countdown, next);
    }

    /** The PDF has acted on the session as it now is. */
    public Bearer reconciled(@Nullable Grant next) {
        return new Bearer(link, handle, request, flows, state, charging, next, countdown, null);
    }

    public Bearer ended(Ending why, Instant now) {
        return countdown.ending() != null
                ? this
                : withFlows(flows, countdown.ended(why)).woken(now);
    }

    public Bearer woken(Instant now) {
        return withWake(Wake.first(now));
    }

    /**
     * Follows the session into new media. A flow whose component is gone stays as it was in {@code last}, closed, and
     * starts the media-removal timer; one whose component came back, as after a rollback, stops it.
     */
    public Bearer following(Media last, Media next, Instant now) {
        List<HeldFlow> followed = new ArrayList<>(flows.size());
        Instant removed = null;
        for (HeldFlow flow : flows) {
            if (flow.existsIn(next)) {
                followed.add(HeldFlow.of(flow.id(), flow.generation()));
            } else {
                followed.add(flow.stopped(last));
                removed = countdown.removed() == null ? now : countdown.removed();
            }
        }
        return withFlows(followed, new Countdown(null, removed, null));
    }

    Bearer released(Media last, Instant now) {
        List<HeldFlow> stopped = flows.stream().map(flow -> flow.stopped(last)).toList();
        return withFlows(stopped, new Countdown(now, countdown.removed(), null)).woken(now);
    }
}
