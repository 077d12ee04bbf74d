package io.sluice.pdf.decision;

import io.sluice.go.Authorization;
import io.sluice.go.Charging;
import io.sluice.go.Decision;
import io.sluice.go.Installed;
import io.sluice.session.SessionKey;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the PDF remembers of a handle while its connection lasts. Everything that must outlast the connection is in the
 * sessions. Immutable.
 */
public final class HandleState {
    public static final HandleState UNUSED =
            new HandleState(null, Installed.NOTHING, null, List.of(), null, null, null, null);

    /** A decision on which the GGSN has yet to report, and the bindings behind it. */
    record UnreportedDecision(Decision decision, @Nullable AuthorizedBindings bindings, Instant deadline) {}

    /** The bindings in force. */
    final @Nullable AuthorizedBindings bindings;
    /** What the GGSN has reported success on. */
    final Installed installed;
    /** The bindings behind {@link #installed}. */
    final @Nullable AuthorizedBindings installedBindings;
    /** Oldest first: reports carry no identifier and come in order (RFC 2748 3.3). */
    final List<UnreportedDecision> unreported;
    /** The last decision, if its time for a report ran out. */
    final @Nullable UnreportedDecision overdue;
    /** What the last decision aimed at. While the sessions call for the same, a failure is not retried. */
    final @Nullable Authorization target;

    final @Nullable Charging charging;
    /** Set once revoked: when the handle is forgotten if no DRQ has come. */
    final @Nullable Instant forgetAt;

    HandleState(
            @Nullable AuthorizedBindings bindings,
            Installed installed,
            @Nullable AuthorizedBindings installedBindings,
            List<UnreportedDecision> unreported,
            @Nullable UnreportedDecision overdue,
            @Nullable Authorization target,
            @Nullable Charging charging,
            @Nullable Instant forgetAt) {
        this.bindings = bindings;
        this.installed = installed;
        this.installedBindings = installedBindings;
        this.unreported = List.copyOf(unreported);
        this.overdue = overdue;
        this.target = target;
        this.charging = charging;
        this.forgetAt = forgetAt;
    }

    /** Whether there is nothing to remember. */
    public boolean isUnused() {
        return bindings == null && forgetAt == null;
    }

    /** What the GGSN is known to enforce. */
    public @Nullable Authorization enforced() {
        return forgetAt == null ? installed.authorization() : null;
    }

    /** When {@link HandleInput.Timeout} is due. */
    public @Nullable Instant deadline() {
        return forgetAt != null || unreported.isEmpty()
                ? forgetAt
                : unreported.get(0).deadline();
    }

    /** The sessions that deciding on the input needs. */
    public List<SessionKey> sessions(HandleInput input) {
        List<SessionKey> keys = new ArrayList<>(2);
        addTo(keys, bindings);
        addTo(keys, installedBindings);
        for (UnreportedDecision sent : unreported) {
            addTo(keys, sent.bindings());
        }
        addTo(keys, input);
        return keys;
    }

    private static void addTo(List<SessionKey> keys, HandleInput input) {
        if (input instanceof HandleInput.AuthorizationRequest request) {
            for (HandleInput.RequestedBinding requested : request.bindings()) {
                addTo(keys, requested.token() == null ? null : requested.token().key());
            }
        } else if (input instanceof HandleInput.SessionChange changed) {
            addTo(keys, changed.session());
        } else if (input instanceof HandleInput.Batch both) {
            addTo(keys, both.first());
            addTo(keys, both.second());
        }
    }

    private static void addTo(List<SessionKey> keys, @Nullable AuthorizedBindings bindings) {
        if (bindings != null) {
            for (AuthorizedBindings.SessionBinding binding : bindings.sessions()) {
                addTo(keys, binding.token().key());
            }
        }
    }

    private static void addTo(List<SessionKey> keys, @Nullable SessionKey key) {
        if (key != null && !keys.contains(key)) {
            keys.add(key);
        }
    }
}
