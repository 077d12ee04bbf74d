package io.sluice.adapter.negotiation;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** The P-CSCF's name for one offer and all that follows from it. Only a digest is kept, so each takes eight bytes. */
public record ExchangeLabel(long digest) {
    public static ExchangeLabel of(String label) {
        try {
            byte[] hash = MessageDigest.getInstance("SHA-256").digest(label.getBytes(UTF_8));
            return new ExchangeLabel(ByteBuffer.wrap(hash).getLong());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }
}
