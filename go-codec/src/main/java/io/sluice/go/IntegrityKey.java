package io.sluice.go;

/**
 * A shared key for HMAC-MD5-96 (RFC 2748 4.2).
 *
 * @param id the 32-bit number by which both sides know the key, unique for one PEPID
 * @param secret left out of {@link #toString}
 */
public record IntegrityKey(long id, Octets secret) {
    public IntegrityKey {
        FieldRange.check("key id", id, FieldRange.UNSIGNED_32);
        if (secret.length() == 0) {
            throw new IllegalArgumentException("key " + id + " is empty");
        }
    }

    public IntegrityKey(long id, byte[] secret) {
        this(id, Octets.of(secret));
    }

    @Override
    public String toString() {
        return "IntegrityKey[id=" + id + "]";
    }
}
