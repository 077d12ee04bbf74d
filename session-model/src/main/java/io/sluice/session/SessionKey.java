package io.sluice.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** Where a session is stored: 128 bits of the SHA-256 of its id, so that the P-CSCF's text never shapes a key. */
public record SessionKey(long high, long low) {
    public static final int LENGTH = 16;

    public static SessionKey of(String sessionId) {
        try {
            return read(ByteBuffer.wrap(MessageDigest.getInstance("SHA-256").digest(sessionId.getBytes(UTF_8))));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java runtime has SHA-256", e);
        }
    }

    public static SessionKey read(ByteBuffer bytes) {
        return new SessionKey(bytes.getLong(), bytes.getLong());
    }

    public byte[] toByteArray() {
        return ByteBuffer.allocate(LENGTH).putLong(high).putLong(low).array();
    }

    @Override
    public String toString() {
        return HexFormat.of().formatHex(toByteArray());
    }
}
