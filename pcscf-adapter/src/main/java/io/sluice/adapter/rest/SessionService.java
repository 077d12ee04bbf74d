package io.sluice.adapter.rest;

import static java.util.Objects.requireNonNull;

import io.sluice.adapter.call.PcscfRequest;
import io.sluice.adapter.call.SessionUpdater;
import io.sluice.adapter.negotiation.RefusedException;
import io.sluice.adapter.network.AdmissionControl;
import io.sluice.adapter.records.CallRecorder;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import io.sluice.store.format.FormatException;
import io.sluice.store.redis.RecordTrimmer;
import io.sluice.store.redis.SessionStore;
import io.sluice.store.redis.StoreException;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Carries out a P-CSCF's requests against the store, and waits until Redis has them. */
final class SessionService {
    private final SessionStore store;
    private final SessionUpdater updater;
    private final AdmissionControl admission;
    private final CallRecorder recorder;
    private final RecordTrimmer records;
    private final LoadShedder shedder;
    private final Clock clock;
    private final boolean webhook;

    /** The session as stored; null after the release of one that was not there. */
    record WriteResult(@Nullable Session session, boolean created, List<String> warnings) {}

    SessionService(
            SessionStore store,
            SessionUpdater updater,
            AdmissionControl admission,
            CallRecorder recorder,
            RecordTrimmer records,
            LoadShedder shedder,
            Clock clock,
            RestOptions options) {
        this.store = store;
        this.updater = updater;
        this.admission = admission;
        this.recorder = recorder;
        this.records = records;
        this.shedder = shedder;
        this.clock = clock;
        this.webhook = options.webhook();
    }

    Session read(String id) {
        return join(store.read(SessionKey.of(id))).orElseThrow(() -> RefusedException.unknownSession(id));
    }

    WriteResult write(String id, PcscfRequest request) {
        try {
            shedder.enter(request);
            try {
                return updateMakingRoom(id, request);
            } catch (FormatException unreadable) {
                if (!(request instanceof PcscfRequest.Release || request instanceof PcscfRequest.Revoke)) {
                    throw unreadable;
                }
                join(store.deleteIfUnreadable(SessionKey.of(id)));
                return new WriteResult(null, false, List.of());
            } finally {
                shedder.leave();
            }
        } catch (RefusedException e) {
            shedder.countIfShed(e);
            throw e;
        }
    }

    /** Records give way before calls do. */
    private WriteResult updateMakingRoom(String id, PcscfRequest request) {
        while (true) {
            try {
                return update(id, request);
            } catch (StoreException e) {
                if (!e.isRedisFull() || !records.giveWay()) {
                    throw e;
                }
            }
        }
    }

    /** What the store's last try of a request started from, and the warnings that it gave. */
    private record Attempt(@Nullable Session before, List<String> warnings) {}

    private WriteResult update(String id, PcscfRequest request) {
        Instant now = clock.instant();
        AtomicReference<Attempt> last = new AtomicReference<>();
        Session stored = join(admission.update(id, request, now, (before, room) -> {
                    Session from = before;
                    if (SessionUpdater.creates(before, request)) {
                        shedder.admitNewSession();
                        from = before == null
                                ? null
                                : recorder.withRecord(before, null, now); // The last call's cannot wait any longer.
                    }
                    SessionUpdater.Outcome outcome = updater.update(id, from, request, room, now);
                    last.set(new Attempt(before, outcome.warnings()));
                    Session after = outcome.session();
                    return after == null ? null : recorder.afterRequest(after.withWebhook(webhook), now);
                }))
                .orElse(null);
        Attempt attempt = requireNonNull(last.get());
        CallRecorder.log(attempt.before(), stored);
        return new WriteResult(stored, SessionUpdater.creates(attempt.before(), request), attempt.warnings());
    }

    static <T> T join(CompletableFuture<T> future) {
        try {
            return future.join();
        } catch (CompletionException e) {
            throw StoreException.unwrap(e) instanceof RuntimeException cause ? cause : e;
        }
    }
}
