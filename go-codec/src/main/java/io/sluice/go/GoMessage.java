package io.sluice.go;

import java.net.InetSocketAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A COPS message on the Go interface (TS 29.207 6.3). The GGSN is the PEP of COPS, and the PDF its PDP. */
public sealed interface GoMessage {
    /** The COPS client type of Go (TS 29.207 6.3.1.1). */
    int CLIENT_TYPE = 0x8009;

    /** The client type under which integrity and TLS are negotiated (RFC 2748 4.1). */
    int SECURITY_CLIENT_TYPE = 0;

    /**
     * OPN: the GGSN opens a client type.
     *
     * @param pepId 1 to 255 printable ASCII characters
     * @param lastPdp the PDF whose decisions the GGSN still holds, if any
     * @param startTls whether it asks for TLS (RFC 4261 5.1), which only client type 0 may
     */
    record Open(int clientType, String pepId, @Nullable InetSocketAddress lastPdp, boolean startTls)
            implements GoMessage {
        public Open {
            FieldRange.check("client type", clientType, FieldRange.UNSIGNED_16);
            if (pepId.isEmpty() || pepId.length() > 255 || !pepId.chars().allMatch(c -> c >= ' ' && c <= '~')) {
                throw new IllegalArgumentException("a PEPID is 1 to 255 printable ASCII characters");
            }
        }
    }

    /**
     * CAT: the PDF accepts a client type.
     *
     * @param keepAliveSeconds 0 for no keep-alive
     * @param startTls whether the TLS handshake comes next (RFC 4261 5), which only client type 0 may say
     */
    record Accept(int clientType, int keepAliveSeconds, boolean startTls) implements GoMessage {
        public Accept {
            FieldRange.check("client type", clientType, FieldRange.UNSIGNED_16);
            FieldRange.check("keep-alive time", keepAliveSeconds, FieldRange.UNSIGNED_16);
        }
    }

    /** CC: either side closes a client type. The PDF may redirect the GGSN to another PDF. */
    record Close(
            int clientType,
            ErrorCode error,
            int subCode,
            @Nullable InetSocketAddress redirect) implements GoMessage {
        public Close {
            FieldRange.check("client type", clientType, FieldRange.UNSIGNED_16);
            FieldRange.check("sub-code", subCode, FieldRange.UNSIGNED_16);
        }
    }

    /** KA: sent by the GGSN and echoed by the PDF. */
    record KeepAlive() implements GoMessage {}

    /** SSQ: the PDF asks for one request to be repeated, or for all. */
    record SynchronizeRequest(@Nullable Handle handle) implements GoMessage {}

    /** SSC: the GGSN has repeated the requests that an SSQ asked for. */
    record SynchronizeComplete(@Nullable Handle handle) implements GoMessage {}

    /** REQ: the GGSN states its capabilities and asks to be provisioned. */
    record CapabilityRequest(Handle handle, Capabilities capabilities) implements GoMessage {}

    /** REQ: the GGSN asks for a PDP context to be authorized. */
    record AuthorizationRequest(Handle handle, List<Binding> bindings) implements GoMessage {
        public AuthorizationRequest {
            bindings = List.copyOf(bindings);
        }
    }

    /** DEC: a decision, solicited if it answers a request. */
    record DecisionMessage(Handle handle, boolean solicited, Decision decision) implements GoMessage {}

    /**
     * RPT: whether the GGSN carried out a decision.
     *
     * @param error the first error or warning in the report
     * @param solicited false if the report answers no decision, as with accounting or a later failure
     * @param usage a change of bit rate that came in the same message; one that comes alone is a {@link UsageReport}
     */
    record Report(
            Handle handle,
            boolean success,
            @Nullable Charging charging,
            @Nullable ProvisioningError error,
            boolean solicited,
            @Nullable Usage usage)
            implements GoMessage {
        public Report(
                Handle handle,
                boolean success,
                @Nullable Charging charging,
                @Nullable ProvisioningError error,
                boolean solicited) {
            this(handle, success, charging, error, solicited, null);
        }

        /** The answer to a decision. */
        public Report(Handle handle, boolean success, @Nullable Charging charging, @Nullable ProvisioningError error) {
            this(handle, success, charging, error, true);
        }
    }

    /** RPT: the PDP context's bit rate went to or from zero. */
    record UsageReport(Handle handle, Usage usage) implements GoMessage {}

    /**
     * DRQ: the GGSN has dropped a handle.
     *
     * @param subCode for an unknown object, {@code C-Num << 8 | C-Type} (RFC 2748 2.2.5)
     */
    record Delete(Handle handle, DeleteReason reason, int subCode) implements GoMessage {
        public Delete {
            FieldRange.check("sub-code", subCode, FieldRange.UNSIGNED_16);
        }

        public Delete(Handle handle, DeleteReason reason) {
            this(handle, reason, 0);
        }
    }
}
