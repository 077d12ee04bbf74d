package io.sluice.session;

import io.sluice.go.Charging;
import io.sluice.go.FlowId;
import io.sluice.go.Octets;
import io.sluice.session.media.AuthorizedMedia;
import io.sluice.session.media.StoredEnum;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A PDP context as one session sees it. A context that several sessions share has such a record in each.
 *
 * @param requestDigest of all the bindings in the GGSN's request, by which a repeat of it is recognized
 * @param flows this session's flows on the bearer
 * @param qos as last decided for the whole bearer
 * @param notification present while the PDF has yet to act on a change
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
        @Nullable PendingNotification notification,
        TaggedFields tagged) {

    /** Absent once the decision is carried out, and wherever a release up to 0.2.0 has written the session. Tag 0 is the format's own. */
    public static final TaggedField<LastDecision> LAST_DECISION = TaggedField.constant(1, LastDecision.AWAITED);

    /** Present if the UE has since moved to another address, so that this bearer is of no use to it. */
    public static final TaggedField<String> LEFT_BY_UE = TaggedField.text(2);

    /** Pending until the GGSN reports success; lost while its bit rate is zero; revoked by the PDF. */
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

    /** How the GGSN has dealt with the PDF's last decision. */
    public enum LastDecision {
        CARRIED_OUT,
        AWAITED,
        FAILED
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

    /** Whether changes of the session still apply to it: the session is not released, and no revocation is decided. */
    public boolean isLive() {
        return timers.releasedAt() == null && timers.revocation() == null;
    }

    /**
     * The state to show. A bearer whose flows went to another handle shows as revoked, even before its GGSN is told.
     */
    public State displayedState() {
        return timers.revocation() == RevocationReason.SUPERSEDED ? State.REVOKED : state;
    }

    public Bearer withConnection(ConnectionId next) {
        return new Bearer(next, handle, requestDigest, flows, state, charging, qos, timers, notification, tagged);
    }

    public Bearer withFlows(List<BoundFlow> next, BearerTimers nextTimers) {
        return new Bearer(
                connection, handle, requestDigest, next, state, charging, qos, nextTimers, notification, tagged);
    }

    public Bearer withState(State next, @Nullable Charging nextCharging) {
        return new Bearer(
                connection, handle, requestDigest, flows, next, nextCharging, qos, timers, notification, tagged);
    }

    public Bearer withNotification(@Nullable PendingNotification next) {
        return new Bearer(connection, handle, requestDigest, flows, state, charging, qos, timers, next, tagged);
    }

    public LastDecision lastDecision() {
        return Objects.requireNonNullElse(tagged.get(LAST_DECISION), LastDecision.CARRIED_OUT);
    }

    public Bearer with(LastDecision next) {
        return with(tagged.with(LAST_DECISION, next == LastDecision.CARRIED_OUT ? null : next));
    }

    public Bearer with(TaggedFields next) {
        return new Bearer(connection, handle, requestDigest, flows, state, charging, qos, timers, notification, next);
    }

    /** The PDF has acted on the session as it now is. */
    public Bearer reconciled(@Nullable AuthorizedQos next) {
        return new Bearer(connection, handle, requestDigest, flows, state, charging, next, timers, null, tagged);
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
     * The bearer after its session has gone from {@code last} to {@code next}. A flow whose component is gone stays as
     * it was, with its gates closed, and starts the media-removal timer. If the component comes back, as after a
     * rollback, the timer stops.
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
