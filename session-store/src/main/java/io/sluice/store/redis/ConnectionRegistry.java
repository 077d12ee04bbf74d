package io.sluice.store.redis;

import static io.sluice.store.redis.LuaScript.argument;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.sluice.session.ConnectedGgsn;
import io.sluice.session.ConnectionId;
import io.sluice.session.SessionKey;
import io.sluice.store.format.StoredGgsn;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The GGSNs' connections. Each has an <em>end</em>: the time at which its bearers count as deleted. The PDF that holds
 * a connection keeps moving its end forward, so the end is reached if that PDF dies.
 */
public final class ConnectionRegistry {
    /**
     * If the replica that removes a connection's bearers has not finished after this long, another starts too. That
     * does no harm.
     */
    private static final Duration REMOVAL_LEASE = Duration.ofSeconds(5);

    private final StoreConnection redis;
    private volatile Consumer<Partition> endWritten = partition -> {};

    /** What a renewal found. */
    public enum RenewalResult {
        CURRENT,
        /** Redis had lost the connection, and perhaps its bearers. It is now registered again. */
        FORGOTTEN,
        /** The GGSN has a newer connection, or this one's end has come. */
        REPLACED
    }

    public ConnectionRegistry(StoreConnection redis) {
        this.redis = redis;
    }

    /** Tells the listener of each partition in which this process has written a connection's end. */
    public void onEndWritten(Consumer<Partition> listener) {
        endWritten = listener;
    }

    /** Registers the newest connection of a GGSN, tells the older ones that they are replaced, and sets their end. */
    public CompletableFuture<ConnectionId> open(StoredGgsn gateway, Instant end, Instant olderEnd) {
        String pep = gateway.ggsn().pep();
        // Seeded from the clock, so that epochs rise even if Redis has lost the last one.
        ConnectionId earliest = new ConnectionId(pep, gateway.ggsn().connected().toEpochMilli());
        return run("open", earliest, end, gateway.encode(), argument(olderEnd), Partition.channel(""))
                .thenApply(epoch -> new ConnectionId(pep, epoch));
    }

    public CompletableFuture<RenewalResult> renew(ConnectionId connection, StoredGgsn gateway, Instant end) {
        return run("renew", connection, end, gateway.encode())
                .thenApply(added -> added < 0
                        ? RenewalResult.REPLACED
                        : added > 0 ? RenewalResult.FORGOTTEN : RenewalResult.CURRENT);
    }

    public CompletableFuture<?> close(ConnectionId connection, Instant end) {
        return run("close", connection, end);
    }

    /** Ends the GGSN's older connections now: what it has not repeated on this one is gone. */
    public CompletableFuture<?> endOlder(ConnectionId connection, Instant now) {
        return run("end-older", connection, now);
    }

    public CompletableFuture<IndexClaim<ConnectionId>> claimEnded(Partition partition, Instant now, int limit) {
        return IndexClaim.of(
                redis,
                partition.key("links"),
                now,
                REMOVAL_LEASE,
                limit,
                name -> Partition.parseConnectionId(new String(name, UTF_8)));
    }

    /** Passes each session in which an ended connection has bearers to {@code removal}, then forgets the connection. */
    public CompletableFuture<?> removeBearers(
            ConnectionId connection, Function<SessionKey, CompletableFuture<?>> removal) {
        return run("fence", connection, Instant.EPOCH)
                .thenCompose(fenced ->
                        Futures.ofEachPartition(partition -> forEachSession(partition.sessionsOf(connection), removal)))
                .thenCompose(drained -> run("forget", connection, Instant.EPOCH));
    }

    /** Passes {@code visit} each session in which an older connection of the same GGSN has bearers. */
    public CompletableFuture<?> forEachSessionOfOlder(
            ConnectionId newest, Function<SessionKey, CompletableFuture<?>> visit) {
        byte[] connections = Partition.ofPep(newest.pep()).key("links");
        return redis.call(commands -> commands.zrange(connections, 0, -1)).thenCompose(names -> {
            CompletableFuture<?> done = completedFuture(null);
            for (byte[] name : names) {
                ConnectionId other = Partition.parseConnectionId(new String(name, UTF_8));
                if (other.pep().equals(newest.pep()) && other.epoch() < newest.epoch()) {
                    for (Partition partition : Partition.ALL) { // One at a time, to leave Redis room for calls.
                        done = done.thenCompose(
                                        last -> redis.call(commands -> commands.smembers(partition.sessionsOf(other))))
                                .thenCompose(members -> visitAll(members, visit));
                    }
                }
            }
            return done;
        });
    }

    /** Whether this is its GGSN's newest connection, and still open. */
    public CompletableFuture<Boolean> isConnected(ConnectionId connection, Instant now) {
        Partition partition = Partition.ofPep(connection.pep());
        byte[] pep = argument(connection.pep());
        return redis.call(commands -> commands.hget(partition.key("epochs"), pep))
                .thenCombine(
                        redis.call(commands -> commands.hget(partition.key("gateways"), pep)),
                        (epoch, details) -> Arrays.equals(epoch, argument(connection.epoch()))
                                && details != null
                                && StoredGgsn.decode(details).connectedUntil().isAfter(now));
    }

    /** The GGSN that has this PEPID now. */
    public CompletableFuture<Optional<ConnectedGgsn>> holderOf(String pep) {
        return redis.call(commands -> commands.hget(Partition.ofPep(pep).key("gateways"), argument(pep)))
                .thenApply(details -> Optional.ofNullable(details)
                        .map(value -> StoredGgsn.decode(value).ggsn()));
    }

    /** The connected GGSNs, by PEPID. */
    public CompletableFuture<List<ConnectedGgsn>> connectedGgsns(Instant now) {
        return Futures.ofEachPartition(partition -> redis.call(commands -> commands.hvals(partition.key("gateways"))))
                .thenApply(values -> values.stream()
                        .flatMap(List::stream)
                        .map(StoredGgsn::decode)
                        .filter(stored -> stored.connectedUntil().isAfter(now))
                        .map(StoredGgsn::ggsn)
                        .sorted(Comparator.comparing(ConnectedGgsn::pep))
                        .toList());
    }

    private CompletableFuture<Boolean> forEachSession(
            byte[] sessions, Function<SessionKey, CompletableFuture<?>> removal) {
        int batch = 8;
        return redis.call(commands -> commands.srandmember(sessions, batch)).thenCompose(members -> {
            if (members.isEmpty()) {
                return completedFuture(true);
            }
            return visitAll(members, removal)
                    .thenCompose(
                            done -> redis.call(commands -> commands.srem(sessions, members.toArray(byte[][]::new))))
                    .thenCompose(done -> forEachSession(sessions, removal));
        });
    }

    private static CompletableFuture<Void> visitAll(
            Collection<byte[]> members, Function<SessionKey, CompletableFuture<?>> visit) {
        return CompletableFuture.allOf(members.stream()
                .map(member -> visit.apply(SessionKey.read(ByteBuffer.wrap(member))))
                .toArray(CompletableFuture[]::new));
    }

    private CompletableFuture<Long> run(String operation, ConnectionId connection, Instant time, byte[]... more) {
        Partition partition = Partition.ofPep(connection.pep());
        byte[][] keys = {partition.key("epochs"), partition.key("links"), partition.key("gateways")};
        byte[][] arguments = Stream.concat(
                        Stream.of(
                                argument(operation),
                                argument(connection.pep()),
                                argument(connection.epoch()),
                                argument(time)),
                        Stream.of(more))
                .toArray(byte[][]::new);
        return redis.run(LuaScript.CONNECTIONS, keys, arguments)
                .whenComplete((reply, failure) -> endWritten.accept(partition));
    }
}
