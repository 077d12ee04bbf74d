package io.sluice.standalone.bench;

import static java.util.Objects.requireNonNull;

import io.sluice.adapter.call.PcscfRequest;
import io.sluice.adapter.call.SessionUpdater;
import io.sluice.adapter.negotiation.Party;
import io.sluice.adapter.sdp.Sdp;
import io.sluice.adapter.sdp.SdpReader;
import io.sluice.go.Binding;
import io.sluice.go.Octets;
import io.sluice.go.Token;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import io.sluice.store.redis.SessionStore;
import java.time.Clock;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Confirmed voice calls for bearers to bind to. In this process they go through the adapter's core straight into the
 * store, which makes a million affordable; on a running deployment they go over REST.
 */
final class LiveSessions {
    private static final Sdp OFFER = SdpReader.DEFAULT.read(Handset.OFFER);
    private static final Sdp ANSWER = SdpReader.DEFAULT.read(Handset.ANSWER);

    private final Rig rig;
    private final int count;
    private @Nullable String batch;

    /** End to end. As objects they would be most of what each of the services' garbage collections has to copy. */
    private byte[] tokens = new byte[0];

    private int next;

    /** There are none until {@link #renew}. */
    LiveSessions(Rig rig, int count) {
        this.rig = rig;
        this.count = count;
    }

    /** Replaces them with as many that have no history. */
    void renew() {
        discard();
        batch = rig.nextSessionId();
        int length = rig.tokenLength();
        tokens = tokens.length == 0 ? new byte[count * length] : tokens;
        Load.repeat(
                rig.loop,
                Load.WINDOW,
                count,
                i -> (rig.isLocal() ? store(id(i)) : post(id(i)))
                        .thenAccept(token -> System.arraycopy(token.toByteArray(), 0, tokens, i * length, length)));
    }

    /** Each session in turn, so that none is fresh in any cache. */
    List<Binding> nextBindings() {
        next = (next + 1) % count;
        int length = rig.tokenLength();
        return Handset.bindings(Octets.of(Arrays.copyOfRange(tokens, next * length, (next + 1) * length)));
    }

    /** Releases them all now, with timers that all start at one later moment. */
    void release(Instant timersStart) {
        SessionStore store = rig.bean(SessionStore.class);
        Load.repeat(
                rig.loop,
                Load.WINDOW,
                count,
                i -> store.update(
                        SessionKey.of(id(i)), session -> requireNonNull(session).release(timersStart)));
    }

    void discard() {
        discard(rig, batch == null ? 0 : count, this::id);
        batch = null;
    }

    /** Deletes sessions outright where that is possible, so that their timers do not disturb a later measure. */
    static void discard(Rig rig, int count, IntFunction<String> id) {
        if (count > 0) {
            Load.repeat(
                    rig.loop,
                    Load.WINDOW,
                    count,
                    i -> rig.isLocal()
                            ? rig.bean(SessionStore.class).update(SessionKey.of(id.apply(i)), session -> null)
                            : rig.http.post(id.apply(i), "release"));
        }
    }

    private String id(int index) {
        return batch + "-" + index;
    }

    private CompletableFuture<Octets> store(String id) {
        SessionUpdater updater = rig.bean(SessionUpdater.class);
        Instant now = rig.bean(Clock.class).instant();
        Session offered = updater.apply(
                id, null, new PcscfRequest.Offer(Party.UE, OFFER, null, Rig.icid(id), Rig.callId(id), null, null), now);
        Session answered =
                updater.apply(id, offered, new PcscfRequest.Answer(Party.NETWORK, ANSWER, "callee-tag"), now);
        Session confirmed = requireNonNull(updater.apply(id, answered, new PcscfRequest.Confirm(null), now));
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
