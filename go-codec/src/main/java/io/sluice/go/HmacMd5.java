package io.sluice.go;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** HMAC-MD5-96, the digest that RFC 2748 4.2 makes mandatory. For one thread. */
final class HmacMd5 {
    static final int LENGTH = 12;

    private static final String ALGORITHM = "HmacMD5";

    private final IntegrityKey key;
    private final Mac mac;

    HmacMd5(IntegrityKey key) {
        this.key = key;
        try {
            mac = Mac.getInstance(ALGORITHM);
            mac.init(new SecretKeySpec(key.secret().array(), ALGORITHM));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this Java runtime does not offer HMAC-MD5", e);
        }
    }

    IntegrityKey key() {
        return key;
    }

    byte[] digest(byte[] message, int length) {
        mac.update(message, 0, length);
        return Arrays.copyOf(mac.doFinal(), LENGTH);
    }

    /** Whether a message ends with the digest of its preceding bytes. The comparison takes constant time. */
    boolean verifies(byte[] message) {
        int signed = message.length - LENGTH;
        return MessageDigest.isEqual(digest(message, signed), Arrays.copyOfRange(message, signed, message.length));
    }
}
