package io.sluice.store.redis;

import static io.sluice.testing.Polling.awaiting;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.sluice.session.Session;
import io.sluice.store.SampleSessions;
import io.sluice.testing.RedisProcess;
import io.sluice.testing.TestClock;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The sweep restores what a torn commit left out. */
class IndexSweeperTest {
    private static RedisProcess server;
    private static StoreFixture store;

    private final TestClock clock = new TestClock();
    private final MeterRegistry meters = new SimpleMeterRegistry();
    private final IndexSweeper sweeper = new IndexSweeper(store.redis, store.sessions, clock, meters);
    private final Session call = SampleSessions.withEveryField();

    @BeforeAll
    static void start() {
        server = RedisProcess.start();
        store = new StoreFixture(server, 0);
    }

    @AfterAll
    static void stop() {
        store.close();
        server.close();
    }

    @BeforeEach
    void createCall() {
        server.command("FLUSHALL");
        clock.advance(Duration.ofMinutes(-1)); // Nothing is due yet.
        store.create(call);
    }

    @ParameterizedTest
    @ValueSource(strings = {"deadlines", "outbox", "directory", "held:7:ggsn1"})
    void aMissingIndexIsRestoredExactly(String index) {
        String whole = digest();
        assertThat(server.command("DEL sluice:{53}:" + index)).isEqualTo("1");

        sweep();

        assertThat(digest()).isEqualTo(whole);
        assertThat(repairs()).isOne();
    }

    @Test
    void aDeadlineThatIsTooLateIsBroughtForward() {
        Instant due = store.deadlineOf(call);
        store.redis
                .call(commands -> commands.zadd(
                        Partition.of(call.key()).deadlines,
                        (double) due.plus(Duration.ofHours(12)).toEpochMilli(),
                        call.key().toByteArray()))
                .join();

        sweep();

        assertThat(store.deadlineOf(call)).isEqualTo(due);
    }

    @Test
    void aSoundSessionThatAPdfHasClaimedIsLeftAlone() {
        clock.advance(Duration.ofMinutes(2));
        assertThat(store.deadlines
                        .claim(Partition.of(call.key()), clock.instant(), 1)
                        .join()
                        .entries())
                .hasSize(1);
        String claimed = digest();

        sweep();

        assertThat(digest()).isEqualTo(claimed);
        assertThat(repairs()).isZero();
    }

    @Test
    void aValueThatCannotBeReadDoesNotStopTheSweep() {
        server.command("SET sluice:{53}:s:" + "A".repeat(22) + " \"\\x7fof a later release\"");
        server.command("DEL sluice:{53}:deadlines");

        sweep();

        assertThat(repairs()).isOne();
    }

    @Test
    void theNextPassStartsTenMinutesAfterTheLast() {
        sweep();
        server.command("DEL sluice:{53}:deadlines");

        clock.advance(Duration.ofSeconds(599));
        sweep();
        assertThat(repairs()).isZero();
        clock.advance(Duration.ofSeconds(1));
        sweep();
        assertThat(repairs()).isOne();
    }

    private void sweep() {
        awaiting().until(() -> !sweeper.step());
    }

    private double repairs() {
        return meters.get("sluice.index.repairs").counter().count();
    }

    /** Changes with any key or value. */
    private static String digest() {
        return server.command("KEYS *")
                .lines()
                .sorted()
                .map(key -> key + server.command("EVAL \"return redis.sha1hex(redis.call('DUMP', KEYS[1]))\" 1 " + key))
                .collect(Collectors.joining("\n"));
    }
}
