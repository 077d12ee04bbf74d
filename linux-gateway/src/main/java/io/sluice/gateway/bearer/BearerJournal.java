package io.sluice.gateway.bearer;

import static java.util.Objects.requireNonNull;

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
import java.nio.file.FileSystemException;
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
 * process, and what a power failure loses the adapter asks for again. For one thread.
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

    /** A longer length is taken for damage. The search for the next sound record also ends after this many bytes. */
    private static final int LONGEST_RECORD = 2 << 20;

    /** No gateway gives out this many numbers, so a higher one in the header is damage. */
    private static final long HIGHEST_CREDIBLE_NUMBER = 1L << 48;

    /** The file is rewritten when it has grown to this many times its last rewritten size, and by at least this much. */
    private static final int GROWTH_FACTOR = 4;

    private static final int LEAST_GROWTH_BYTES = 1 << 20;

    private final Path file;
    private final String content;
    private @Nullable FileChannel lock;
    private final ByteArrayOutputStream unwritten = new ByteArrayOutputStream();
    private @Nullable OutputStream out;
    private boolean failing;
    private long highestNumber;
    private long size;
    private long rewrittenSize;

    /** Takes the directory for this process alone. It holds tokens, so only its owner may read it. */
    BearerJournal(Path directory) throws IOException {
        this(directory, "the calls");
    }

    /** {@code content} says in the log what is lost if the file is. */
    BearerJournal(Path directory, String content) throws IOException {
        this.content = content;
        file = directory.resolve("bearers");
        try {
            takeDirectory();
        } catch (FileSystemException e) {
            // Java has a class for a wrong path or a lack of rights, which stop the start, and none for a full disk.
            if (e.getClass() != FileSystemException.class
                    || !String.valueOf(e.getReason()).matches("(?i).*(space|quota).*")) {
                throw e;
            }
        }
    }

    private void takeDirectory() throws IOException {
        Path directory = requireNonNull(file.getParent());
        Files.createDirectories(directory.toAbsolutePath().resolve("..").normalize());
        Files.createDirectories(
                directory, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        FileChannel opened =
                FileChannel.open(directory.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (opened.tryLock() == null) {
            opened.close();
            throw new IOException("another gateway is using it");
        }
        lock = opened;
    }

    /**
     * The stored contexts, oldest first. There are none if the gateway was last alive before {@code notBefore}, or if the file
     * cannot be read: a gateway that does not start would leave every call mute.
     */
    List<StoredBearer> read(Instant notBefore) {
        try {
            return Files.exists(file) && Files.size(file) > 0 ? readFile(notBefore) : List.of();
        } catch (IOException e) {
            LOG.error("Cannot read {}, so the gateway starts without {}: {}", file, content, e.getMessage());
            try {
                Files.move(file, file.resolveSibling("bearers.unreadable"), StandardCopyOption.REPLACE_EXISTING);
            } catch (IOException stays) {
                LOG.debug("Cannot move the journal aside", stays);
            }
            return List.of();
        }
    }

    private List<StoredBearer> readFile(Instant notBefore) throws IOException {
        ByteBuffer in = ByteBuffer.wrap(Files.readAllBytes(file));
        if (in.remaining() < HEADER_BYTES || in.getInt() != MAGIC) {
            throw new IOException("it is not a gateway's journal");
        }
        if (in.get() != VERSION) {
            throw new IOException("a later release of Sluice wrote it");
        }
        long stated = in.getLong();
        highestNumber = stated >= 0 && stated < HIGHEST_CREDIBLE_NUMBER ? stated : 0;
        Map<Long, StoredBearer> bearers = new TreeMap<>();
        for (byte[] entry = nextSoundRecord(in); entry != null; entry = nextSoundRecord(in)) {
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

    /** As {@link #rewrite}, but a failure only leaves the journal not {@linkplain #isWorking working}. */
    void replace(Stream<StoredBearer> bearers) {
        try {
            rewrite(bearers);
        } catch (IOException e) {
            fail(e);
        }
    }

    /** Replaces the file, in one step, by one that holds only these contexts. */
    void rewrite(Stream<StoredBearer> bearers) throws IOException {
        if (lock == null) {
            takeDirectory();
        }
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
        if (lock != null) {
            lock.close();
        }
    }

    /** A full disk must not keep a gate from closing. The file goes, because a restart would reopen gates from it. */
    private void fail(IOException cause) {
        if (!failing) {
            LOG.error("Cannot write {}, so a restart would lose {}: {}", file, content, cause.toString());
        }
        failing = true;
        try {
            closeFile();
            Files.deleteIfExists(file);
            Files.deleteIfExists(file.resolveSibling("bearers.new"));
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

    /** Passes over what is damaged or cut short, byte by byte, to the next record whose checksum is right. Null at the end. */
    private byte @Nullable [] nextSoundRecord(ByteBuffer in) {
        int start = in.position();
        int at = start;
        while (at < in.limit() && at - start < LONGEST_RECORD && !isRecordAt(in, at)) {
            at++;
        }
        if (at > start) {
            LOG.warn(
                    "{} is damaged at byte {}. {} bytes are passed over, and the change that they held is lost.",
                    file,
                    start,
                    at - start);
        }
        if (!isRecordAt(in, at)) {
            return null;
        }
        byte[] content = new byte[in.getInt(at)];
        in.position(at + FRAME_BYTES).get(content);
        return content;
    }

    private static boolean isRecordAt(ByteBuffer in, int at) {
        int room = in.limit() - at - FRAME_BYTES;
        int length = room < 0 ? 0 : in.getInt(at);
        return length >= Long.BYTES
                && length <= Math.min(room, LONGEST_RECORD)
                && checksum(in.slice(at + FRAME_BYTES, length)) == in.getInt(at + Integer.BYTES);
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
                .putInt(checksum(ByteBuffer.wrap(content)))
                .put(content)
                .array();
    }

    private static int checksum(ByteBuffer content) {
        CRC32 checksum = new CRC32();
        checksum.update(content);
        return (int) checksum.getValue();
    }
}
