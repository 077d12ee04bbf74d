package io.sluice.adapter.negotiation;

import static java.util.Objects.requireNonNull;

import io.sluice.adapter.negotiation.ExchangeHistory.Milestone;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells by its label that a message is late or repeated, and must change nothing. Each method returns the cause, or null
 * for a message that is to be taken. One with no label always is.
 */
public record LateMessages(DialogSet dialogs) {
    private static final String EARLIER = "it belongs to an earlier exchange";
    private static final String UNKNOWN = "no recent offer has its exchange";
    private static final String REJECTED = "its exchange was rolled back";
    private static final String AFTER_FINAL = "its exchange already has its final answer";

    /** Whether any dialog has seen this label. */
    public boolean isKnown(@Nullable ExchangeLabel label) {
        Offer first = dialogs.firstOffer();
        return label != null
                && ((first != null && label.equals(first.label()))
                        || dialogs.all().stream()
                                .anyMatch(dialog -> dialog.history().contains(label)));
    }

    public @Nullable String offer(@Nullable String tag, @Nullable ExchangeLabel label) {
        if (label == null) {
            return null;
        }
        List<Dialog> concerned = tag == null ? dialogs.all() : List.of(dialogs.select(tag));
        for (Dialog dialog : concerned) {
            if (dialog.history().contains(label) && !dialog.isPending(label)) {
                return dialog.isCurrent(label) ? "its exchange already has an answer" : over(dialog, label);
            }
        }
        return null;
    }

    public @Nullable String answer(@Nullable String tag, Answer answer) {
        ExchangeLabel label = answer.label();
        if (label == null) {
            return null;
        }
        if (answer.provisional() && dialogs.isLosingFork(tag)) {
            return "another fork has given the final answer";
        }
        Dialog dialog = dialogs.select(tag);
        if (dialog.cannotPlace(label) || dialog.isPending(label)) {
            return null;
        }
        return dialog.isCurrent(label) ? furtherAnswer(dialog, label, answer) : over(dialog, label);
    }

    /** The 2xx that sets up a call counts even if an UPDATE has overtaken the INVITE's own exchange. */
    public @Nullable String confirm(@Nullable String tag, @Nullable ExchangeLabel label) {
        if (label == null) {
            return null;
        }
        Dialog dialog = dialogs.select(tag);
        if (dialog.history().hasReached(label, Milestone.ROLLED_BACK)) {
            return REJECTED;
        }
        if (!dialogs.confirmed() || dialog.cannotPlace(label) || dialog.isPending(label)) {
            return null;
        }
        if (!dialog.isCurrent(label)) {
            return over(dialog, label);
        }
        return dialog.history().hasReached(label, Milestone.CONFIRMED) ? "its exchange is already confirmed" : null;
    }

    public @Nullable String rollback(@Nullable String tag, @Nullable ExchangeLabel label) {
        if (label == null || dialogs.hasNothingToRollBack(tag)) {
            return null;
        }
        Dialog dialog = dialogs.select(tag);
        if (dialog.cannotPlace(label) || dialog.canRollBack(label)) {
            return null;
        }
        return dialog.isCurrent(label) || dialog.isPending(label)
                ? "its exchange can no longer be undone"
                : over(dialog, label);
    }

    /**
     * A P-CSCF need not mark the answer in a 18x as provisional. So one final answer may replace another, until the
     * exchange is confirmed or a later offer is waiting.
     */
    private static @Nullable String furtherAnswer(Dialog dialog, ExchangeLabel label, Answer answer) {
        ExchangeHistory history = dialog.history();
        boolean confirmed = history.hasReached(label, Milestone.CONFIRMED);
        if (!history.hasReached(label, Milestone.FINAL_ANSWER)) {
            return confirmed && answer.provisional() ? AFTER_FINAL : null;
        }
        boolean repeated = requireNonNull(dialog.current()).has(answer.from(), answer.sdp());
        if (!history.isLatest(label) && (repeated || dialog.pending() != null)) {
            return EARLIER;
        }
        return confirmed || answer.provisional() ? AFTER_FINAL : null;
    }

    private static String over(Dialog dialog, ExchangeLabel label) {
        if (dialog.history().hasReached(label, Milestone.ROLLED_BACK)) {
            return REJECTED;
        }
        return dialog.history().contains(label) ? EARLIER : UNKNOWN;
    }
}
