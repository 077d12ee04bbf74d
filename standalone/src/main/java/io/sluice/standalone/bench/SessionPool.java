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
 * Confirmed voice calls for bearers to bind to. With local services, the sessions are built by the adapter's core and
 * written straight to the store, which is fast enough for a million. On a running deployment they are made over REST.
 */
final class SessionPool {
    private static final Sdp OFFER = SdpReader.DEFAULT.read(VolteCallFixture.OFFER);
    private static final Sdp ANSWER = SdpReader.DEFAULT.read(VolteCallFixture.ANSWER);

    private final BenchmarkContext benchmark;
    private final int count;
    private @Nullable String batch;

    /**
     * All the tokens, concatenated. As separate objects, the tokens would be most of what each garbage collection in
     * this process has to copy.
     */
    private byte[] tokens = new byte[0];

    private int next;

    /** The pool is empty until {@link #recreate} is called. */
    SessionPool(BenchmarkContext benchmark, int count) {
        this.benchmark = benchmark;
        this.count = count;
    }

    /** Replaces all the sessions with new ones, whose history is empty. */
    void recreate() {
        discard();
        batch = benchmark.nextSessionId();
        int length = benchmark.tokenLength();
        tokens = tokens.length == 0 ? new byte[count * length] : tokens;
        LoadGenerator.repeat(
                benchmark.loop,
                LoadGenerator.WINDOW,
                count,
                i -> (benchmark.isLocal() ? createInStore(id(i)) : createOverRest(id(i)))
                        .thenAccept(token -> System.arraycopy(token.toByteArray(), 0, tokens, i * length, length)));
    }

    /** Returns the bindings of the next session. Going round the whole pool keeps caches from flattering the result. */
    List<Binding> nextBindings() {
        next = (next + 1) % count;
        int length = benchmark.tokenLength();
        return VolteCallFixture.bindings(Octets.of(Arrays.copyOfRange(tokens, next * length, (next + 1) * length)));
    }

    /**
     * Releases every session now, but dates each release {@code timersStart} so that all the timers expire together.
     */
    void release(Instant timersStart) {
        SessionStore store = benchmark.bean(SessionStore.class);
        LoadGenerator.repeat(
                benchmark.loop,
                LoadGenerator.WINDOW,
                count,
                i -> store.update(
                        SessionKey.of(id(i)), session -> requireNonNull(session).release(timersStart)));
    }

    void discard() {
        discard(benchmark, batch == null ? 0 : count, this::id);
        batch = null;
    }

    /**
     * Deletes sessions from the store, so that their timers do not disturb a later measurement. On a running deployment
     * the sessions can only be released.
     */
    static void discard(BenchmarkContext benchmark, int count, IntFunction<String> id) {
        if (count > 0) {
            LoadGenerator.repeat(
                    benchmark.loop,
                    LoadGenerator.WINDOW,
                    count,
                    i -> benchmark.isLocal()
                            ? benchmark.bean(SessionStore.class).update(SessionKey.of(id.apply(i)), session -> null)
                            : benchmark.http.post(id.apply(i), "release"));
        }
    }

    private String id(int index) {
        return batch + "-" + index;
    }

    private CompletableFuture<Octets> createInStore(String id) {
        SessionUpdater updater = benchmark.bean(SessionUpdater.class);
        Instant now = benchmark.bean(Clock.class).instant();
        Session offered = updater.apply(
                id,
                null,
                new PcscfRequest.Offer(
                        Party.UE, OFFER, null, BenchmarkContext.icid(id), BenchmarkContext.callId(id), null, null),
                now);
        Session answered =
                updater.apply(id, offered, new PcscfRequest.Answer(Party.NETWORK, ANSWER, "callee-tag"), now);
        Session confirmed = requireNonNull(updater.apply(id, answered, new PcscfRequest.Confirm(null), now));
        Octets token = new Token(
                        benchmark.pdfName(),
                        Octets.of(confirmed.identity().token().toByteArray()))
                .toOctets();
        return benchmark
                .bean(SessionStore.class)
                .update(confirmed.key(), none -> confirmed)
                .thenApply(stored -> token);
    }

    private CompletableFuture<Octets> createOverRest(String id) {
        return BenchmarkContext.postOffer(benchmark.http, id)
                .thenCompose(offered -> BenchmarkContext.postAnswer(benchmark.http, id))
                .thenCompose(answered -> benchmark.http.post(id, "confirm"))
                .thenApply(VolteCallFixture::token);
    }
}
