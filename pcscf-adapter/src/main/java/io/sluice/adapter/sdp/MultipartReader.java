package io.sluice.adapter.sdp;

import java.util.Base64;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Finds the SDP in a multipart body (RFC 2046 5.1). The boundary is read from the body itself, so that it works the
 * same for a request, a JSON string and a file.
 */
final class MultipartReader {
    private static final int MAX_DEPTH = 4;

    private MultipartReader() {}

    /** The SDP part, or the whole body if it is not multipart. */
    static TextCursor sdpIn(TextCursor body) {
        if (firstDelimiter(body.copy()) == null) {
            return body;
        }
        TextCursor sdp = search(body, MAX_DEPTH);
        if (sdp == null) {
            throw new SdpException(1, "the multipart body has no application/sdp part for the session");
        }
        return sdp;
    }

    /** Consumes the preamble and the first delimiter: a line of two hyphens and more, above a part's headers. */
    private static @Nullable String firstDelimiter(TextCursor body) {
        while (!body.isEmpty()) {
            TextCursor line = body.takeLine();
            if (line.startsWith("v=") || line.startsWith("m=")) {
                return null;
            }
            if (line.startsWith("--") && line.length() > 2) {
                TextCursor next = body.copy().takeLine();
                if (next.isEmpty() || (next.contains(":") && !next.startsWith("--"))) {
                    return line.toString();
                }
            }
        }
        return null;
    }

    /** A part that says it is SDP wins over one that has no type and looks like SDP. */
    private static @Nullable TextCursor search(TextCursor body, int depth) {
        String delimiter = firstDelimiter(body);
        TextCursor untyped = null;
        while (delimiter != null && !body.isEmpty()) {
            TextCursor content = takePart(body, delimiter);
            Headers headers = Headers.take(content);
            TextCursor sdp = null;
            if (headers.type.startsWith("multipart/") && depth > 1) {
                sdp = search(content, depth - 1);
            } else if (headers.type.equals("application/sdp") && !headers.earlySession) {
                sdp = headers.base64 ? decode(content) : content;
            } else if (untyped == null && headers.type.isEmpty() && content.startsWith("v=")) {
                untyped = content;
            }
            if (sdp != null) {
                return sdp;
            }
        }
        return untyped;
    }

    private static TextCursor takePart(TextCursor body, String delimiter) {
        TextCursor part = body.copy();
        while (!body.isEmpty()) {
            TextCursor line = body.takeLine();
            int excess = line.length() - delimiter.length();
            if ((excess == 0 || excess == 2) && line.toString().equals(excess == 0 ? delimiter : delimiter + "--")) {
                return part.upTo(line);
            }
        }
        return part;
    }

    private static TextCursor decode(TextCursor base64) {
        try {
            return new TextCursor(Base64.getMimeDecoder().decode(base64.toBytes()));
        } catch (IllegalArgumentException e) {
            throw new SdpException(1, "the application/sdp part is not valid base64");
        }
    }

    /**
     * The headers of a part.
     *
     * @param earlySession the part describes a separate early session (RFC 3959), not this one
     */
    private record Headers(String type, boolean earlySession, boolean base64) {
        static Headers take(TextCursor part) {
            String type = "";
            boolean earlySession = false;
            boolean base64 = false;
            while (!part.isEmpty() && !part.startsWith("v=")) {
                TextCursor value = part.takeLine();
                if (value.isEmpty()) {
                    break;
                }
                TextCursor name = value.takeUntil(':');
                if (name.is("content-type") || name.is("c")) {
                    type = value.takeUntil(';').toString().toLowerCase(Locale.ROOT);
                } else if (name.is("content-disposition")) {
                    earlySession = value.startsWith("early-session");
                } else if (name.is("content-transfer-encoding")) {
                    base64 = value.is("base64");
                }
            }
            return new Headers(type, earlySession, base64);
        }
    }
}
