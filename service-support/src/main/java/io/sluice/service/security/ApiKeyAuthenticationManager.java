package io.sluice.service.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.util.List;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;

/** Admits a caller who presents any one of the keys. */
final class ApiKeyAuthenticationManager implements AuthenticationManager {
    private final List<byte[]> keys;

    ApiKeyAuthenticationManager(List<String> keys) {
        this.keys = keys.stream().map(key -> key.getBytes(UTF_8)).toList();
    }

    @Override
    public Authentication authenticate(Authentication attempt) {
        byte[] presented = String.valueOf(attempt.getCredentials()).getBytes(UTF_8);
        boolean known = false;
        for (byte[] key : keys) {
            // Every key is tried, and the time that isEqual takes depends only on the length of its first argument.
            known |= MessageDigest.isEqual(presented, key);
        }
        if (!known) {
            throw new BadCredentialsException("the key is not one of sluice.api.keys");
        }
        return UsernamePasswordAuthenticationToken.authenticated(attempt.getName(), null, List.of());
    }
}
