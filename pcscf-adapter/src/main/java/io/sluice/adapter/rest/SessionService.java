package io.sluice.adapter.rest;

import static java.util.Objects.requireNonNull;

import io.sluice.adapter.call.PcscfRequest;
import io.sluice.adapter.call.SessionUpdater;
import io.sluice.adapter.negotiation.RefusedException;
import io.sluice.adapter.network.AdmissionControl;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import io.sluice.store.format.FormatException;
import io.sluice.store.redis.SessionStore;
import io.sluice.store.redis.StoreException;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Carries out a P-CSCF's requests against the store, and waits until Redis has them. */
final class SessionService {
    private final SessionStore store;
    private final SessionUpdater updater;
    private final AdmissionControl admission;
    private final LoadShedder shedder;
    private final Clock clock;
    private final boolean webhook;

    /** The session as stored; null after the release of one that was not there. */
    record WriteResult(@Nullable Session session, boolean created, List<String> warnings) {}

    SessionService(
            SessionStore store,
            SessionUpdater updater,
            AdmissionControl admission,
            LoadShedder shedder,
            Clock clock,
            RestOptions options) {
        this.store = store;
        this.updater = updater;
        this.admission = admission;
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
                return update(id, request);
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

    private WriteResult update(String id, PcscfRequest request) {
        Instant now = clock.instant();
        AtomicBoolean created = new AtomicBoolean();
        AtomicReference<List<String>> warnings = new AtomicReference<>(List.of());
        Optional<Session> stored = join(admission.update(id, request, now, (before, room) -> {
            created.set(SessionUpdater.creates(before, request));
            if (created.get()) {
                shedder.admitNewSession();
            }
            SessionUpdater.Outcome outcome = updater.update(id, before, request, room, now);
            warnings.set(outcome.warnings());
            Session after = outcome.session();
            return after == null ? null : after.withWebhook(webhook);
        }));
        return new WriteResult(stored.orElse(null), created.get(), requireNonNull(warnings.get()));
    }

    private static <T> T join(CompletableFuture<T> future) {
        try {
            return future.join();
        } catch (CompletionException e) {
            throw StoreException.unwrap(e) instanceof RuntimeException cause ? cause : e;
        }
    }
}
