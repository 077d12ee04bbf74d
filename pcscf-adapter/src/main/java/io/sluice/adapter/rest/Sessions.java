package io.sluice.adapter.rest;

import io.sluice.adapter.call.Calls;
import io.sluice.adapter.call.Request;
import io.sluice.adapter.negotiation.RefusedException;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import io.sluice.store.redis.SessionStore;
import io.sluice.store.redis.StoreException;
import java.time.Clock;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Carries requests out against the store, and waits until it has them. */
final class Sessions {
    private final SessionStore store;
    private final Calls calls;
    private final Admission admission;
    private final Clock clock;
    private final boolean webhook;

    /** The session as stored; null after the release of one that was not there. */
    record Written(@Nullable Session session, boolean created) {}

    Sessions(SessionStore store, Calls calls, Admission admission, Clock clock, RestOptions options) {
        this.store = store;
        this.calls = calls;
        this.admission = admission;
        this.clock = clock;
        this.webhook = options.webhook();
    }

    Session read(String id) {
        return join(store.read(SessionKey.of(id))).orElseThrow(() -> RefusedException.unknownSession(id));
    }

    Written write(String id, Request request) {
        try {
            admission.enter(request);
            try {
                return update(id, request);
            } finally {
                admission.leave();
            }
        } catch (RefusedException e) {
            admission.count(e);
            throw e;
        }
    }

    private Written update(String id, Request request) {
        Instant now = clock.instant();
        AtomicBoolean created = new AtomicBoolean();
        Optional<Session> stored = join(store.update(SessionKey.of(id), before -> {
            created.set(Calls.creates(before, request));
            if (created.get()) {
                admission.admitNewSession();
            }
            Session after = calls.apply(id, before, request, now);
            return after == null ? null : after.withWebhook(webhook);
        }));
        return new Written(stored.orElse(null), created.get());
    }

    private static <T> T join(CompletableFuture<T> future) {
        try {
            return future.join();
        } catch (CompletionException e) {
            throw StoreException.unwrap(e) instanceof RuntimeException cause ? cause : e;
        }
    }
}
