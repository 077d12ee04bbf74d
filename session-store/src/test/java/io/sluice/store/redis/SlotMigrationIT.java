package io.sluice.store.redis;

import static io.sluice.store.SampleSessions.NOW;
import static io.sluice.testing.Polling.awaiting;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sluice.session.ConnectedGgsn;
import io.sluice.session.ConnectionId;
import io.sluice.session.Session;
import io.sluice.session.SessionIdentity;
import io.sluice.store.SampleSessions;
import io.sluice.store.format.StoredGgsn;
import io.sluice.testing.RedisBinary;
import io.sluice.testing.RedisCluster;
import io.sluice.testing.RedisSetup;
import io.sluice.testing.SlotMigration;
import java.time.Clock;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A script runs whole or not at all while its slot is moving between two shards. */
@ParameterizedClass
@EnumSource(RedisBinary.class)
class SlotMigrationIT {
    private static RedisCluster cluster;
    private static StoreFixture store;

    @Parameter
    RedisBinary binary;

    private final Session call = SampleSessions.call("call").with(SampleSessions.bearer());
    private SlotMigration migration;

    @BeforeParameterizedClassInvocation
    static void start(RedisBinary binary) {
        cluster = RedisCluster.start(RedisSetup.of(binary).withReplicas(0));
        store = new StoreFixture(cluster, 0);
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        store.close();
        cluster.close();
    }

    @BeforeEach
    void createCall() {
        cluster.primaries().forEach(primary -> primary.command("FLUSHALL"));
        store.create(call);
    }

    @AfterEach
    void finishMigration() {
        if (migration != null) {
            migration.finish();
            migration = null;
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {":s:", ":deadlines", ":census"})
    void aReleaseChangesNothingWhileOneOfItsKeysHasMoved(String moved) {
        migration = cluster.startMigration(StoreFixture.nameOf(call)).move(moved);

        assertThatThrownBy(() -> release().join()).hasMessageContaining("still moving (TRYAGAIN)");

        finishMigration();
        assertThat(store.sessions.read(call.key()).join()).contains(call);
        assertThat(store.deadlineOf(call)).isEqualTo(call.expires());
    }

    @Test
    void aReleaseWaitsForTheMoveToEnd() {
        migration = cluster.startMigration(StoreFixture.nameOf(call)).move(":deadlines");
        long before = migration.refusals();
        CompletableFuture<?> release = release();
        awaiting().until(() -> migration.refusals() > before);

        finishMigration();

        release.join();
        assertThat(store.deadlineOf(call)).as("when the PDF is notified again").isEqualTo(NOW.plusSeconds(1));
    }

    @Test
    void deletingTheLastSessionOfAMovingSlotLeavesNoIndexEntry() {
        migration = cluster.startMigration(StoreFixture.nameOf(call));

        store.sessions.update(call.key(), session -> null).join();

        assertThat(cluster.primaries().stream()
                        .flatMap(primary -> primary.command("KEYS *").lines()))
                .singleElement()
                .asString()
                .endsWith(":census");
    }

    @Test
    void theOnlySessionOfAMovingSlotCanGetANewIdentity() {
        SessionIdentity old = call.identity();
        SessionIdentity next = new SessionIdentity(old.id(), old.token(), "another", null, NOW.plusSeconds(1));
        migration = cluster.startMigration(StoreFixture.nameOf(call));

        store.sessions.update(call.key(), session -> session.with(next)).join();

        assertThat(store.redis
                        .call(commands -> commands.zrange(Partition.of(call.key()).searchIndex, 0, -1))
                        .join())
                .containsExactlyInAnyOrderElementsOf(SessionSearchIndex.entries(next));
    }

    @Test
    void theLastConnectionOfAMovingSlotIsForgottenWhole() {
        ConnectionRegistry registry = new ConnectionRegistry(store.redis);
        StoredGgsn ggsn = new StoredGgsn(NOW, new ConnectedGgsn("lone", "192.0.2.1", NOW, "", 0, 0, 0));
        ConnectionId connection = registry.open(ggsn, NOW, NOW).join();
        // A second GGSN in the partition keeps the hash of details there once the first has been fenced.
        Partition partition = Partition.ofPep("lone");
        store.redis
                .call(commands -> commands.hset(partition.key("gateways"), LuaScript.argument("other"), ggsn.encode()))
                .join();
        migration = cluster.startMigration(new String(partition.key("links"), UTF_8));

        registry.removeBearers(connection, key -> CompletableFuture.completedFuture(key))
                .join();

        assertThat(cluster.primaries().stream()
                        .flatMap(primary -> primary.command("KEYS *").lines()))
                .noneMatch(key -> key.endsWith(":links") || key.endsWith(":epochs"));
    }

    @Test
    void theSweepReachesEveryShard() {
        List<Session> calls = IntStream.range(0, 60)
                .mapToObj(i -> store.create(SampleSessions.call("call-" + i)))
                .toList();
        Partition.ALL.forEach(partition ->
                store.redis.call(commands -> commands.del(partition.deadlines)).join());
        IndexSweeper sweeper =
                new IndexSweeper(store.redis, store.sessions, Clock.fixed(NOW, ZoneOffset.UTC), store.meters);

        awaiting().until(() -> !sweeper.step());

        assertThat(calls).map(store::deadlineOf).containsOnly(call.expires());
    }

    private CompletableFuture<?> release() {
        return store.sessions.update(call.key(), session -> session == null ? null : session.release(NOW));
    }
}
