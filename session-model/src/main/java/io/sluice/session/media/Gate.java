package io.sluice.session.media;

/** A filter and whether its packets may pass. */
public record Gate(Filter filter, boolean open) {}
