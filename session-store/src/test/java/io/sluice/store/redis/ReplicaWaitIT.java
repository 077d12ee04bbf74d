package io.sluice.store.redis;

import static io.sluice.testing.Polling.awaiting;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sluice.session.Session;
import io.sluice.store.SampleSessions;
import io.sluice.testing.ProcessSignal;
import io.sluice.testing.RedisBinary;
import io.sluice.testing.RedisProcess;
import io.sluice.testing.RedisSetup;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** A store that waits for one replica. */
@ParameterizedClass
@EnumSource(RedisBinary.class)
class ReplicaWaitIT {
    private static RedisProcess primary;
    private static RedisProcess replica;
    private static StoreFixture store;

    @Parameter
    RedisBinary binary;

    @BeforeParameterizedClassInvocation
    static void start(RedisBinary binary) {
        primary = RedisProcess.start(RedisSetup.of(binary));
        replica = RedisProcess.start(RedisSetup.of(binary), "replicaof " + primary.hostAndPort());
        store = new StoreFixture(primary, 1);
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        store.close();
        replica.close();
        primary.close();
    }

    @BeforeEach
    void awaitReplica() {
        awaiting().ignoreExceptions().until(() -> create("first").join() != null);
    }

    @Test
    void oneWaitCoversAllTheWritesBeforeIt() {
        long waitsBefore = primary.statistic("cmdstat_wait");
        primary.command("CLIENT PAUSE 60000 WRITE");
        List<CompletableFuture<Session>> writes =
                IntStream.range(0, 200).mapToObj(i -> create("batch-" + i)).toList();
        primary.command("CLIENT UNPAUSE");

        List<Session> written = Futures.all(writes).join();

        assertThat(replica.command(
                        "EXISTS " + written.stream().map(StoreFixture::nameOf).collect(Collectors.joining(" "))))
                .isEqualTo("200");
        assertThat(primary.statistic("cmdstat_wait") - waitsBefore).isBetween(1L, 10L);
    }

    @Test
    void readsDoNotQueueBehindTheWaitsForAReplicaThatHangs() {
        Session known = create("known").join();
        ProcessSignal.STOP.send(replica.pid());
        try {
            List<CompletableFuture<Session>> writes =
                    IntStream.range(0, 50).mapToObj(i -> create("lost-" + i)).toList();
            awaiting().until(() -> primary.statistic("blocked_clients") == 1);

            assertThat(store.sessions.read(known.key()).join()).contains(known);

            assertThat(writes).as("writes that still wait").anyMatch(write -> !write.isDone());
            assertThat(writes)
                    .allSatisfy(
                            write -> assertThatThrownBy(write::join).hasMessageContaining("too few Redis replicas"));
            assertThat(store.errors("unacknowledged")).isGreaterThanOrEqualTo(50);
        } finally {
            ProcessSignal.CONT.send(replica.pid());
        }
    }

    @Test
    void aWaitThatIsSentAgainOnANewConnectionVouchesForNothing() {
        ProcessSignal.STOP.send(replica.pid());
        CompletableFuture<Session> write;
        try {
            write = create("cut-off");
            awaiting().until(() -> primary.statistic("blocked_clients") == 1);
            primary.command("CLIENT KILL TYPE normal");
        } finally {
            ProcessSignal.CONT.send(replica.pid());
        }

        assertThatThrownBy(write::join).hasMessageContaining("too few Redis replicas");
    }

    private static CompletableFuture<Session> create(String id) {
        Session call = SampleSessions.call(id);
        return store.sessions.update(call.key(), any -> call).thenApply(Optional::orElseThrow);
    }
}
