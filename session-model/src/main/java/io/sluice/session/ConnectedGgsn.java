package io.sluice.session;

import java.time.Instant;

/**
 * A connected GGSN and the limits it stated (TS 29.207 6.3.1.5); 0 means no limit.
 *
 * @param device its own description; empty until it has sent its capabilities
 */
public record ConnectedGgsn(
        String pep, String address, Instant connected, String device, long maxBindings, long maxFlows, long maxIcids) {}
