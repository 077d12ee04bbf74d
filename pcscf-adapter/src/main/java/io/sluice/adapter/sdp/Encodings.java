package io.sluice.adapter.sdp;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** All that policy reads is ASCII, so only the encodings that spell ASCII differently need converting. */
public final class Encodings {
    private Encodings() {}

    /** Whether the body starts as gzip data does (RFC 1952 2.3.1). */
    public static boolean isGzip(byte[] body) {
        return body.length >= 2 && body[0] == 0x1F && body[1] == (byte) 0x8B;
    }

    public static byte[] asciiCompatible(byte[] body) {
        Charset wide =
                body.length < 4 ? null : wideCharset(ByteBuffer.wrap(body).getInt());
        return wide == null ? body : new String(body, wide).getBytes(UTF_8);
    }

    /** Told by the byte-order mark, or else by where the zero bytes of the first characters lie. */
    private static @Nullable Charset wideCharset(int head) {
        if (head == 0x0000FEFF || (head & 0xFFFFFF00) == 0) {
            return Charset.forName("UTF-32BE");
        }
        if (head == 0xFFFE0000 || (head & 0x00FFFFFF) == 0) {
            return Charset.forName("UTF-32LE");
        }
        if (head >>> 16 == 0xFEFF || (head & 0xFF00FF00) == 0) {
            return UTF_16BE;
        }
        return head >>> 16 == 0xFFFE || (head & 0x00FF00FF) == 0 ? UTF_16LE : null;
    }
}
