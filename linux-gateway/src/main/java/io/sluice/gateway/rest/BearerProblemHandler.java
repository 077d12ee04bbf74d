package io.sluice.gateway.rest;

import io.sluice.gateway.bearer.BearerRefusedException;
import io.sluice.ggsn.Rejection;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.servlet.mvc.method.annotation.ResponseEntityExceptionHandler;

/** Every failure as an RFC 9457 problem whose detail names the cause. */
@RestControllerAdvice
public class BearerProblemHandler extends ResponseEntityExceptionHandler {
    @ExceptionHandler
    ResponseEntity<ProblemDetail> unreadable(BadBearerRequestException failure) {
        return problem(failure.status).body(ProblemDetail.forStatusAndDetail(failure.status, failure.getMessage()));
    }

    @ExceptionHandler
    ResponseEntity<ProblemDetail> refused(BearerRefusedException refusal) {
        HttpStatus status = refusal.rejection() == Rejection.AUTHORIZING_ENTITY_TEMPORARILY_UNAVAILABLE
                ? HttpStatus.SERVICE_UNAVAILABLE
                : HttpStatus.UNPROCESSABLE_CONTENT;
        ProblemDetail detail = ProblemDetail.forStatusAndDetail(status, refusal.getMessage());
        detail.setProperty("code", refusal.rejection().code());
        detail.setProperty("components", refusal.components());
        return problem(status).body(detail);
    }

    private static ResponseEntity.BodyBuilder problem(HttpStatus status) {
        ResponseEntity.BodyBuilder response =
                ResponseEntity.status(status).contentType(MediaType.APPLICATION_PROBLEM_JSON);
        return status == HttpStatus.SERVICE_UNAVAILABLE ? response.header(HttpHeaders.RETRY_AFTER, "1") : response;
    }
}
