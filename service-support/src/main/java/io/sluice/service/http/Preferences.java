package io.sluice.service.http;

import jakarta.servlet.http.HttpServletRequest;
import java.util.Collections;
import java.util.regex.Pattern;

/** Reads the Prefer header (RFC 7240). */
public final class Preferences {

    private static final Pattern MINIMAL = Pattern.compile("(?i)(?:^|,)\\s*return\\s*=\\s*\"?minimal\"?\\s*(?:$|[,;])");

    private Preferences() {}

    public static boolean wantsMinimal(HttpServletRequest request) {
        return request.getHeader("Prefer") != null
                && Collections.list(request.getHeaders("Prefer")).stream()
                        .anyMatch(value -> MINIMAL.matcher(value).find());
    }
}
