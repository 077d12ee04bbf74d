package io.sluice.go;

import java.util.List;

/** The keys in force. It is asked on the event loop for every message, so it must be quick, and may change. */
@FunctionalInterface
public interface Keys {
    /** The keys accepted for a PEPID, none for a stranger. A PEP signs with the first. */
    List<IntegrityKey> of(String pepId);
}
