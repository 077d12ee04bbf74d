package io.sluice.session;

/**
 * One COPS connection of a GGSN.
 *
 * @param epoch rises with each connection of the PEPID, so that an older one cannot overwrite a newer
 */
public record ConnectionId(String pep, long epoch) {}
