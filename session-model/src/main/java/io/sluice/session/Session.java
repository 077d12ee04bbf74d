package io.sluice.session;

import io.sluice.session.media.Coded;
import io.sluice.session.media.Media;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * All that is stored of one call at one P-CSCF. The adapter writes its negotiation and media, the PDF its bearers.
 *
 * @param expires when its lifetime ends or, once it is released, when it may be forgotten
 * @param negotiation the adapter's offer/answer state, which the PDF never reads
 */
public record Session(
        Identity identity,
        State state,
        Instant expires,
        Bytes negotiation,
        Media media,
        List<Bearer> bearers,
        History history) {

    /** How long a released session stays readable after its last bearer has gone. */
    public static final Duration LINGER = Duration.ofMinutes(1);

    /** Where a call stands. */
    public enum State implements Coded {
        OFFERED(1),
        EARLY(2),
        CONFIRMED(3),
        RELEASED(4);

        private final int code;

        State(int code) {
            this.code = code;
        }

        @Override
        public int code() {
            return code;
        }

        public String label() {
            return Labels.of(this);
        }
    }

    public Session {
        bearers = List.copyOf(bearers);
    }

    /** A new session. If its id belonged to a {@code released} one, it keeps that one's history and dying bearers. */
    public static Session open(@Nullable Session released, Identity identity, Instant expires) {
        List<Bearer> bearers = released == null ? List.of() : released.bearers;
        History history = released == null ? History.EMPTY : released.history;
        return new Session(identity, State.OFFERED, expires, Bytes.EMPTY, Media.NONE, bearers, history);
    }

    public String id() {
        return identity.id();
    }

    public SessionKey key() {
        return identity.token().key();
    }

    public boolean isReleased() {
        return state == State.RELEASED;
    }

    /**
     * Takes the outcome of a P-CSCF request, and wakes the PDF of each bearer if the media changed. While nothing is
     * answered the components given are ignored: the old ones stay, closed.
     */
    public Session negotiated(State nextState, Bytes nextNegotiation, Media outcome, Instant now) {
        Media next = outcome.answered() ? outcome : new Media(false, media.closedComponents(), outcome.groups());
        List<Bearer> followed = bearers;
        if (!bearers.isEmpty() && !next.components().equals(media.components())) {
            // 5.2.2.2: what only the losing forks had goes at once, rather than staying closed until its timer.
            boolean confirming = nextState == State.CONFIRMED && !(state == State.CONFIRMED && media.answered());
            Media last = confirming ? Media.NONE : media;
            followed = mapped(bearer ->
                    bearer.isLive() ? bearer.following(last, next, now).woken(now) : bearer);
        }
        return new Session(identity, nextState, expires, nextNegotiation, next, followed, history);
    }

    /** Closes every gate and starts each bearer's release timer (5.2.1.3). */
    public Session release(Instant now) {
        if (isReleased()) {
            return this;
        }
        Media closed = new Media(media.answered(), media.closedComponents(), media.groups());
        List<Bearer> stopped = mapped(bearer -> bearer.isLive() ? bearer.released(media, now) : bearer);
        return new Session(identity, State.RELEASED, now.plus(LINGER), negotiation, closed, stopped, history);
    }

    /** A release whose timer has already run out. */
    public Session revoke(Instant now) {
        return release(now).withBearers(bearer -> bearer.ended(Ending.OPERATOR, now));
    }

    /** When a timer next needs this session looked at. */
    public Instant deadline(Timers timers) {
        Instant first = expires;
        for (Bearer bearer : bearers) {
            Wake wake = bearer.wake();
            first = earlier(earlier(first, bearer.countdown().deadline(timers)), wake == null ? null : wake.next());
        }
        return first;
    }

    public @Nullable Bearer bearer(String pep, Bytes handle) {
        for (Bearer bearer : bearers) {
            if (bearer.is(pep, handle)) {
                return bearer;
            }
        }
        return null;
    }

    /** Adds the bearer, or replaces the one with its PEPID and handle. */
    public Session with(Bearer bearer) {
        String pep = bearer.link().pep();
        if (bearer(pep, bearer.handle()) != null) {
            return withBearers(each -> each.is(pep, bearer.handle()) ? bearer : each);
        }
        List<Bearer> more = new ArrayList<>(bearers);
        more.add(bearer);
        return new Session(identity, state, expires, negotiation, media, more, history);
    }

    public Session without(Bearer bearer, Instant now) {
        List<Bearer> fewer = new ArrayList<>(bearers);
        fewer.remove(bearer);
        return new Session(
                identity, state, isReleased() ? now.plus(LINGER) : expires, negotiation, media, fewer, history);
    }

    public Session withBearers(UnaryOperator<Bearer> change) {
        List<Bearer> next = mapped(change);
        return next.equals(bearers) ? this : new Session(identity, state, expires, negotiation, media, next, history);
    }

    public Session with(Identity next) {
        return new Session(next, state, expires, negotiation, media, bearers, history);
    }

    public Session with(Event event) {
        return with(history.with(event));
    }

    public Session with(Step step) {
        return with(history.with(step));
    }

    public Session with(History next) {
        return new Session(identity, state, expires, negotiation, media, bearers, next);
    }

    public Session expiring(Instant next) {
        return new Session(identity, state, next, negotiation, media, bearers, history);
    }

    /** Says whether events from now on are to go to a webhook. */
    public Session withWebhook(boolean wanted) {
        return history.delivery().wanted() == wanted
                ? this
                : with(history.with(new Delivery(wanted, history.sequence(), 0)));
    }

    private List<Bearer> mapped(UnaryOperator<Bearer> change) {
        List<Bearer> next = new ArrayList<>(bearers);
        next.replaceAll(change);
        return next;
    }

    private static Instant earlier(Instant one, @Nullable Instant other) {
        return other != null && other.isBefore(one) ? other : one;
    }
}
