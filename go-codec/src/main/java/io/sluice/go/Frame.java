package io.sluice.go;

import org.jspecify.annotations.Nullable;

/** One whole COPS message, not yet parsed (RFC 2748 2.1). */
final class Frame {
    private final byte[] bytes;

    /** Takes ownership of bytes whose header has passed {@link #length}. */
    Frame(byte[] bytes) {
        this.bytes = bytes;
    }

    /** The length that a message's header announces, if the header is sound. */
    static int length(long header, int maxMessageBytes) {
        long version = header >>> 60;
        long length = header & FieldRange.UNSIGNED_32;
        if (version != Cops.VERSION) {
            throw GoException.malformed("the COPS version is " + version + ", not " + Cops.VERSION);
        }
        if (length < Cops.MESSAGE_HEADER || length % 4 != 0) {
            throw GoException.malformed("a COPS message cannot be " + length + " bytes long");
        }
        if (length > maxMessageBytes) {
            throw GoException.malformed("a message of " + length + " bytes is over the limit of " + maxMessageBytes);
        }
        return (int) length;
    }

    byte[] bytes() {
        return bytes;
    }

    boolean solicited() {
        return (bytes[0] & Cops.SOLICITED) != 0;
    }

    Operation operation() {
        return Operation.of(bytes[1]);
    }

    int clientType() {
        return Cops.unsigned16(bytes, 2);
    }

    ObjectCursor objects() {
        return ObjectCursor.of(bytes);
    }

    /** A cursor on the first object of a kind, or null. */
    @Nullable
    ObjectCursor find(int kind) {
        for (ObjectCursor object = objects(); object.advance(); ) {
            if (object.kind() == kind) {
                return object;
            }
        }
        return null;
    }

    ObjectCursor require(int kind, String name) {
        ObjectCursor object = find(kind);
        if (object == null) {
            throw missing(name);
        }
        return object;
    }

    static GoException missing(String object) {
        return new GoException(ErrorCode.MANDATORY_COPS_OBJECT_MISSING, 0, "the " + object + " object is missing");
    }
}
