package io.sluice.adapter.negotiation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** How far each of a dialog's latest labeled exchanges has come, oldest first. */
record ExchangeHistory(List<Entry> entries) {
    static final ExchangeHistory EMPTY = new ExchangeHistory(List.of());

    private static final int KEPT = 32;

    /** What can happen to an offer. The bits are stored. */
    enum Milestone {
        OFFERED(1),
        FINAL_ANSWER(2),
        CONFIRMED(4),
        ROLLED_BACK(8);

        private final int bit;

        Milestone(int bit) {
            this.bit = bit;
        }
    }

    /** An exchange, and the bits of the milestones that it has reached. */
    record Entry(ExchangeLabel label, int milestones) {}

    boolean contains(ExchangeLabel label) {
        return indexOf(label) >= 0;
    }

    boolean isLatest(ExchangeLabel label) {
        return !entries.isEmpty() && indexOf(label) == entries.size() - 1;
    }

    boolean hasReached(@Nullable ExchangeLabel label, Milestone milestone) {
        int index = label == null ? -1 : indexOf(label);
        return index >= 0 && (entries.get(index).milestones() & milestone.bit) != 0;
    }

    /**
     * Notes a milestone. A full history forgets its oldest exchange, but never the one that began the call.
     *
     * @param inUse the exchanges that must not be forgotten either
     */
    ExchangeHistory with(ExchangeLabel label, Milestone milestone, Predicate<ExchangeLabel> inUse) {
        List<Entry> next = new ArrayList<>(entries);
        int index = indexOf(label);
        if (index >= 0) {
            next.set(index, new Entry(label, entries.get(index).milestones() | milestone.bit));
            return new ExchangeHistory(next);
        }
        if (next.size() >= KEPT) {
            int oldest = 1;
            while (inUse.test(next.get(oldest).label())) {
                oldest++;
            }
            next.remove(oldest);
        }
        next.add(new Entry(label, milestone.bit));
        return new ExchangeHistory(next);
    }

    private int indexOf(ExchangeLabel label) {
        for (int i = entries.size() - 1; i >= 0; i--) {
            if (entries.get(i).label().equals(label)) {
                return i;
            }
        }
        return -1;
    }
}
