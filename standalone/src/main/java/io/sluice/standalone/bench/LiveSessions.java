package io.sluice.standalone.bench;

import static java.util.Objects.requireNonNull;

import io.sluice.adapter.call.Calls;
import io.sluice.adapter.call.Request;
import io.sluice.adapter.negotiation.Party;
import io.sluice.adapter.sdp.Sdp;
import io.sluice.adapter.sdp.SdpReader;
import io.sluice.go.Binding;
import io.sluice.go.Octets;
import io.sluice.go.Token;
import io.sluice.store.redis.SessionStore;
import io.sluice.store.session.Session;
import io.sluice.store.session.SessionKey;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Confirmed voice calls for bearers to bind to. In this process they go through the adapter's core straight into the
 * store, which makes a million affordable; on a running deployment they go over REST.
 */
final class LiveSessions {
    private static final int WINDOW = 512;
    private static final Sdp OFFER = SdpReader.DEFAULT.read(Handset.OFFER);
    private static final Sdp ANSWER = SdpReader.DEFAULT.read(Handset.ANSWER);

    private final Rig rig;
    private final List<String> ids = new ArrayList<>();
    private final List<Octets> tokens = new ArrayList<>();
    private int next;

    LiveSessions(Rig rig) {
        this.rig = rig;
    }

    void growTo(int count) {
        if (ids.size() < count) {
            rig.progress.show(String.format("loading %,d sessions", count));
            Load.repeat(rig.loop, WINDOW, count - ids.size(), i -> {
                String id = rig.nextSessionId();
                return (rig.isLocal() ? store(id) : post(id))
                        .thenAcceptAsync(
                                token -> {
                                    ids.add(id);
                                    tokens.add(token);
                                },
                                rig.loop);
            });
            next = 0;
        }
    }

    /** Each session in turn, so that none is fresh in any cache. */
    List<Binding> nextBindings() {
        next = (next + 1) % tokens.size();
        return Handset.bindings(tokens.get(next));
    }

    /** Releases them all now, with timers that all start at one later moment. */
    void release(Instant timersStart) {
        SessionStore store = rig.bean(SessionStore.class);
        Load.repeat(
                rig.loop,
                WINDOW,
                ids.size(),
                i -> store.update(
                        SessionKey.of(ids.get(i)),
                        session -> requireNonNull(session).release(timersStart)));
    }

    /** Replaces them with as many that have no history. */
    void renew() {
        int count = ids.size();
        discard();
        growTo(count);
    }

    void discard() {
        discard(rig, ids);
        ids.clear();
        tokens.clear();
    }

    /** Deletes sessions outright where that is possible, so that their timers do not disturb a later measure. */
    static void discard(Rig rig, List<String> ids) {
        if (!ids.isEmpty()) {
            Load.repeat(
                    rig.loop,
                    WINDOW,
                    ids.size(),
                    i -> rig.isLocal()
                            ? rig.bean(SessionStore.class).update(SessionKey.of(ids.get(i)), session -> null)
                            : rig.http.post(ids.get(i), "release"));
        }
    }

    private CompletableFuture<Octets> store(String id) {
        Calls calls = rig.bean(Calls.class);
        Instant now = rig.bean(Clock.class).instant();
        Session offered = calls.apply(
                id, null, new Request.Offer(Party.UE, OFFER, null, Rig.icid(id), Rig.callId(id), null, null), now);
        Session answered = calls.apply(id, offered, new Request.Answer(Party.NETWORK, ANSWER, "callee-tag"), now);
        Session confirmed = requireNonNull(calls.apply(id, answered, new Request.Confirm(null), now));
        Octets token =
                new Token(rig.pdfName(), Octets.of(confirmed.identity().token().toByteArray())).toOctets();
        return rig.bean(SessionStore.class)
                .update(confirmed.key(), none -> confirmed)
                .thenApply(stored -> token);
    }

    private CompletableFuture<Octets> post(String id) {
        return Rig.offer(rig.http, id)
                .thenCompose(offered -> Rig.answer(rig.http, id))
                .thenCompose(answered -> rig.http.post(id, "confirm"))
                .thenApply(Handset::token);
    }
}
