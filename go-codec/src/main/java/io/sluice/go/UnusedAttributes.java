package io.sluice.go;

/**
 * What is sent for a filter's negation, DSCP and flow label, which Go does not use. Revisions of TS 29.207 6.3.2
 * disagree; both forms are always read.
 */
public enum UnusedAttributes {
    /** False for the negation, and -1 for the DSCP and the flow label. */
    VALUES,
    /** Integers with no content. */
    ZERO_LENGTH
}
