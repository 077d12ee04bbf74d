package io.sluice.gateway.rest;

import org.springframework.http.HttpStatus;

/** A request that cannot be read or served. The message names the cause. */
final class BadBearerRequestException extends RuntimeException {
    private static final long serialVersionUID = 1;

    final HttpStatus status;

    BadBearerRequestException(HttpStatus status, String cause) {
        super(cause, null, false, false);
        this.status = status;
    }

    BadBearerRequestException(String cause) {
        this(HttpStatus.BAD_REQUEST, cause);
    }
}
