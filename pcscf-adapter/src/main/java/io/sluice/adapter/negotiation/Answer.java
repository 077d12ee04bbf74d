package io.sluice.adapter.negotiation;

import io.sluice.adapter.sdp.Sdp;

/** An SDP answer and who wrote it. A provisional one, in a 18x to a re-INVITE, can still be rolled back. */
public record Answer(Party from, Sdp sdp, boolean provisional) {}
