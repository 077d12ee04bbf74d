package io.sluice.service.security;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.springframework.http.HttpHeaders;
import org.springframework.security.authentication.AuthenticationCredentialsNotFoundException;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.authentication.AuthenticationConverter;
import org.springframework.security.web.authentication.www.BasicAuthenticationConverter;

/**
 * Finds the key in a request: a Bearer token (RFC 6750 2.1) or, for a browser, the password of HTTP Basic. A browser
 * repeats that password unasked, whichever site made the request, so it is good for reading only.
 */
final class ApiKeyConverter implements AuthenticationConverter {
    private static final String BEARER = "Bearer ";

    private final BasicAuthenticationConverter basic = new BasicAuthenticationConverter();

    @Override
    public Authentication convert(HttpServletRequest request) {
        String header = request.getHeader(HttpHeaders.AUTHORIZATION);
        if (header != null && header.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
            return UsernamePasswordAuthenticationToken.unauthenticated(
                    "bearer", header.substring(BEARER.length()).strip());
        }
        Authentication password = onlyReads(request) ? basic.convert(request) : null;
        if (password == null) {
            throw new AuthenticationCredentialsNotFoundException(
                    "the request needs the header Authorization: Bearer KEY"
                            + (onlyReads(request)
                                    ? "; in a browser, give the key as the password, with any user name"
                                    : ""));
        }
        // Not every browser shows the realm, so a key that was typed as the user name counts too.
        return "".equals(password.getCredentials())
                ? UsernamePasswordAuthenticationToken.unauthenticated("browser", password.getName())
                : password;
    }

    /** Names the schemes that would have done for this request. */
    static void challenge(HttpServletRequest request, HttpServletResponse response) {
        response.addHeader(HttpHeaders.WWW_AUTHENTICATE, "Bearer realm=\"Sluice\"");
        if (onlyReads(request)) {
            response.addHeader(HttpHeaders.WWW_AUTHENTICATE, "Basic realm=\"Sluice: the password is an API key\"");
        }
    }

    private static boolean onlyReads(HttpServletRequest request) {
        return "GET".equals(request.getMethod()) || "HEAD".equals(request.getMethod());
    }
}
