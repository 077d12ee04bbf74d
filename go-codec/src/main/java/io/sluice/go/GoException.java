package io.sluice.go;

import org.jspecify.annotations.Nullable;

/**
 * A message that could not be accepted, with the COPS error that answers it. If there is a {@link #handle}, only that
 * handle is affected; otherwise the connection must end. The text names the cause and never quotes the message.
 */
public final class GoException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final ErrorCode error;
    private final int subCode;
    private final Operation operation;
    private final int clientType;
    private final boolean solicited;
    private final transient @Nullable Handle handle;
    private final transient @Nullable ProvisioningError provisioningError;

    GoException(ErrorCode error, int subCode, String cause) {
        this(error, subCode, cause, Operation.UNKNOWN, GoMessage.CLIENT_TYPE, false, null, null);
    }

    private GoException(
            ErrorCode error,
            int subCode,
            @Nullable String cause,
            Operation operation,
            int clientType,
            boolean solicited,
            @Nullable Handle handle,
            @Nullable ProvisioningError provisioningError) {
        super(cause, null, false, false);
        this.error = error;
        this.subCode = subCode;
        this.operation = operation;
        this.clientType = clientType;
        this.solicited = solicited;
        this.handle = handle;
        this.provisioningError = provisioningError;
    }

    static GoException malformed(String cause) {
        return new GoException(ErrorCode.BAD_MESSAGE_FORMAT, 0, cause);
    }

    /** Returns a copy that also names the operation, client type and handle of the faulty message. */
    GoException in(Operation operation, int clientType, @Nullable Handle handle) {
        return new GoException(error, subCode, getMessage(), operation, clientType, false, handle, provisioningError);
    }

    GoException in(Frame frame, @Nullable Handle handle) {
        return new GoException(
                error,
                subCode,
                getMessage(),
                frame.operation(),
                frame.clientType(),
                frame.solicited(),
                handle,
                provisioningError);
    }

    /** Returns a copy with the error for a failure report, unless this has one already. */
    GoException reportedAs(ProvisioningError report) {
        return provisioningError != null
                ? this
                : new GoException(error, subCode, getMessage(), operation, clientType, solicited, handle, report);
    }

    /** As {@link #reportedAs(ProvisioningError)}, for an error about the row with this {@link Rows#key}. */
    GoException reportedAs(ProvisioningError.Code code, int column, long row) {
        return reportedAs(new ProvisioningError(code, column, Rows.prid(row)));
    }

    public ErrorCode error() {
        return error;
    }

    /** For an unknown object, {@code C-Num << 8 | C-Type}; otherwise 0. */
    public int subCode() {
        return subCode;
    }

    /** The kind of message that was at fault. */
    public Operation operation() {
        return operation;
    }

    /** The client type for a {@link GoMessage.Close} that answers this: 0 for a failure of integrity. */
    public int clientType() {
        return clientType;
    }

    /** Whether the message had the solicited flag, as a report does that answers a decision. */
    public boolean solicited() {
        return solicited;
    }

    /** The one handle affected, or null if the connection cannot go on. */
    public @Nullable Handle handle() {
        return handle;
    }

    /**
     * If the fault is in the rows of a decision, the error with which a GGSN reports failure, keeping the handle as it
     * was (RFC 3084 3.2). Null if the COPS message itself is at fault.
     */
    public @Nullable ProvisioningError provisioningError() {
        return provisioningError;
    }
}
