package io.sluice.ggsn.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads a small file that the user has named. */
final class TextFile {
    private TextFile() {}

    static String read(Path file, int maxBytes) {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(maxBytes + 1);
            if (bytes.length > maxBytes) {
                throw new IllegalArgumentException(file + " is longer than " + maxBytes + " bytes");
            }
            return new String(bytes, charset(bytes));
        } catch (IOException e) {
            throw new IllegalArgumentException("cannot read " + file + (Files.exists(file) ? "" : ": no such file"), e);
        }
    }

    /** The file starts with a byte-order mark or with ASCII, so its first two bytes tell UTF-16 from UTF-8. */
    private static Charset charset(byte[] bytes) {
        int head = bytes.length < 2
                ? -1
                : Short.toUnsignedInt(ByteBuffer.wrap(bytes).getShort());
        if (head == 0xFEFF || head == 0xFFFE) {
            return StandardCharsets.UTF_16;
        }
        if ((head & 0xFF00) == 0) {
            return StandardCharsets.UTF_16BE;
        }
        return (head & 0x00FF) == 0 ? StandardCharsets.UTF_16LE : UTF_8;
    }
}
