package io.sluice.gateway.bearer;

import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The contexts on disk, as one file to which each change is appended. Nothing is synced: the file has to outlive the
 * process, and what a power failure loses the P-CSCF's next request puts back. For one thread.
 *
 * <p>The file begins with {@code SLGW}, the format version and the highest context number so far. Each record has a
 * length, a CRC-32 of the rest, a context's number, and then the context, or nothing if it has ended. The file's time of
 * modification is the gateway's last sign of life.
 */
final class BearerJournal implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(BearerJournal.class);
    private static final int MAGIC = 0x534C4757;
    private static final int VERSION = 1;
    private static final int HEADER_BYTES = 13;
    private static final int FRAME_BYTES = 8;

    /** The file is rewritten when it has grown to this many times its last rewritten size, and by at least this much. */
    private static final int GROWTH_FACTOR = 4;

    private static final int LEAST_GROWTH_BYTES = 1 << 20;

    private final Path file;
    private final FileChannel lock;
    private final ByteArrayOutputStream unwritten = new ByteArrayOutputStream();
    private @Nullable OutputStream out;
    private boolean failing;
    private long highestNumber;
    private long size;
    private long rewrittenSize;

    /** Takes the directory for this process alone. It holds tokens, so only its owner may read it. */
    BearerJournal(Path directory) throws IOException {
        Files.createDirectories(directory.toAbsolutePath().resolve("..").normalize());
        Files.createDirectories(
                directory, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        file = directory.resolve("bearers");
        lock = FileChannel.open(directory.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (lock.tryLock() == null) {
            lock.close();
            throw new IOException("another gateway is using it");
        }
    }

    /** The stored contexts, oldest first. There are none if the gateway was last alive before {@code notBefore}. */
    List<StoredBearer> read(Instant notBefore) throws IOException {
        if (!Files.exists(file) || Files.size(file) == 0) {
            return List.of();
        }
        ByteBuffer in = ByteBuffer.wrap(Files.readAllBytes(file));
        if (in.remaining() < HEADER_BYTES || in.getInt() != MAGIC) {
            throw new IOException(file.getFileName() + " is not a gateway's journal");
        }
        if (in.get() != VERSION) {
            throw new IOException("a later release of Sluice wrote it");
        }
        highestNumber = in.getLong();
        Map<Long, StoredBearer> bearers = new TreeMap<>();
        for (byte[] entry = nextRecord(in); entry != null; entry = nextRecord(in)) {
            DataInputStream fields = new DataInputStream(new ByteArrayInputStream(entry));
            long number = fields.readLong();
            highestNumber = Math.max(highestNumber, number);
            if (fields.available() == 0) {
                bearers.remove(number);
            } else {
                bearers.put(number, JournalFormat.read(number, fields));
            }
        }
        if (!bearers.isEmpty() && Files.getLastModifiedTime(file).toInstant().isBefore(notBefore)) {
            LOG.warn(
                    "The gateway was away for longer than the hold time, so its {} stored contexts have ended.",
                    bearers.size());
            return List.of();
        }
        return List.copyOf(bearers.values());
    }

    long highestNumber() {
        return highestNumber;
    }

    /** Records a context's next state, or with null its end. {@link #flush} writes it. */
    void append(long number, @Nullable StoredBearer bearer) {
        highestNumber = Math.max(highestNumber, number);
        unwritten.writeBytes(frame(number, bearer));
    }

    void flush() {
        try {
            if (out != null) {
                unwritten.writeTo(out);
                size += unwritten.size();
            }
        } catch (IOException e) {
            fail(e);
        }
        unwritten.reset();
    }

    /** Records a sign of life, and rewrites the file if it has grown long or could not be written. */
    void maintain(Instant now, Supplier<Stream<StoredBearer>> all) {
        try {
            if (out == null || size > Math.max(GROWTH_FACTOR * rewrittenSize, rewrittenSize + LEAST_GROWTH_BYTES)) {
                rewrite(all.get());
            }
            Files.setLastModifiedTime(file, FileTime.from(now));
        } catch (IOException e) {
            fail(e);
        }
    }

    /** Replaces the file, in one step, by one that holds only these contexts. */
    void rewrite(Stream<StoredBearer> bearers) throws IOException {
        Path next = file.resolveSibling("bearers.new");
        try (DataOutputStream fresh =
                new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(next), 1 << 16))) {
            fresh.writeInt(MAGIC);
            fresh.writeByte(VERSION);
            fresh.writeLong(highestNumber);
            for (Iterator<StoredBearer> each = bearers.iterator(); each.hasNext(); ) {
                StoredBearer bearer = each.next();
                fresh.write(frame(bearer.context().number(), bearer));
            }
        }
        Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
        closeFile();
        out = Files.newOutputStream(file, StandardOpenOption.APPEND);
        size = Files.size(file);
        rewrittenSize = size;
        failing = false;
    }

    boolean isWorking() {
        return out != null;
    }

    @Override
    public void close() throws IOException {
        closeFile();
        lock.close();
    }

    /** A full disk must not keep a gate from closing. The file goes, because a restart would reopen gates from it. */
    private void fail(IOException cause) {
        if (!failing) {
            LOG.error("Cannot write {}, so a restart would lose the calls: {}", file, cause.toString());
        }
        failing = true;
        try {
            closeFile();
            Files.deleteIfExists(file);
        } catch (IOException e) {
            LOG.debug("Cannot remove the journal either", e);
        }
    }

    private void closeFile() throws IOException {
        OutputStream open = out;
        out = null;
        if (open != null) {
            open.close();
        }
    }

    /** The next record's content, or null at the end of the file or at a record that was not written whole. */
    private static byte @Nullable [] nextRecord(ByteBuffer in) {
        if (in.remaining() < FRAME_BYTES) {
            return null;
        }
        int length = in.getInt();
        int checksum = in.getInt();
        if (length < Long.BYTES || length > in.remaining()) {
            return null;
        }
        byte[] content = new byte[length];
        in.get(content);
        return checksum(content) == checksum ? content : null;
    }

    private static byte[] frame(long number, @Nullable StoredBearer bearer) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(256);
        try (DataOutputStream fields = new DataOutputStream(bytes)) {
            fields.writeLong(number);
            if (bearer != null) {
                JournalFormat.write(bearer, fields);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        byte[] content = bytes.toByteArray();
        return ByteBuffer.allocate(FRAME_BYTES + content.length)
                .putInt(content.length)
                .putInt(checksum(content))
                .put(content)
                .array();
    }

    private static int checksum(byte[] content) {
        CRC32 checksum = new CRC32();
        checksum.update(content);
        return (int) checksum.getValue();
    }
}
