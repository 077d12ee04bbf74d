package io.sluice.session.media;

/** A filter and whether its packets may pass. */
public record FlowGate(FlowFilter filter, boolean open) {}
