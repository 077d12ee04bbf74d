package io.sluice.pdf.decision;

import io.sluice.go.Authorization;
import io.sluice.go.Decision;
import io.sluice.go.Installed;
import io.sluice.session.Charging;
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
    record Sent(Decision decision, @Nullable Claim claim, Instant deadline) {}

    /** The bindings in force. */
    final @Nullable Claim claim;
    /** What the GGSN has reported success on. */
    final Installed installed;
    /** The bindings behind {@link #installed}. */
    final @Nullable Claim installedClaim;
    /** Oldest first: reports carry no identifier and come in order (RFC 2748 3.3). */
    final List<Sent> unreported;
    /** The last decision, if its time for a report ran out. */
    final @Nullable Sent overdue;
    /** What the last decision aimed at. While the sessions call for the same, a failure is not retried. */
    final @Nullable Authorization target;

    final @Nullable Charging charging;
    /** Set once revoked: when the handle is forgotten if no DRQ has come. */
    final @Nullable Instant forgetAt;

    HandleState(
            @Nullable Claim claim,
            Installed installed,
            @Nullable Claim installedClaim,
            List<Sent> unreported,
            @Nullable Sent overdue,
            @Nullable Authorization target,
            @Nullable Charging charging,
            @Nullable Instant forgetAt) {
        this.claim = claim;
        this.installed = installed;
        this.installedClaim = installedClaim;
        this.unreported = List.copyOf(unreported);
        this.overdue = overdue;
        this.target = target;
        this.charging = charging;
        this.forgetAt = forgetAt;
    }

    /** Whether there is nothing to remember. */
    public boolean isUnused() {
        return claim == null && forgetAt == null;
    }

    /** What the GGSN is known to enforce. */
    public @Nullable Authorization enforced() {
        return forgetAt == null ? installed.authorization() : null;
    }

    /** When {@link Input.TimedOut} is due. */
    public @Nullable Instant deadline() {
        return forgetAt != null || unreported.isEmpty()
                ? forgetAt
                : unreported.get(0).deadline();
    }

    /** The sessions that deciding on the input needs. */
    public List<SessionKey> sessions(Input input) {
        List<SessionKey> keys = new ArrayList<>(2);
        addTo(keys, claim);
        addTo(keys, installedClaim);
        for (Sent sent : unreported) {
            addTo(keys, sent.claim());
        }
        addTo(keys, input);
        return keys;
    }

    private static void addTo(List<SessionKey> keys, Input input) {
        if (input instanceof Input.Request request) {
            for (Input.Asked asked : request.asked()) {
                addTo(keys, asked.token() == null ? null : asked.token().key());
            }
        } else if (input instanceof Input.Changed changed) {
            addTo(keys, changed.session());
        } else if (input instanceof Input.Both both) {
            addTo(keys, both.first());
            addTo(keys, both.second());
        }
    }

    private static void addTo(List<SessionKey> keys, @Nullable Claim claim) {
        if (claim != null) {
            for (Claim.Share share : claim.shares()) {
                addTo(keys, share.token().key());
            }
        }
    }

    private static void addTo(List<SessionKey> keys, @Nullable SessionKey key) {
        if (key != null && !keys.contains(key)) {
            keys.add(key);
        }
    }
}
