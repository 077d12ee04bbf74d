package io.sluice.service.launch;

import io.sluice.service.http.ProblemCodes;
import java.io.IOException;
import java.io.Writer;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ErrorReportValve;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import tools.jackson.databind.json.JsonMapper;

/** Answers with an RFC 9457 problem, in place of an HTML page, when Tomcat refuses a request before any route sees it. */
final class ProblemReportValve extends ErrorReportValve {
    private record TomcatProblem(String title, int status, String detail, String code) {}

    @Override
    protected void report(Request request, Response response, @Nullable Throwable failure) {
        HttpStatus status = HttpStatus.resolve(response.getStatus());
        if (status == null || !status.isError() || response.getContentWritten() > 0 || !response.setErrorReported()) {
            return;
        }
        String cause = failure == null ? response.getMessage() : failure.getMessage();
        try {
            response.setContentType(MediaType.APPLICATION_PROBLEM_JSON_VALUE);
            Writer body = response.getReporter();
            if (body != null) {
                body.write(JsonMapper.shared()
                        .writeValueAsString(new TomcatProblem(
                                status.getReasonPhrase(),
                                status.value(),
                                detail(status, cause),
                                ProblemCodes.of(status.value()))));
                response.finishResponse();
            }
        } catch (IOException | IllegalStateException gone) {
            // The client has left, or the response has begun.
        }
    }

    /** Tomcat's message is cut where it starts to quote the request, which may hold a key. */
    private static String detail(HttpStatus status, @Nullable String cause) {
        if (cause == null || status == HttpStatus.INTERNAL_SERVER_ERROR) {
            return "the request cannot be served";
        }
        if (cause.startsWith("Invalid URI") || cause.contains("request target")) {
            return "the URL is not valid: it has a character that must be percent-encoded, a broken escape, or an escape"
                    + " that no id may hold, such as %2F";
        }
        return "the request is not valid HTTP: " + cause.split("\\s*\\[", 2)[0];
    }
}
