package io.sluice.adapter.negotiation;

import io.sluice.adapter.sdp.Sdp;

/** An SDP offer and who wrote it. */
public record Offer(Party from, Sdp sdp) {}
