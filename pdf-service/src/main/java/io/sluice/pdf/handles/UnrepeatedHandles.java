package io.sluice.pdf.handles;

import io.sluice.go.DeleteReason;
import io.sluice.go.Handle;
import io.sluice.pdf.decision.BearerRemoval;
import io.sluice.pdf.decision.HandleInput;
import io.sluice.session.ConnectionId;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What a reconnected GGSN has said of handles that it has not repeated yet (RFC 2748 2.5). Only the repeat tells the PDF which
 * sessions such a handle belongs to. So a report waits for the repeat, and for a DRQ, which no repeat will follow, the sessions
 * of the older connections are searched. Used on the connection's thread only.
 */
final class UnrepeatedHandles {
    /** Only a handle's latest reports matter. */
    private static final int MOST_REPORTS_ON_A_HANDLE = 4;

    private final HandleServices services;
    private final Map<Handle, Deque<HandleInput>> reports = new HashMap<>();
    private final Map<Handle, DeleteReason> deletes = new HashMap<>();
    private boolean deleting;

    UnrepeatedHandles(HandleServices services) {
        this.services = services;
    }

    /** Keeps a DRQ or an unsolicited report. A solicited report answers a decision of the lost connection, and is of no use. */
    void add(Handle handle, HandleInput input) {
        if (reports.size() + deletes.size() >= services.settings().limits().mostHandles()) {
            return;
        }
        if (input instanceof HandleInput.Batch batch) {
            add(handle, batch.second());
        } else if (input instanceof HandleInput.DeleteRequest delete) {
            reports.remove(handle);
            deletes.put(handle, delete.reason());
        } else if (input instanceof HandleInput.UsageReport
                || (input instanceof HandleInput.DecisionReport report
                        && !report.report().solicited()
                        && report.report().success())) {
            Deque<HandleInput> kept = reports.computeIfAbsent(handle, absent -> new ArrayDeque<>(1));
            if (kept.size() == MOST_REPORTS_ON_A_HANDLE) {
                kept.remove();
            }
            kept.add(input);
        }
    }

    /** Removes and returns a handle's reports, oldest first. */
    Collection<HandleInput> takeReports(Handle handle) {
        Deque<HandleInput> kept = reports.remove(handle);
        return kept == null ? List.of() : kept;
    }

    boolean isDeleted(Handle handle) {
        return deletes.containsKey(handle);
    }

    boolean hasDeletes() {
        return !deletes.isEmpty();
    }

    /** Takes the deleted handles' bearers out of the store, and then runs {@code next}. After a failure they are kept. */
    void storeDeletes(Runnable next) {
        if (deleting) {
            return;
        }
        deleting = true;
        Map<Handle, DeleteReason> batch = Map.copyOf(deletes);
        ConnectionId connection = services.channel().id();
        Instant now = services.clock().instant();
        services.store()
                .updateSessionsOfOlderConnections(
                        session -> BearerRemoval.deleteUnrepeated(session, connection, batch, now))
                .whenCompleteAsync(
                        (done, failure) -> {
                            deleting = false;
                            if (failure == null) {
                                batch.keySet().forEach(deletes::remove);
                                next.run();
                            }
                        },
                        services.channel().eventLoop());
    }

    void clear() {
        reports.clear();
        deletes.clear();
    }
}
