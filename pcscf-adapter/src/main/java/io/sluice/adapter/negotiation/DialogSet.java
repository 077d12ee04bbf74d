package io.sluice.adapter.negotiation;

import io.sluice.adapter.sdp.Sdp;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The dialogs of a call: several while it is forked, one once it is confirmed (TS 29.207 5.2.2). Each method takes the
 * callee's tag, or null where the P-CSCF gave none.
 *
 * @param firstOffer the INVITE's offer, from which each new early dialog starts; dropped on confirmation
 * @param endedTags the tags of the latest early dialogs that have ended
 * @param lastGeneration the highest generation given to a component so far
 */
public record DialogSet(
        @Nullable Offer firstOffer, List<Dialog> all, boolean confirmed, List<String> endedTags, int lastGeneration) {
    static final DialogSet NONE = new DialogSet(null, List.of(), false, List.of(), 0);
    private static final int ENDED_KEPT = 32;

    public boolean isAnswered() {
        for (Dialog dialog : all) {
            if (dialog.current() != null) {
                return true;
            }
        }
        return false;
    }

    /** Whether some dialog uses this SDP of the party. It does not if the SDP was ignored as out of date. */
    public boolean isInForce(Party from, Sdp sdp) {
        return all.stream()
                .anyMatch(dialog -> dialog.current() != null && dialog.current().has(from, sdp));
    }

    /** The answer that a dialog has in force, with its components numbered as in the offer; else the SDP itself. */
    public Sdp asPaired(@Nullable String tag, Party from, Sdp sdp) {
        Exchange exchange = select(tag).current();
        return exchange != null && exchange.has(from, sdp) ? exchange.sdpOf(from) : sdp;
    }

    /** Whether the call is confirmed, and by another dialog than this. */
    public boolean isLosingFork(@Nullable String tag) {
        return confirmed && tag != null && find(tag) == null;
    }

    public DialogSet offer(@Nullable String tag, Offer offer) {
        if (tag == null && !confirmed && !isAnswered()) {
            if (firstOffer != null && firstOffer.from() != offer.from()) {
                throw Dialog.glare(firstOffer);
            }
            List<Dialog> offered = new ArrayList<>(all);
            if (offered.isEmpty() && offer.label() != null) {
                offered.add(Dialog.fromFirstOffer("", null)); // Its history outlasts a rollback of the offer.
            }
            offered.replaceAll(dialog -> dialog.offer(offer));
            return new DialogSet(offer, offered, false, endedTags, lastGeneration);
        }
        if (tag == null && all.size() > 1 && offer.repeats(firstOffer)) {
            return this;
        }
        return with(select(tag).offer(offer));
    }

    /** Gives up on the offer that a confirmed call is waiting to have answered. The media in force stays. */
    public DialogSet withoutPendingOffer() {
        return confirmed && isAnswered() ? with(all.get(0).withoutPendingOffer()) : this;
    }

    public DialogSet answer(@Nullable String tag, Answer answer) {
        Dialog dialog = select(tag);
        if (repeatsTheCalleesUpdate(dialog, answer)) {
            return with(dialog);
        }
        boolean replaces = dialog.pending() == null || dialog.isCurrent(answer.label());
        boolean first = dialog.current() == null
                || (replaces && dialog.current().offer().repeats(firstOffer));
        int fresh = first ? 0 : lastGeneration + 1;
        Dialog answered = dialog.answer(answer, sharedGenerationOr(fresh));
        Exchange exchange = answered.current();
        boolean used = exchange != null
                && exchange.streams().stream().anyMatch(stream -> stream.generation() > lastGeneration);
        return new DialogSet(firstOffer, with(answered).all, confirmed, endedTags, used ? fresh : lastGeneration);
    }

    public DialogSet earlyMedia(@Nullable String tag, EarlyMedia value) {
        Dialog dialog = select(tag);
        return confirmed ? this : with(dialog.with(value));
    }

    /** Keeps the named dialog alone (5.2.2.2). */
    public DialogSet confirm(@Nullable String tag, @Nullable ExchangeLabel label) {
        return new DialogSet(null, List.of(select(tag).confirm(label)), true, List.of(), lastGeneration);
    }

    /**
     * Undoes a rejected offer.
     *
     * @param from whose offer was rejected; null for either's
     */
    public DialogSet rollback(@Nullable String tag, @Nullable Party from, @Nullable ExchangeLabel label) {
        if (!confirmed && all.isEmpty() && label == null) {
            boolean discards = firstOffer != null && (from == null || firstOffer.from() == from);
            return discards ? new DialogSet(null, all, false, endedTags, lastGeneration) : this;
        }
        if (hasNothingToRollBack(tag)) {
            return this;
        }
        DialogSet next = with(select(tag).rollback(from, label));
        boolean abandoned = !next.isAnswered() && next.all.stream().allMatch(dialog -> dialog.pending() == null);
        return abandoned ? new DialogSet(null, next.all, confirmed, endedTags, lastGeneration) : next;
    }

    /** Whether the tag is of an early dialog that has not begun, or has ended. */
    boolean hasNothingToRollBack(@Nullable String tag) {
        return !confirmed && tag != null && (endedTags.contains(tag) || (!all.isEmpty() && find(tag) == null));
    }

    public DialogSet end(String tag) {
        if (confirmed) {
            throw RefusedException.wrongState("the session is confirmed, so it has no early dialog to end");
        }
        if (endedTags.contains(tag)) {
            return this;
        }
        List<Dialog> rest = new ArrayList<>(all);
        rest.remove(find(tag));
        List<String> tags =
                new ArrayList<>(endedTags.subList(Math.max(0, endedTags.size() + 1 - ENDED_KEPT), endedTags.size()));
        tags.add(tag);
        return new DialogSet(firstOffer, rest, false, tags, lastGeneration);
    }

    /**
     * Whether this answer is only the callee's latest SDP over again. After the callee has made an offer in an UPDATE,
     * and that has been answered, its 200 to the INVITE may still carry the same SDP.
     */
    private boolean repeatsTheCalleesUpdate(Dialog dialog, Answer answer) {
        return firstOffer != null
                && firstOffer.from() != answer.from()
                && dialog.pending() == null
                && dialog.current() != null
                && new Offer(answer.from(), answer.sdp(), null)
                        .repeats(dialog.current().offer());
    }

    /**
     * Gives a new component the generation that it has in another fork, or else {@code fresh}. A bearer then keeps the
     * component whichever fork wins.
     */
    private IntUnaryOperator sharedGenerationOr(int fresh) {
        return number -> {
            for (Dialog dialog : all) {
                MediaStream shared = dialog.current() == null ? null : dialog.current().stream(number);
                if (shared != null) {
                    return shared.generation();
                }
            }
            return fresh;
        };
    }

    /** The dialog that a request is about, which may be a new one. */
    Dialog select(@Nullable String tag) {
        if (tag == null) {
            if (all.size() > 1) {
                throw RefusedException.wrongState(
                        "the call has forked into " + all.size() + " dialogs, so 'dialog' must name one");
            }
            return all.isEmpty() ? Dialog.fromFirstOffer("", firstOffer) : all.get(0);
        }
        if (endedTags.contains(tag)) {
            throw RefusedException.wrongState("dialog '" + tag + "' has ended");
        }
        if (isLosingFork(tag)) {
            throw RefusedException.wrongState(
                    "dialog '" + all.get(0).tag() + "' is confirmed, so dialog '" + tag + "' has lost");
        }
        Dialog known = find(tag);
        return known == null ? Dialog.fromFirstOffer(tag, firstOffer) : known.withTag(tag);
    }

    /** The dialog with this tag. A dialog that has no tag yet, which is then the only one, matches any tag. */
    private @Nullable Dialog find(String tag) {
        for (Dialog dialog : all) {
            if (dialog.tag().equals(tag) || dialog.tag().isEmpty()) {
                return dialog;
            }
        }
        return null;
    }

    private DialogSet with(Dialog dialog) {
        List<Dialog> next = new ArrayList<>(all);
        Dialog old = find(dialog.tag());
        if (old == null) {
            next.add(dialog);
        } else {
            next.set(next.indexOf(old), dialog);
        }
        return new DialogSet(firstOffer, next, confirmed, endedTags, lastGeneration);
    }
}
