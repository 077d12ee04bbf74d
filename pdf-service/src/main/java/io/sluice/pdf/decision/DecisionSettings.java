package io.sluice.pdf.decision;

import java.time.Duration;

/**
 * The settings that decisions depend on.
 *
 * @param maxBearerRate in bit/s
 * @param reportTimeout how long the GGSN has to report on a decision, or to delete a revoked handle
 * @param signed whether every message carries an Integrity object
 */
public record DecisionSettings(
        String pdfName, int maxBindings, int maxFlows, long maxBearerRate, Duration reportTimeout, boolean signed) {}
