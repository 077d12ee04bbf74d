package io.sluice.go;

import java.util.List;

/**
 * Supplies the integrity keys, which may change at any time. It is called on the event loop for every message, so it
 * must be quick.
 */
@FunctionalInterface
public interface Keys {
    /** The keys accepted for a PEPID; empty if the PEPID is unknown. A PEP signs with the first. */
    List<IntegrityKey> of(String pepId);
}
