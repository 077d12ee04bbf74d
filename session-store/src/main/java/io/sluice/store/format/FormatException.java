package io.sluice.store.format;

/** A stored value that this release cannot read. */
public final class FormatException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public FormatException(String message) {
        super(message);
    }

    static FormatException unknownCode(int code) {
        return new FormatException("a stored value has the unknown code " + code);
    }
}
