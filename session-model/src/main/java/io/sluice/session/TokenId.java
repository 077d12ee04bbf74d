package io.sluice.session;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** The SESSION_ID of a token (RFC 3520 3.3.2): the key that finds the session, and 128 random bits that prove it. */
public record TokenId(SessionKey key, Bytes secret) {
    public static final int SECRET_LENGTH = 16;
    private static final int LENGTH = SessionKey.LENGTH + SECRET_LENGTH;

    /** A new token for the session; in service {@code random} is a {@link java.security.SecureRandom}. */
    public static TokenId issue(SessionKey key, Random random) {
        byte[] secret = new byte[SECRET_LENGTH];
        random.nextBytes(secret);
        return new TokenId(key, Bytes.of(secret));
    }

    /** Reads a SESSION_ID; null if it is not of Sluice's making. */
    public static @Nullable TokenId parse(byte[] sessionId) {
        if (sessionId.length != LENGTH) {
            return null;
        }
        return new TokenId(SessionKey.read(ByteBuffer.wrap(sessionId)), Bytes.of(sessionId, SessionKey.LENGTH, LENGTH));
    }

    public byte[] toByteArray() {
        byte[] bytes = Arrays.copyOf(key.toByteArray(), LENGTH);
        secret.copyTo(bytes, SessionKey.LENGTH);
        return bytes;
    }
}
