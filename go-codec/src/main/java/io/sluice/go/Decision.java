package io.sluice.go;

import java.util.List;

/** What a DEC tells the GGSN (TS 29.207 6.3.2). A PDF gets its authorizations and gate changes from {@link Installed}. */
public sealed interface Decision {
    /** Turns authorization requests on or off, and limits their bindings; 0 is no limit. */
    record Provision(boolean enabled, long maxBindings) implements Decision {
        public Provision {
            FieldRange.check("binding limit", maxBindings, FieldRange.UNSIGNED_32);
        }
    }

    /** Replaces the bearer's whole policy. */
    record Authorize(List<String> icids, Authorization authorization, Rows rows) implements Decision {
        public Authorize {
            icids = List.copyOf(icids);
        }

        /** An authorization that removes no rows, as a handle's first does. */
        public Authorize(List<String> icids, Authorization authorization) {
            this(icids, authorization, RowNumbering.authorization(icids.size(), authorization, Rows.NO_KEYS));
        }
    }

    /** Opens or closes some of the bearer's gates. With no changes it is sent as {@link None}. */
    record ChangeGates(List<GateChange> changes, Rows rows) implements Decision {
        public ChangeGates {
            changes = List.copyOf(changes);
        }

        public ChangeGates(List<GateChange> changes) {
            this(changes, RowNumbering.gateDecision(changes));
        }
    }

    /**
     * Installs or removes rows that have a meaning only together with rows installed earlier (RFC 3084 2.3). A GGSN
     * learns that meaning from {@link RowTable#resolve}. Sluice's PDF never sends one.
     */
    record ChangeRows(Rows rows) implements Decision {}

    /** Refuses a request. An earlier authorization stays in force. */
    record Refuse(Refusal reason) implements Decision {}

    /** Tells the GGSN to drop the bearer and delete its handle. */
    record Revoke() implements Decision {}

    /** A COPS Error in place of a decision: the request could not be read or served. */
    record Failure(ErrorCode error, int subCode) implements Decision {
        public Failure {
            FieldRange.check("sub-code", subCode, FieldRange.UNSIGNED_16);
        }
    }

    /** The NULL decision, which changes nothing. The GGSN still reports on it (RFC 3084 3.3). */
    record None() implements Decision {}
}
