package io.sluice.session;

import io.sluice.go.Octets;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** The SESSION_ID of a token (RFC 3520 3.3.2): the key that finds the session, and 128 random bits that prove it. */
public record TokenId(SessionKey key, Octets secret) {
    public static final int SECRET_LENGTH = 16;
    private static final int LENGTH = SessionKey.LENGTH + SECRET_LENGTH;

    /** A new token for the session; in service {@code random} is a {@link java.security.SecureRandom}. */
    public static TokenId issue(SessionKey key, Random random) {
        byte[] secret = new byte[SECRET_LENGTH];
        random.nextBytes(secret);
        return new TokenId(key, Octets.of(secret));
    }

    /** Reads a SESSION_ID; null if it is not of Sluice's making. */
    public static @Nullable TokenId parse(byte[] sessionId) {
        if (sessionId.length != LENGTH) {
            return null;
        }
        return new TokenId(
                SessionKey.read(ByteBuffer.wrap(sessionId)),
                Octets.of(Arrays.copyOfRange(sessionId, SessionKey.LENGTH, LENGTH)));
    }

    public byte[] toByteArray() {
        return ByteBuffer.allocate(LENGTH)
                .put(key.toByteArray())
                .put(secret.toByteArray())
                .array();
    }

    /** Compares the secrets in constant time, so that the time a refusal takes gives nothing away. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TokenId that
                && key.equals(that.key)
                && MessageDigest.isEqual(secret.toByteArray(), that.secret.toByteArray());
    }

    @Override
    public int hashCode() {
        return key.hashCode();
    }

    /** Leaves the secret out. */
    @Override
    public String toString() {
        return "TokenId[key=" + key + "]";
    }
}
