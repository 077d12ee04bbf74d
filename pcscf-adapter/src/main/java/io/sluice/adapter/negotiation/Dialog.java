package io.sluice.adapter.negotiation;

import io.sluice.adapter.sdp.Origin;
import io.sluice.adapter.sdp.Sdp;
import io.sluice.session.Labels;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The offers and answers of one SIP dialog.
 *
 * @param tag the callee's tag; empty while the P-CSCF has not named it
 * @param pending an offer that awaits its answer
 * @param current the exchange in force
 * @param committed while {@code current} is provisional, the exchange that a rollback restores
 */
public record Dialog(
        String tag,
        @Nullable Offer pending,
        @Nullable Exchange current,
        @Nullable Exchange committed,
        EarlyMedia earlyMedia) {
    static Dialog fromFirstOffer(String tag, @Nullable Offer firstOffer) {
        return new Dialog(tag, firstOffer, null, null, EarlyMedia.NOT_GIVEN);
    }

    Dialog withTag(String name) {
        return new Dialog(name, pending, current, committed, earlyMedia);
    }

    Dialog with(EarlyMedia value) {
        return value.isGiven() ? new Dialog(tag, pending, current, committed, value) : this;
    }

    Dialog commit() {
        return new Dialog(tag, pending, current, null, earlyMedia);
    }

    Dialog offer(Offer offer) {
        Offer awaited = unansweredOffer();
        if (awaited != null && awaited.from() != offer.from()) {
            throw glare(awaited);
        }
        return new Dialog(tag, offer, current, committed, earlyMedia);
    }

    /** RFC 3264 4 allows one offer at a time. */
    static RefusedException glare(Offer pending) {
        return RefusedException.wrongState(
                "glare: an offer from " + Labels.of(pending.from()) + " is pending; answer it or roll it back first");
    }

    /**
     * Takes an answer.
     *
     * @param generations gives the generation of a component that the answer adds
     */
    Dialog answer(Answer answer, IntUnaryOperator generations) {
        if (pending != null && pending.from() != answer.from()) {
            return withExchange(Exchange.of(pending, answer.sdp(), current, generations), answer);
        }
        if (unansweredOffer() != null) {
            throw fromTheOfferer(answer);
        }
        if (current == null) {
            throw RefusedException.wrongState("there is no offer to answer");
        }
        Sdp latest = current.sdpOf(answer.from());
        Origin origin = answer.sdp().origin();
        boolean stale = origin != null && origin.precedes(latest.origin());
        boolean fromAnswerer = answer.from() != current.offer().from();
        if (stale || (fromAnswerer && answer.sdp().equals(latest))) {
            return answer.provisional() ? this : commit();
        }
        if (!fromAnswerer) {
            throw fromTheOfferer(answer);
        }
        return withExchange(Exchange.of(current.offer(), answer.sdp(), current, generations), answer);
    }

    /**
     * Discards the pending offer or, when there is none, a provisional exchange.
     *
     * @param from whose offer was rejected; null for either's
     */
    Dialog rollback(@Nullable Party from) {
        boolean discards = pending != null && (from == null || pending.from() == from);
        boolean restores = committed != null
                && current != null
                && (from == null || current.offer().from() == from)
                && !(discards && unansweredOffer() != null);
        return new Dialog(
                tag,
                discards ? null : pending,
                restores ? committed : current,
                restores ? null : committed,
                earlyMedia);
    }

    /**
     * The pending offer, unless it only repeats the offer that was last answered. Such a repeat may be a retransmission
     * that no answer will follow, so it must not block an offer from the other side.
     */
    private @Nullable Offer unansweredOffer() {
        return current != null && current.offer().equals(pending) ? null : pending;
    }

    private Dialog withExchange(Exchange next, Answer answer) {
        Exchange fallback = committed == null ? current : committed;
        return new Dialog(tag, null, next, answer.provisional() ? fallback : null, earlyMedia);
    }

    private static RefusedException fromTheOfferer(Answer answer) {
        return RefusedException.wrongState("the answer is from " + Labels.of(answer.from()) + ", which made the offer");
    }
}
