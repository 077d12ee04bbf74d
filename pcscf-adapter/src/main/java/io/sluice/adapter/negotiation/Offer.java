package io.sluice.adapter.negotiation;

import io.sluice.adapter.sdp.Sdp;
import org.jspecify.annotations.Nullable;

/** An SDP offer, who wrote it, and the label that the P-CSCF gave it, if any. */
public record Offer(Party from, Sdp sdp, @Nullable ExchangeLabel label) {
    /** Whether it has the author and the facts of a stored offer, whatever their labels. */
    boolean repeats(@Nullable Offer stored) {
        return stored != null && from == stored.from && sdp.matches(stored.sdp);
    }
}
