package io.sluice.store.redis;

import static io.sluice.store.redis.Script.word;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.sluice.session.Gateway;
import io.sluice.session.Link;
import io.sluice.session.SessionKey;
import io.sluice.store.format.StoredGateway;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The GGSNs' connections. Each has an end: the time at which its bearers count as deleted. The PDF that holds a
 * connection keeps putting its end off, so the end comes by itself if that PDF dies.
 */
public final class Links {
    /** How long a sweep waits if the replica that took it dies. A longer sweep is joined by a second, harmlessly. */
    private static final Duration SWEEP_LEASE = Duration.ofSeconds(5);

    private final Redis redis;

    /** What a renewal found. */
    public enum Standing {
        CURRENT,
        /** Redis had lost the link, and perhaps its bearers; it is registered again. */
        FORGOTTEN,
        /** The GGSN has a newer connection, or this one's end has come. */
        REPLACED
    }

    public Links(Redis redis) {
        this.redis = redis;
    }

    /** Registers the newest connection of a GGSN, tells the older ones that they are replaced, and sets their end. */
    public CompletableFuture<Link> open(StoredGateway gateway, Instant end, Instant olderEnd) {
        String pep = gateway.gateway().pep();
        // Seeded from the clock, so that epochs rise even if Redis has lost the last one.
        Link earliest = new Link(pep, gateway.gateway().connected().toEpochMilli());
        return run("open", earliest, end, gateway.encode(), word(olderEnd), Partition.channel(""))
                .thenApply(epoch -> new Link(pep, epoch));
    }

    public CompletableFuture<Standing> renew(Link link, StoredGateway gateway, Instant end) {
        return run("renew", link, end, gateway.encode())
                .thenApply(added -> added < 0 ? Standing.REPLACED : added > 0 ? Standing.FORGOTTEN : Standing.CURRENT);
    }

    public CompletableFuture<?> close(Link link, Instant end) {
        return run("close", link, end);
    }

    /** Ends the GGSN's older connections now: what it has not repeated on this one is gone. */
    public CompletableFuture<?> endOlder(Link link, Instant now) {
        return run("end-older", link, now);
    }

    public CompletableFuture<List<Due<Link>>> claimEnded(Partition partition, Instant now, int limit) {
        return Due.claim(
                redis,
                partition.key("links"),
                now,
                SWEEP_LEASE,
                limit,
                name -> Partition.link(new String(name, UTF_8)));
    }

    /** Passes each session in which an ended link has bearers to {@code sweep}, then forgets the link. */
    public CompletableFuture<?> sweep(Link link, Function<SessionKey, CompletableFuture<?>> sweep) {
        return run("fence", link, Instant.EPOCH)
                .thenCompose(fenced -> Futures.ofEachPartition(partition -> drain(partition.held(link), sweep)))
                .thenCompose(drained -> run("forget", link, Instant.EPOCH));
    }

    /** The connected GGSNs, by PEPID. */
    public CompletableFuture<List<Gateway>> gateways(Instant now) {
        return Futures.ofEachPartition(partition -> redis.call(commands -> commands.hvals(partition.key("gateways"))))
                .thenApply(values -> values.stream()
                        .flatMap(List::stream)
                        .map(StoredGateway::decode)
                        .filter(stored -> stored.until().isAfter(now))
                        .map(StoredGateway::gateway)
                        .sorted(Comparator.comparing(Gateway::pep))
                        .toList());
    }

    private CompletableFuture<Boolean> drain(byte[] held, Function<SessionKey, CompletableFuture<?>> sweep) {
        int batch = 8;
        return redis.call(commands -> commands.srandmember(held, batch)).thenCompose(members -> {
            if (members.isEmpty()) {
                return completedFuture(true);
            }
            CompletableFuture<?>[] swept = members.stream()
                    .map(member -> sweep.apply(SessionKey.read(ByteBuffer.wrap(member))))
                    .toArray(CompletableFuture[]::new);
            return CompletableFuture.allOf(swept)
                    .thenCompose(done -> redis.call(commands -> commands.srem(held, members.toArray(byte[][]::new))))
                    .thenCompose(done -> drain(held, sweep));
        });
    }

    private CompletableFuture<Long> run(String operation, Link link, Instant time, byte[]... more) {
        Partition partition = Partition.ofPep(link.pep());
        byte[][] keys = {partition.key("epochs"), partition.key("links"), partition.key("gateways")};
        byte[][] arguments = Stream.concat(
                        Stream.of(word(operation), word(link.pep()), word(link.epoch()), word(time)), Stream.of(more))
                .toArray(byte[][]::new);
        return redis.run(Script.LINKS, keys, arguments);
    }
}
