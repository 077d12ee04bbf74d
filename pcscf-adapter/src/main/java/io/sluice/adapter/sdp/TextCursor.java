package io.sluice.adapter.sdp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;

/** A stretch of a body that is consumed from the left. Words are compared without regard to case. */
final class TextCursor {
    private static final int MAX_DIGITS = 18;
    private static final int MAX_QUOTED = 60;

    private final byte[] bytes;
    private int start;
    private int end;

    TextCursor(byte[] bytes) {
        this(bytes, 0, bytes.length);
    }

    private TextCursor(byte[] bytes, int start, int end) {
        this.bytes = bytes;
        this.start = start;
        this.end = end;
    }

    TextCursor copy() {
        return new TextCursor(bytes, start, end);
    }

    /** What lies between the start of this span and the start of a later one. */
    TextCursor upTo(TextCursor later) {
        return new TextCursor(bytes, start, Math.max(start, later.start));
    }

    boolean isEmpty() {
        return start == end;
    }

    int length() {
        return end - start;
    }

    byte at(int index) {
        return bytes[start + index];
    }

    /** Takes one line, trimmed, whether it ends in LF, CRLF, CR, or the CR CR LF of a double conversion. */
    TextCursor takeLine() {
        int stop = start;
        while (stop < end && bytes[stop] != '\n' && bytes[stop] != '\r') {
            stop++;
        }
        TextCursor line = new TextCursor(bytes, start, stop).trim();
        if (stop + 2 < end && bytes[stop] == '\r' && bytes[stop + 1] == '\r' && bytes[stop + 2] == '\n') {
            stop++;
        }
        if (stop + 1 < end && bytes[stop] == '\r' && bytes[stop + 1] == '\n') {
            stop++;
        }
        start = Math.min(stop + 1, end);
        return line;
    }

    /** Takes the next word, which is empty at the end. */
    TextCursor takeWord() {
        trim();
        int first = start;
        while (start < end && !isBlank(bytes[start])) {
            start++;
        }
        TextCursor word = new TextCursor(bytes, first, start);
        trim();
        return word;
    }

    /** Takes what precedes the separator, trimmed, and drops the separator. Takes all if there is none. */
    TextCursor takeUntil(char separator) {
        int stop = start;
        while (stop < end && bytes[stop] != separator) {
            stop++;
        }
        TextCursor head = new TextCursor(bytes, start, stop).trim();
        start = Math.min(stop + 1, end);
        trim();
        return head;
    }

    boolean is(String lowerCase) {
        return length() == lowerCase.length() && matchesAt(start, lowerCase);
    }

    boolean startsWith(String lowerCase) {
        return matchesAt(start, lowerCase);
    }

    boolean contains(String lowerCase) {
        for (int i = start; i < end; i++) {
            if (matchesAt(i, lowerCase)) {
                return true;
            }
        }
        return false;
    }

    /** The decimal number that this is, or -1. */
    long number() {
        if (isEmpty() || length() > MAX_DIGITS) {
            return -1;
        }
        long value = 0;
        for (int i = start; i < end; i++) {
            if (bytes[i] < '0' || bytes[i] > '9') {
                return -1;
            }
            value = value * 10 + bytes[i] - '0';
        }
        return value;
    }

    /** Short, printable and in quotes, for an error message. */
    String quoted() {
        StringBuilder text = new StringBuilder("'");
        for (int i = 0; i < Math.min(length(), MAX_QUOTED); i++) {
            text.append(at(i) >= ' ' && at(i) <= '~' ? (char) at(i) : '?');
        }
        return text.append(length() > MAX_QUOTED ? "...'" : "'").toString();
    }

    byte[] toBytes() {
        return Arrays.copyOfRange(bytes, start, end);
    }

    @Override
    public String toString() {
        return new String(bytes, start, length(), ISO_8859_1);
    }

    private boolean matchesAt(int position, String lowerCase) {
        if (end - position < lowerCase.length()) {
            return false;
        }
        for (int i = 0; i < lowerCase.length(); i++) {
            int b = bytes[position + i];
            if ((b >= 'A' && b <= 'Z' ? b + ('a' - 'A') : b) != lowerCase.charAt(i)) {
                return false;
            }
        }
        return true;
    }

    private TextCursor trim() {
        while (start < end && isBlank(bytes[start])) {
            start++;
        }
        while (start < end && isBlank(bytes[end - 1])) {
            end--;
        }
        return this;
    }

    /** Spaces, control characters, and all beyond ASCII: byte-order marks and no-break spaces in any encoding. */
    private static boolean isBlank(byte b) {
        return b <= ' ';
    }
}
