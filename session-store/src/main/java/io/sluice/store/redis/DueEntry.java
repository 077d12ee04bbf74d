package io.sluice.store.redis;

import java.time.Instant;

/** A member claimed from an index of times, and the time it was due. */
public record DueEntry<T>(T member, Instant time) {}
