package io.sluice.go;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;

/**
 * What a GGSN says it can do (TS 29.207 6.3.1.5).
 *
 * @param maxBindings the most bindings it puts in a request; 0 is no limit
 * @param maxFlows the most flow identifiers it puts in a request; 0 is no limit
 * @param maxIcids the most ICIDs it takes in a decision; 0 is no limit
 * @param device its description of itself; empty if it gives none
 * @param maxMessageBytes the longest message it takes; {@link #ANY_MESSAGE_SIZE} if it states none
 * @param supportedClasses the classes it lists, less any that Go does not use
 */
public record Capabilities(
        long maxBindings,
        long maxFlows,
        long maxIcids,
        String device,
        long maxMessageBytes,
        Set<PibClass> supportedClasses) {
    public static final long ANY_MESSAGE_SIZE = FieldRange.UNSIGNED_32;

    public Capabilities {
        FieldRange.check("binding limit", maxBindings, FieldRange.UNSIGNED_32);
        FieldRange.check("flow limit", maxFlows, FieldRange.UNSIGNED_32);
        FieldRange.check("ICID limit", maxIcids, FieldRange.UNSIGNED_32);
        FieldRange.check("message size limit", maxMessageBytes, FieldRange.UNSIGNED_32);
        Set<PibClass> ordered = EnumSet.noneOf(PibClass.class);
        ordered.addAll(supportedClasses);
        supportedClasses = Collections.unmodifiableSet(ordered);
    }

    /** A GGSN that supports every class of Go. */
    public Capabilities(long maxBindings, long maxFlows, long maxIcids, String device, long maxMessageBytes) {
        this(maxBindings, maxFlows, maxIcids, device, maxMessageBytes, EnumSet.allOf(PibClass.class));
    }
}
