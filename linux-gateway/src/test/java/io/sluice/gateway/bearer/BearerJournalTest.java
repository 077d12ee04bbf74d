package io.sluice.gateway.bearer;

import static io.sluice.gateway.bearer.Policies.address;
import static io.sluice.gateway.bearer.Policies.call;
import static io.sluice.gateway.bearer.Policies.snapshot;
import static io.sluice.gateway.lab.LabNetwork.CORE;
import static io.sluice.gateway.lab.LabNetwork.CORE6;
import static io.sluice.gateway.lab.LabNetwork.UE;
import static io.sluice.gateway.lab.LabNetwork.UE6;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.testing.Checkout;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BearerJournalTest {
    private static final StoredBearer FIRST =
            new StoredBearer("call-1", address(UE), snapshot(1, call(UE, CORE, true)));
    private static final StoredBearer SECOND =
            new StoredBearer("call-2", address(UE6), snapshot(2, call(UE6, CORE6, false)));

    @TempDir
    Path directory;

    @Test
    void theLastStateOfEachLiveContextIsRead() throws IOException {
        StoredBearer held = new StoredBearer("call-1", address(UE), snapshot(1, call(UE, CORE, false)));
        try (BearerJournal journal = new BearerJournal(directory)) {
            journal.rewrite(Stream.of(FIRST));
            journal.append(2, SECOND);
            journal.append(1, held);
            journal.append(3, new StoredBearer("call-3", address(UE), snapshot(3, call(UE, CORE, true))));
            journal.append(3, null);
            journal.flush();
        }

        try (BearerJournal journal = new BearerJournal(directory)) {
            assertThat(journal.read(Instant.EPOCH)).containsExactly(held, SECOND);
            assertThat(journal.highestNumber()).isEqualTo(3);
        }
    }

    /** Spelled from the descriptions in BearerJournal and JournalFormat. Every later release must read it. */
    @Test
    void aFileOfVersion1Opens() throws IOException {
        byte[] context = HexFormat.of()
                .parseHex(String.join(
                        "",
                        "0000000000000001",
                        "000663616c6c2d31",
                        "00040a2d0002", // Number, session, UE
                        "0001",
                        "00020102",
                        "00000001",
                        "00010001",
                        "02", // One binding; two directions
                        "0101",
                        "0000000000989680",
                        "00000001",
                        "0111",
                        "000400000000000000ffff",
                        "0004c63364092017701770",
                        "0201",
                        "0000000000989680",
                        "00000001",
                        "0111",
                        "000400000000000000ffff",
                        "00040a2d0002200fa00fa0"));
        java.util.zip.CRC32 checksum = new java.util.zip.CRC32();
        checksum.update(context);
        Files.write(
                directory.resolve("bearers"),
                ByteBuffer.allocate(21 + context.length)
                        .put("SLGW".getBytes(US_ASCII))
                        .put((byte) 1)
                        .putLong(1)
                        .putInt(context.length)
                        .putInt((int) checksum.getValue())
                        .put(context)
                        .array());

        assertThat(read(Instant.EPOCH)).containsExactly(FIRST);
    }

    /** The code of 0.2.0 wrote the file: context 1 closed, context 2, context 1 open, context 3 and its end. */
    @Test
    void aFileOfRelease020Opens() throws IOException {
        Files.write(directory.resolve("bearers"), Checkout.hexResource("journal-0.2.0.hex"));

        assertThat(read(Instant.EPOCH)).containsExactly(FIRST, SECOND);
    }

    @Test
    void aRecordThatWasCutShortIsLeftOut() throws IOException {
        write(FIRST, SECOND);
        byte[] whole = Files.readAllBytes(directory.resolve("bearers"));
        Files.write(directory.resolve("bearers"), Arrays.copyOf(whole, whole.length - 5));

        assertThat(read(Instant.EPOCH)).containsExactly(FIRST);
    }

    @Test
    void contextsEndIfTheGatewayWasAwayForLongerThanTheHoldTime() throws IOException {
        write(FIRST);

        assertThat(read(Instant.now().plusSeconds(60))).isEmpty();
    }

    @Test
    void aFileOfAnotherKindIsMovedAsideAndTheGatewayStartsWithoutIt() throws IOException {
        Files.writeString(directory.resolve("bearers"), "This is somebody else's file.");

        assertThat(read(Instant.EPOCH)).isEmpty();
        assertThat(directory.resolve("bearers.unreadable")).hasContent("This is somebody else's file.");
    }

    @Test
    void anyBadBitInARecordCostsOnlyThatRecord() throws IOException {
        write(FIRST);
        int endOfFirst = (int) Files.size(directory.resolve("bearers"));
        write(FIRST, SECOND);
        byte[] whole = Files.readAllBytes(directory.resolve("bearers"));
        for (int at = 13; at < endOfFirst; at++) {
            byte[] damaged = whole.clone();
            damaged[at] ^= (byte) (1 << at % 8);
            Files.write(directory.resolve("bearers"), damaged);

            assertThat(read(Instant.EPOCH)).as("byte %d", at).containsExactly(SECOND);
        }
    }

    @Test
    void aFileThatHasGrownIsRewritten() throws IOException {
        try (BearerJournal journal = new BearerJournal(directory)) {
            journal.rewrite(Stream.of(FIRST));
            long size = Files.size(directory.resolve("bearers"));
            IntStream.range(0, 10_000).forEach(i -> journal.append(1, FIRST));
            journal.flush();

            journal.maintain(Instant.now(), () -> Stream.of(FIRST));

            assertThat(directory.resolve("bearers")).hasSize(size);
        }
    }

    private void write(StoredBearer... bearers) throws IOException {
        try (BearerJournal journal = new BearerJournal(directory)) {
            journal.rewrite(Stream.of(bearers));
        }
    }

    private List<StoredBearer> read(Instant notBefore) throws IOException {
        try (BearerJournal journal = new BearerJournal(directory)) {
            return journal.read(notBefore);
        }
    }
}
