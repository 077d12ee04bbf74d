package io.sluice.session;

import io.sluice.go.Octets;
import io.sluice.session.media.AuthorizedMedia;
import io.sluice.session.media.StoredEnum;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that is stored of one call at one P-CSCF. The adapter writes its negotiation and media, the PDF its bearers.
 *
 * @param expires when its lifetime ends or, once it is released, when it may be forgotten
 * @param negotiation the adapter's offer/answer state, which the PDF never reads
 */
public record Session(
        SessionIdentity identity,
        State state,
        Instant expires,
        Octets negotiation,
        AuthorizedMedia media,
        List<Bearer> bearers,
        SessionHistory history,
        TaggedFields tagged) {

    /** The name of the network that its UE is in. */
    public static final TaggedField<String> NETWORK = TaggedField.text(1);

    /** The address of the UE for which the network's gateway is asked for bearers. Absent if there is no gateway. */
    public static final TaggedField<String> GATEWAY_UE = TaggedField.text(2);

    /** The components that get no bearer, as {@link BearerDemand} writes them. */
    public static final TaggedField<String> DENIED = TaggedField.text(3);

    /** Absent unless the session has been in a network. */
    public static final TaggedField<Booking> BOOKING = TaggedField.text(4, Booking::text, Booking::parse);

    /** Present if Sluice neither cuts nor ends the call: it is an emergency, or its network is only watched. */
    public static final TaggedField<String> UNENFORCED = TaggedField.text(5);

    /** Present while the call is to be ended if it loses its bearers. */
    public static final TaggedField<BearerLoss> BEARER_LOSS = TaggedField.text(6, BearerLoss::text, BearerLoss::parse);

    /** The parties, as the P-CSCF names them. */
    public static final TaggedField<String> CALLER = TaggedField.text(7);

    public static final TaggedField<String> CALLEE = TaggedField.text(8);

    /** Present until the call's record is written. The three fields that follow are kept only for that, or for a {@link #PROXY}. */
    public static final TaggedField<String> WANTS_RECORD = TaggedField.text(9);

    public static final TaggedField<Instant> CONFIRMED_AT = TaggedField.time(10);
    public static final TaggedField<Instant> RELEASED_AT = TaggedField.time(11);
    public static final TaggedField<String> RELEASE_CAUSE = TaggedField.text(12);

    /** Present on a session that only carries the record of a refused call to the webhook, and that no list shows. */
    public static final TaggedField<String> REFUSED = TaggedField.text(13);

    /** The name of a SIP proxy that is to hang up the call if the session ends. That proxy's own release removes it. */
    public static final TaggedField<String> PROXY = TaggedField.text(14);

    /** How long a released session stays readable after its last bearer has gone. */
    public static final Duration RETENTION_AFTER_RELEASE = Duration.ofMinutes(1);

    /** Where a call stands. */
    public enum State implements StoredEnum {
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
    }

    public Session {
        bearers = List.copyOf(bearers);
    }

    /** A new session. If its id belonged to a {@code released} one, it keeps that one's history and dying bearers, and its bookings go on from that one's revision. */
    public static Session open(@Nullable Session released, SessionIdentity identity, Instant expires) {
        List<Bearer> bearers = released == null ? List.of() : released.bearers;
        SessionHistory history = released == null ? SessionHistory.EMPTY : released.history;
        return new Session(
                identity,
                State.OFFERED,
                expires,
                Octets.of(new byte[0]),
                AuthorizedMedia.NONE,
                bearers,
                history,
                TaggedFields.NONE.with(BOOKING, Booking.of(released)));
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
     * Takes the result of a P-CSCF's request. If the media changed, the PDF of each bearer is notified. While no dialog
     * has an answer, the earlier components stay, with their gates closed.
     */
    public Session withNegotiation(State nextState, Octets nextNegotiation, AuthorizedMedia outcome, Instant now) {
        AuthorizedMedia next =
                outcome.answered() ? outcome : new AuthorizedMedia(false, media.closedComponents(), outcome.groups());
        List<Bearer> followed = bearers;
        if (!bearers.isEmpty() && !next.components().equals(media.components())) {
            // 5.2.2.2: a component that only losing forks had is dropped at once. Any other stays, closed, until its
            // timer.
            boolean confirming = nextState == State.CONFIRMED && !(state == State.CONFIRMED && media.answered());
            AuthorizedMedia last = confirming ? AuthorizedMedia.NONE : media;
            followed = mapBearers(bearer ->
                    bearer.isLive() ? bearer.withMediaChange(last, next, now).needingReconciliation(now) : bearer);
        }
        return new Session(identity, nextState, expires, nextNegotiation, next, followed, history, tagged);
    }

    /** Closes every gate, starts each bearer's release timer (5.2.1.3), and gives the booking back. */
    public Session release(Instant now) {
        return release("release", now);
    }

    /** A release that Sluice has decided on, of which the P-CSCF is told. */
    public Session end(String cause, String detail, Instant now) {
        return release(cause, now)
                .with(new SessionEvent(SessionEvent.Type.SESSION_ENDED, now, null, cause, detail, null));
    }

    /** {@code cause} is the word for the call's record. */
    public Session release(String cause, Instant now) {
        if (isReleased()) {
            return this;
        }
        AuthorizedMedia closed = new AuthorizedMedia(media.answered(), media.closedComponents(), media.groups());
        List<Bearer> stopped = mapBearers(bearer -> bearer.isLive() ? bearer.released(media, now) : bearer);
        return new Session(
                        identity,
                        State.RELEASED,
                        now.plus(RETENTION_AFTER_RELEASE),
                        negotiation,
                        closed,
                        stopped,
                        history,
                        tagged.get(WANTS_RECORD) == null && tagged.get(PROXY) == null
                                ? tagged
                                : tagged.with(RELEASED_AT, now).with(RELEASE_CAUSE, cause))
                .withoutBooking();
    }

    public Session withoutBooking() {
        Booking booking = Booking.of(this);
        return booking == null ? this : with(tagged.with(BOOKING, booking.givenBack()));
    }

    /** A release whose timer has already run out. */
    public Session revoke(Instant now) {
        return release("operator", now).withBearers(bearer -> bearer.withRevocation(RevocationReason.OPERATOR, now));
    }

    /** The earliest time at which one of its timers runs out. */
    public Instant deadline(TimerDurations timers) {
        Instant first = earlier(expires, BearerLoss.deadline(this));
        for (Bearer bearer : bearers) {
            PendingNotification notification = bearer.notification();
            first = earlier(
                    earlier(first, bearer.timers().deadline(timers)),
                    notification == null ? null : notification.repeatAt());
        }
        return first;
    }

    /** Without those of an earlier call that had the same id. */
    public Stream<SessionEvent> eventsOfThisCall() {
        return history.events().stream()
                .filter(event ->
                        !event.time().isBefore(identity.created()) && event.type() != SessionEvent.Type.CALL_RECORD);
    }

    public @Nullable Bearer bearer(String pep, Octets handle) {
        for (Bearer bearer : bearers) {
            if (bearer.hasHandle(pep, handle)) {
                return bearer;
            }
        }
        return null;
    }

    /** Adds the bearer, or replaces the one with its PEPID and handle. */
    public Session with(Bearer bearer) {
        String pep = bearer.connection().pep();
        if (bearer(pep, bearer.handle()) != null) {
            return withBearers(each -> each.hasHandle(pep, bearer.handle()) ? bearer : each);
        }
        List<Bearer> more = new ArrayList<>(bearers);
        more.add(bearer);
        return new Session(identity, state, expires, negotiation, media, more, history, tagged);
    }

    public Session without(Bearer bearer, Instant now) {
        List<Bearer> fewer = new ArrayList<>(bearers);
        fewer.remove(bearer);
        return new Session(
                identity,
                state,
                isReleased() ? now.plus(RETENTION_AFTER_RELEASE) : expires,
                negotiation,
                media,
                fewer,
                history,
                tagged);
    }

    public Session withBearers(UnaryOperator<Bearer> change) {
        List<Bearer> next = mapBearers(change);
        return next.equals(bearers)
                ? this
                : new Session(identity, state, expires, negotiation, media, next, history, tagged);
    }

    public Session with(SessionIdentity next) {
        return new Session(next, state, expires, negotiation, media, bearers, history, tagged);
    }

    public Session with(SessionEvent event) {
        return with(history.with(event));
    }

    public Session with(LadderStep step) {
        return with(history.with(step));
    }

    public Session with(SessionHistory next) {
        return new Session(identity, state, expires, negotiation, media, bearers, next, tagged);
    }

    public Session with(TaggedFields next) {
        return new Session(identity, state, expires, negotiation, media, bearers, history, next);
    }

    public Session withExpiry(Instant next) {
        return new Session(identity, state, next, negotiation, media, bearers, history, tagged);
    }

    /** Says whether events from now on are to go to a webhook. */
    public Session withWebhook(boolean wanted) {
        return history.delivery().wanted() == wanted
                ? this
                : with(history.with(new WebhookProgress(wanted, history.sequence(), 0)));
    }

    private List<Bearer> mapBearers(UnaryOperator<Bearer> change) {
        List<Bearer> next = new ArrayList<>(bearers);
        next.replaceAll(change);
        return next;
    }

    private static Instant earlier(Instant one, @Nullable Instant other) {
        return other != null && other.isBefore(one) ? other : one;
    }
}
