package io.sluice.go;

import static io.sluice.go.Cops.padded;
import static io.sluice.go.Cops.unsigned16;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An authorization token: an AUTH_SESSION policy element (RFC 3520 3.2) naming a PDF and one of its sessions.
 *
 * @param pdfName the PDF's fully qualified domain name
 * @param sessionId a secret of the PDF's own choosing, which {@link #toString} leaves out
 */
public record Token(String pdfName, Octets sessionId) {
    private static final int AUTH_SESSION = 4;
    private static final int AUTH_ENT_ID = 1;
    private static final int FQDN = 3;
    private static final int SESSION_ID = 2;
    private static final int HEADER = 4;
    private static final int MAX_VALUE = 255;

    public Token {
        if (pdfName.isEmpty() || pdfName.length() > MAX_VALUE || !isVisibleAscii(pdfName)) {
            throw new IllegalArgumentException("a PDF name is 1 to 255 visible ASCII characters");
        }
        if (sessionId.length() == 0 || sessionId.length() > MAX_VALUE) {
            throw new IllegalArgumentException("a session id is 1 to 255 bytes");
        }
    }

    /** Reads a token with or without its leading length field. Attributes Go does not use are skipped. */
    public static Token parse(Octets token) throws MalformedTokenException {
        byte[] bytes = token.array();
        String name = null;
        Octets id = null;
        for (int at = firstAttribute(bytes); at < bytes.length; ) {
            int length = bytes.length - at < HEADER ? 0 : unsigned16(bytes, at);
            if (length <= HEADER || length > bytes.length - at) {
                throw new MalformedTokenException("the token's attribute at byte " + at + " has a bad length");
            }
            if (bytes[at + 2] == AUTH_ENT_ID && bytes[at + 3] == FQDN) {
                requireFirst(name, "AUTH_ENT_ID");
                name = new String(bytes, at + HEADER, length - HEADER, US_ASCII);
            } else if (bytes[at + 2] == SESSION_ID) {
                requireFirst(id, "SESSION_ID");
                id = new Octets(Arrays.copyOfRange(bytes, at + HEADER, at + length));
            }
            at += padded(length);
        }
        if (name == null || id == null) { // TS 29.207 5.2.1.1
            throw new MalformedTokenException("the token has no " + (name == null ? "PDF name" : "session id"));
        }
        try {
            return new Token(name, id);
        } catch (IllegalArgumentException e) {
            throw new MalformedTokenException(String.valueOf(e.getMessage()));
        }
    }

    /** The policy element without its length field, as SIP carries it (RFC 3313 5.2.1). */
    public Octets toOctets() {
        int nameLength = HEADER + pdfName.length();
        int idLength = HEADER + sessionId.length();
        ByteBuffer out = ByteBuffer.allocate(2 + padded(nameLength) + padded(idLength));
        out.putShort((short) AUTH_SESSION);
        out.putInt(nameLength << 16 | AUTH_ENT_ID << 8 | FQDN).put(pdfName.getBytes(US_ASCII));
        out.position(2 + padded(nameLength));
        out.putInt(idLength << 16 | SESSION_ID << 8).put(sessionId.array());
        return new Octets(out.array());
    }

    /** The value of a P-Media-Authorization header. */
    public String hex() {
        return toOctets().hex();
    }

    @Override
    public String toString() {
        return "Token[pdfName=" + pdfName + "]";
    }

    private static int firstAttribute(byte[] bytes) throws MalformedTokenException {
        if (bytes.length < HEADER) {
            throw new MalformedTokenException("the token is shorter than its header");
        }
        if (unsigned16(bytes, 0) == AUTH_SESSION) {
            // A leading 4 is the P-Type and not a length: a token of 4 bytes could hold no attributes.
            return 2;
        }
        if (unsigned16(bytes, 2) != AUTH_SESSION) {
            throw new MalformedTokenException("the token is not an AUTH_SESSION policy element");
        }
        if (unsigned16(bytes, 0) != bytes.length) {
            throw new MalformedTokenException("the token's length field does not match its size");
        }
        return HEADER;
    }

    private static void requireFirst(@Nullable Object earlier, String attribute) throws MalformedTokenException {
        if (earlier != null) {
            throw new MalformedTokenException("the token has more than one " + attribute);
        }
    }

    private static boolean isVisibleAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) <= ' ' || text.charAt(i) > '~') {
                return false;
            }
        }
        return true;
    }
}
