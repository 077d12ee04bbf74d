package io.sluice.adapter.rest;

import io.sluice.adapter.negotiation.RefusedException;
import io.sluice.adapter.sdp.SdpException;
import io.sluice.service.http.ProblemCodes;
import io.sluice.session.Labels;
import io.sluice.store.format.FormatException;
import io.sluice.store.redis.StoreException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.context.request.WebRequest;
import org.springframework.web.servlet.mvc.method.annotation.ResponseEntityExceptionHandler;

/** Every failure as an RFC 9457 problem whose detail names the cause. */
@RestControllerAdvice
final class ProblemHandler extends ResponseEntityExceptionHandler {
    private static final Logger LOG = LoggerFactory.getLogger(ProblemHandler.class);

    static HttpStatus status(RuntimeException failure) {
        if (failure instanceof RefusedException refusal) {
            return switch (refusal.fault()) {
                case BAD_REQUEST -> HttpStatus.BAD_REQUEST;
                case UNKNOWN_SESSION -> HttpStatus.NOT_FOUND;
                case UE_ADDRESS, NETWORK_FULL, UE_LIMIT -> HttpStatus.FORBIDDEN;
                case WRONG_STATE, GLARE -> HttpStatus.CONFLICT;
                case TOO_LARGE -> HttpStatus.CONTENT_TOO_LARGE;
                case TOO_SLOW -> HttpStatus.REQUEST_TIMEOUT;
                case OVERLOAD -> HttpStatus.SERVICE_UNAVAILABLE;
            };
        }
        if (failure instanceof SdpException) {
            return HttpStatus.UNPROCESSABLE_CONTENT;
        }
        return failure instanceof StoreException ? HttpStatus.SERVICE_UNAVAILABLE : HttpStatus.INTERNAL_SERVER_ERROR;
    }

    @ExceptionHandler
    ResponseEntity<ProblemDetail> problem(RuntimeException thrown) {
        RuntimeException failure = StoreException.unwrap(thrown) instanceof RuntimeException cause ? cause : thrown;
        HttpStatus status = status(failure);
        ProblemDetail problem = ProblemDetail.forStatusAndDetail(status, failure.getMessage());
        problem.setProperty(ProblemCodes.PROPERTY, code(failure));
        ResponseEntity.BodyBuilder response =
                ResponseEntity.status(status).contentType(MediaType.APPLICATION_PROBLEM_JSON);
        if (failure instanceof SdpException unusable) {
            problem.setProperty("line", unusable.line());
        } else if (status == HttpStatus.SERVICE_UNAVAILABLE) {
            response.header(HttpHeaders.RETRY_AFTER, "1");
        } else if (failure instanceof FormatException) {
            problem.setDetail(failure.getMessage() + "; release or revoke the session to end it");
        } else if (status == HttpStatus.INTERNAL_SERVER_ERROR) {
            LOG.error("A REST request failed", failure);
            problem.setDetail("an internal error; the adapter's log has the cause");
        }
        return response.body(problem);
    }

    /** For the problems that Spring itself finds. */
    @Override
    protected ResponseEntity<Object> createResponseEntity(
            @Nullable Object body, HttpHeaders headers, HttpStatusCode status, WebRequest request) {
        if (body instanceof ProblemDetail problem) {
            problem.setProperty(ProblemCodes.PROPERTY, ProblemCodes.of(status.value()));
        }
        return super.createResponseEntity(body, headers, status, request);
    }

    private static String code(RuntimeException failure) {
        if (failure instanceof RefusedException refusal) {
            return Labels.of(refusal.fault());
        } else if (failure instanceof SdpException) {
            return "unusable-sdp";
        } else if (failure instanceof FormatException) {
            return "unreadable-session";
        }
        return failure instanceof StoreException
                ? "store-unavailable"
                : ProblemCodes.of(HttpStatus.INTERNAL_SERVER_ERROR.value());
    }
}
