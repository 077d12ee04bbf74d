package io.sluice.gateway.ruleset;

/**
 * A bearer's packets in both directions together.
 *
 * @param policed dropped for being over the rate
 * @param overRate the same as {@code policed}, unless policing is off
 */
public record PacketCounts(long passed, long gated, long policed, long overRate) {}
