package io.sluice.go;

/** Bytes that are not an authorization token. The message names the cause and never quotes the token. */
public final class MalformedTokenException extends Exception {
    private static final long serialVersionUID = 1;

    MalformedTokenException(String cause) {
        super(cause, null, false, false);
    }
}
