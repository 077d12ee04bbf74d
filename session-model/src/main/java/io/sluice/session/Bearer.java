package io.sluice.session;

import io.sluice.go.Charging;
import io.sluice.go.FlowId;
import io.sluice.go.Octets;
import io.sluice.session.media.AuthorizedMedia;
import io.sluice.session.media.StoredEnum;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A PDP context as one session sees it. A context shared by several sessions has such a record in each.
 *
 * @param requestDigest a digest of all the bindings of the request behind it, by which a repeat is known
 * @param flows this session's flows on it
 */
public record Bearer(
        ConnectionId connection,
        Octets handle,
        long requestDigest,
        List<BoundFlow> flows,
        State state,
        @Nullable Charging charging,
        @Nullable AuthorizedQos qos,
        BearerTimers timers,
        @Nullable PendingNotification notification) {

    /** What the GGSN last said of a bearer, or the PDF of it. */
    public enum State implements StoredEnum {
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

    public boolean hasHandle(String pep, Octets otherHandle) {
        return connection.pep().equals(pep) && handle.equals(otherHandle);
    }

    public List<FlowId> flowIds() {
        List<FlowId> ids = new ArrayList<>(flows.size());
        for (BoundFlow flow : flows) {
            ids.add(flow.id());
        }
        return ids;
    }

    /** Whether it still follows its session: that is not released, and the bearer's end is not decided. */
    public boolean isLive() {
        return timers.releasedAt() == null && timers.revocation() == null;
    }

    /** The state to show: a bearer whose flows went to another handle is revoked, though its GGSN be out of reach. */
    public State displayedState() {
        return timers.revocation() == RevocationReason.SUPERSEDED ? State.REVOKED : state;
    }

    public Bearer withConnection(ConnectionId next) {
        return new Bearer(next, handle, requestDigest, flows, state, charging, qos, timers, notification);
    }

    public Bearer withFlows(List<BoundFlow> next, BearerTimers nextTimers) {
        return new Bearer(connection, handle, requestDigest, next, state, charging, qos, nextTimers, notification);
    }

    public Bearer withState(State next, @Nullable Charging nextCharging) {
        return new Bearer(connection, handle, requestDigest, flows, next, nextCharging, qos, timers, notification);
    }

    public Bearer withNotification(@Nullable PendingNotification next) {
        return new Bearer(connection, handle, requestDigest, flows, state, charging, qos, timers, next);
    }

    /** The PDF has acted on the session as it now is. */
    public Bearer reconciled(@Nullable AuthorizedQos next) {
        return new Bearer(connection, handle, requestDigest, flows, state, charging, next, timers, null);
    }

    public Bearer withRevocation(RevocationReason reason, Instant now) {
        return timers.revocation() != null
                ? this
                : withFlows(flows, timers.withRevocation(reason)).needingReconciliation(now);
    }

    public Bearer needingReconciliation(Instant now) {
        return withNotification(PendingNotification.first(now));
    }

    /**
     * Follows the session into new media. A flow whose component is gone stays as it was in {@code last}, closed, and
     * starts the media-removal timer; one whose component came back, as after a rollback, stops it.
     */
    public Bearer withMediaChange(AuthorizedMedia last, AuthorizedMedia next, Instant now) {
        List<BoundFlow> followed = new ArrayList<>(flows.size());
        Instant removed = null;
        for (BoundFlow flow : flows) {
            if (flow.existsIn(next)) {
                followed.add(BoundFlow.of(flow.id(), flow.generation()));
            } else {
                followed.add(flow.closedAsIn(last));
                removed = timers.removedAt() == null ? now : timers.removedAt();
            }
        }
        return withFlows(followed, new BearerTimers(null, removed, null));
    }

    Bearer released(AuthorizedMedia last, Instant now) {
        List<BoundFlow> stopped =
                flows.stream().map(flow -> flow.closedAsIn(last)).toList();
        return withFlows(stopped, new BearerTimers(now, timers.removedAt(), null))
                .needingReconciliation(now);
    }
}
