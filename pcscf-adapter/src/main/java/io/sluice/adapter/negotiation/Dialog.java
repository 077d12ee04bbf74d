package io.sluice.adapter.negotiation;

import io.sluice.adapter.negotiation.ExchangeHistory.Milestone;
import io.sluice.session.Labels;
import io.sluice.session.TaggedFields;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The offers and answers of one SIP dialog. {@link LateMessages} has already held back the messages that come too late.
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
        EarlyMedia earlyMedia,
        ExchangeHistory history,
        TaggedFields tagged) {

    static Dialog fromFirstOffer(String tag, @Nullable Offer firstOffer) {
        Dialog empty =
                new Dialog(tag, null, null, null, EarlyMedia.NOT_GIVEN, ExchangeHistory.EMPTY, TaggedFields.NONE);
        return firstOffer == null ? empty : empty.offer(firstOffer);
    }

    Dialog withTag(String name) {
        return new Dialog(name, pending, current, committed, earlyMedia, history, tagged);
    }

    Dialog with(EarlyMedia value) {
        return value.isGiven() ? new Dialog(tag, pending, current, committed, value, history, tagged) : this;
    }

    /** Whether the offer that awaits its answer has this label. */
    boolean isPending(@Nullable ExchangeLabel label) {
        return label != null && pending != null && label.equals(pending.label());
    }

    /** Whether the exchange in force has this label. */
    boolean isCurrent(@Nullable ExchangeLabel label) {
        return label != null && current != null && label.equals(current.offer().label());
    }

    /**
     * Whether a message with this label has to be taken as if it had none. That is so if the label is new here and the
     * latest offer has none to compare it with, as when a replica of an earlier release has written the session.
     */
    boolean cannotPlace(@Nullable ExchangeLabel label) {
        Offer latest = pending == null && current != null ? current.offer() : pending;
        return label == null || (!history.contains(label) && (latest == null || latest.label() == null));
    }

    Dialog offer(Offer offer) {
        Offer awaited = unansweredOffer();
        if (awaited != null && awaited.from() != offer.from() && !wasConfirmedWithNoAnswer(awaited)) {
            throw glare(awaited);
        }
        return with(offer, current, committed).noting(offer.label(), Milestone.OFFERED);
    }

    Dialog withoutPendingOffer() {
        return with(null, current, committed);
    }

    /** Some equipment accepts a session refresh with a 2xx that has no SDP. The old media then stands. */
    private boolean wasConfirmedWithNoAnswer(Offer offer) {
        return current != null && history.hasReached(offer.label(), Milestone.CONFIRMED);
    }

    /** RFC 3264 4 allows one offer at a time. */
    static RefusedException glare(Offer pending) {
        return new RefusedException(
                RefusedException.Fault.GLARE,
                "glare: an offer from " + Labels.of(pending.from()) + " is pending; answer it or roll it back first");
    }

    /**
     * Takes an answer.
     *
     * @param generations gives the generation of a component that the answer adds
     */
    Dialog answer(Answer answer, IntUnaryOperator generations) {
        Dialog answered =
                isCurrent(answer.label()) ? replaceAnswer(answer, generations) : answerLatestOffer(answer, generations);
        return answer.provisional() || cannotPlace(answer.label())
                ? answered
                : answered.noting(answer.label(), Milestone.FINAL_ANSWER);
    }

    /** Takes a 2xx to an INVITE, which makes that INVITE's provisional answer firm. */
    Dialog confirm(@Nullable ExchangeLabel label) {
        if (cannotPlace(label)) {
            return commit();
        }
        return (isCurrent(label) ? commit() : this).noting(label, Milestone.CONFIRMED);
    }

    /**
     * Discards the offer with this label, or its provisional exchange. A label that is new here is remembered too: its
     * offer may still be on its way.
     *
     * @param from whose offer was rejected, which counts only where the label does not; null for either's
     */
    Dialog rollback(@Nullable Party from, @Nullable ExchangeLabel label) {
        if (label == null || cannotPlace(label)) {
            return rollbackLatest(from).noting(label, Milestone.ROLLED_BACK);
        }
        if (!canRollBack(label)) {
            return history.contains(label) ? this : noting(label, Milestone.ROLLED_BACK);
        }
        Dialog undone = isPending(label) ? with(null, current, committed) : with(pending, committed, null);
        return undone.noting(label, Milestone.ROLLED_BACK);
    }

    boolean canRollBack(ExchangeLabel label) {
        return isPending(label)
                ? !history.hasReached(label, Milestone.CONFIRMED)
                : isCurrent(label) && committed != null;
    }

    private Dialog answerLatestOffer(Answer answer, IntUnaryOperator generations) {
        if (pending != null && pending.from() != answer.from()) {
            boolean firm = !answer.provisional() || history.hasReached(answer.label(), Milestone.CONFIRMED);
            return with(null, Exchange.of(pending, answer.sdp(), current, generations), firm ? null : lastFirm());
        }
        if (unansweredOffer() != null) {
            throw fromTheOfferer(answer);
        }
        return replaceAnswer(answer, generations);
    }

    /** Takes a further answer to the offer in force. With a label, it leaves a later offer waiting. */
    private Dialog replaceAnswer(Answer answer, IntUnaryOperator generations) {
        if (current == null) {
            throw RefusedException.wrongState("there is no offer to answer");
        }
        boolean stale = answer.sdp().precedes(current.sdpOf(answer.from()));
        boolean fromAnswerer = answer.from() != current.offer().from();
        if (stale || (fromAnswerer && current.has(answer.from(), answer.sdp()))) {
            return answer.provisional() ? this : commit();
        }
        if (!fromAnswerer) {
            throw fromTheOfferer(answer);
        }
        Exchange next = Exchange.of(current.offer(), answer.sdp(), current, generations);
        return isCurrent(answer.label())
                ? with(pending, next, answer.provisional() ? committed : null)
                : with(null, next, answer.provisional() ? lastFirm() : null);
    }

    /** Discards the pending offer or, when there is none, a provisional exchange. */
    private Dialog rollbackLatest(@Nullable Party from) {
        boolean discards = pending != null && (from == null || pending.from() == from);
        boolean restores = committed != null
                && current != null
                && (from == null || current.offer().from() == from)
                && !(discards && unansweredOffer() != null);
        return with(discards ? null : pending, restores ? committed : current, restores ? null : committed);
    }

    /**
     * The pending offer, unless it has no label and only repeats the offer that was last answered. Such a repeat may be
     * a retransmission that no answer will follow, so it must not block an offer from the other side.
     */
    private @Nullable Offer unansweredOffer() {
        boolean mereRepeat =
                pending != null && pending.label() == null && current != null && pending.repeats(current.offer());
        return mereRepeat ? null : pending;
    }

    private @Nullable Exchange lastFirm() {
        return committed == null ? current : committed;
    }

    private Dialog commit() {
        return with(pending, current, null);
    }

    private Dialog with(@Nullable Offer nextPending, @Nullable Exchange nextCurrent, @Nullable Exchange nextCommitted) {
        return new Dialog(tag, nextPending, nextCurrent, nextCommitted, earlyMedia, history, tagged);
    }

    private Dialog noting(@Nullable ExchangeLabel label, Milestone milestone) {
        if (label == null) {
            return this;
        }
        ExchangeHistory next = history.with(label, milestone, each -> isPending(each) || isCurrent(each));
        return new Dialog(tag, pending, current, committed, earlyMedia, next, tagged);
    }

    private static RefusedException fromTheOfferer(Answer answer) {
        return RefusedException.wrongState("the answer is from " + Labels.of(answer.from()) + ", which made the offer");
    }
}
