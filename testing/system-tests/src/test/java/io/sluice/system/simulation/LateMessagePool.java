package io.sluice.system.simulation;

import io.sluice.adapter.call.PcscfRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** The labeled messages of one call that may still arrive: repeats of those sent, and those that others overtook. */
final class LateMessagePool {
    /** Fewer than the labels that a dialog remembers, beyond which a late offer counts as a new one. */
    private static final int KEPT = 24;

    private final List<LateMessage> messages = new ArrayList<>();

    /** {@code kind} is "repeated" or "delayed", and then the route. */
    record LateMessage(String kind, PcscfRequest request) {}

    void addRepeat(PcscfRequest request) {
        add("repeated", request);
    }

    void addDelayed(PcscfRequest request) {
        add("delayed", request);
    }

    LateMessage pick(Random random) {
        return messages.get(random.nextInt(messages.size()));
    }

    private void add(String how, PcscfRequest request) {
        if (request instanceof PcscfRequest.Offer
                || request instanceof PcscfRequest.Answer
                || request instanceof PcscfRequest.Confirm
                || request instanceof PcscfRequest.Rollback) {
            if (messages.size() == KEPT) {
                messages.remove(1); // The first offer may come again at any time.
            }
            messages.add(new LateMessage(how + " " + request.getClass().getSimpleName(), request));
        }
    }
}
