package io.sluice.adapter.negotiation;

import io.sluice.adapter.sdp.Sdp;
import org.jspecify.annotations.Nullable;

/**
 * An SDP answer and who wrote it.
 *
 * @param provisional it came in a 18x. If that was to a re-INVITE, it can still be rolled back
 * @param label the label of its offer, if the P-CSCF gave one
 */
public record Answer(
        Party from, Sdp sdp, boolean provisional, @Nullable ExchangeLabel label) {}
