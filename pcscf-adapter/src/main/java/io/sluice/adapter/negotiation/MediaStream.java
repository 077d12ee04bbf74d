package io.sluice.adapter.negotiation;

/**
 * What a live component carries from one exchange to the next.
 *
 * @param generation tells it from an earlier component that had its number
 * @param authorized every direction that has been current since it was added
 * @param conversational it is audio or video that has, at some time, been more than one-way streaming
 */
public record MediaStream(int number, int generation, DirectionSet authorized, boolean conversational) {}
