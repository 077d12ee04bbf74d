package io.sluice.pdf.decision;

import io.sluice.go.Authorization;
import io.sluice.go.Charging;
import io.sluice.session.SessionKey;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the PDF remembers of a handle while its connection lasts. Everything that must outlast the connection is in the
 * sessions.
 *
 * <pre>
 * Unused --request granted--&gt; Authorized --revocation--&gt; Revoked --DRQ or timeout--&gt; Unused
 * Unused --request refused--&gt; Revoked                 Authorized --DRQ--&gt; Unused
 * </pre>
 */
public sealed interface HandleState {
    /** There is nothing to remember. */
    enum Unused implements HandleState {
        INSTANCE
    }

    /**
     * The handle stands for a bearer.
     *
     * @param bindings those of the latest granted request that the GGSN has not failed
     * @param charging as the GGSN last reported it
     * @param atZero whether the GGSN last reported a bit rate of zero
     */
    record Authorized(
            AuthorizedBindings bindings,
            GgsnState ggsn,
            @Nullable Charging charging,
            boolean atZero) implements HandleState {
        Authorized with(AuthorizedBindings next) {
            return new Authorized(next, ggsn, charging, atZero);
        }

        Authorized with(GgsnState next) {
            return new Authorized(bindings, next, charging, atZero);
        }

        Authorized with(Charging next) {
            return new Authorized(bindings, ggsn, next, atZero);
        }

        Authorized withAtZero(boolean next) {
            return new Authorized(bindings, ggsn, charging, next);
        }

        @Override
        public List<SessionKey> sessions() {
            List<SessionKey> keys = new ArrayList<>(2);
            bindings.addSessionsTo(keys);
            ggsn.addSessionsTo(keys);
            return keys;
        }

        @Override
        public @Nullable Authorization enforced() {
            return ggsn.reported().installed().authorization();
        }

        @Override
        public @Nullable Instant deadline() {
            return ggsn.reports().deadline();
        }

        @Override
        public HandleState sent(Instant deadline) {
            return with(ggsn.with(ggsn.reports().sent(deadline)));
        }
    }

    /**
     * The GGSN has been told to delete the handle.
     *
     * @param deadline when the handle is forgotten if no DRQ has come; null until the revocation is sent
     */
    record Revoked(List<SessionKey> sessions, @Nullable Instant deadline) implements HandleState {
        @Override
        public HandleState sent(Instant next) {
            return deadline == null ? new Revoked(sessions, next) : this;
        }
    }

    default boolean isUnused() {
        return this instanceof Unused;
    }

    /** The sessions that may have a bearer for this handle. */
    default List<SessionKey> sessions() {
        return List.of();
    }

    /** The sessions that deciding on the input needs. */
    default List<SessionKey> sessions(HandleInput input) {

        List<SessionKey> keys = new ArrayList<>(sessions());
        for (SessionKey key : input.sessions()) {
            if (!keys.contains(key)) {
                keys.add(key);
            }
        }
        return keys;
    }

    /** What the GGSN is known to enforce. */
    default @Nullable Authorization enforced() {
        return null;
    }

    /** When {@link HandleInput.Timeout} is due. */
    default @Nullable Instant deadline() {
        return null;
    }

    /** Gives the decisions that have just been sent their deadline. Until then no time runs for the GGSN. */
    default HandleState sent(Instant deadline) {
        return this;
    }
}
