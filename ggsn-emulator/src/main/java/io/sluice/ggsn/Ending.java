package io.sluice.ggsn;

/** Why a PDP context is no longer active. */
public enum Ending {
    /** The UE deactivated it. */
    DEACTIVATED,
    /** The PDF revoked its authorization, or refused it on resynchronization. */
    REVOKED,
    /** The PDF sent a decision for it that could not be read. */
    MALFORMED_DECISION,
    /** The hold time passed with no connection to its PDF. */
    PDF_LOST,
    /** The GGSN was closed. */
    SHUT_DOWN
}
