package io.sluice.pdf.handles;

import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The handles whose repeat could not be decided. The GGSN still enforces what it had for them, and the PDF cannot change
 * that. So it asks for each again with an SSQ for that handle alone (RFC 2748 3.5), until it is decided or deleted.
 */
final class FailedRepeats {

    static final int MOST_ASKED = 256;

    private static final Duration SHORTEST_GAP = Duration.ofSeconds(1);
    private static final Duration LONGEST_GAP = Duration.ofSeconds(8);

    private final PepChannel channel;
    private final Set<Handle> waiting = new LinkedHashSet<>();
    private final Set<Handle> asked = new LinkedHashSet<>();
    private Duration gap = SHORTEST_GAP;
    private Instant nextRound = Instant.MIN;

    FailedRepeats(PepChannel channel) {
        this.channel = channel;
    }

    boolean isEmpty() {
        return waiting.isEmpty() && asked.isEmpty();
    }

    boolean contains(Handle handle) {
        return waiting.contains(handle) || asked.contains(handle);
    }

    void add(Handle handle) {
        asked.remove(handle);
        waiting.add(handle);
    }

    /** The handle has been decided or deleted. If it had been asked for, the next is asked for at once. */
    void remove(Handle handle, Instant now) {
        waiting.remove(handle);
        if (asked.remove(handle)) {
            gap = SHORTEST_GAP;
            nextRound = now.plus(gap);
            ask(1);
        }
    }

    /** Starts a round if one is due. The gap between rounds doubles while no repeat succeeds. */
    void askIfDue(Instant now) {
        if (isEmpty() || now.isBefore(nextRound)) {
            return;
        }
        waiting.addAll(asked);
        asked.clear();
        ask(MOST_ASKED);
        nextRound = now.plus(gap);
        gap = Collections.min(List.of(gap.multipliedBy(2), LONGEST_GAP));
    }

    private void ask(int most) {
        for (Handle handle : waiting.stream().limit(most).toList()) {
            waiting.remove(handle);
            asked.add(handle);
            channel.send(new GoMessage.SynchronizeRequest(handle));
        }
    }
}
