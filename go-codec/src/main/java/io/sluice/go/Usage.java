package io.sluice.go;

/** A PDP context's maximum bit rate went to, or came back from, 0 kbit/s (go3gppRprtUsageIndication). */
public enum Usage {
    TO_ZERO,
    FROM_ZERO
}
