package io.sluice.service.http;

/** The {@code code} of a problem that has no closer one. Clients branch on these words, so they never change. */
public final class ProblemCodes {

    public static final String PROPERTY = "code";

    private ProblemCodes() {}

    public static String of(int status) {
        return switch (status) {
            case 401 -> "unauthorized";
            case 404 -> "unknown-route";
            case 405 -> "wrong-method";
            case 408 -> "too-slow";
            case 413 -> "too-large";
            default -> status == 500 ? "internal-error" : "bad-request";
        };
    }
}
