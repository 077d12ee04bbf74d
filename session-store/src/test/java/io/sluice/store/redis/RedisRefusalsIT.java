package io.sluice.store.redis;

import static io.sluice.testing.Polling.awaiting;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import io.sluice.store.SampleSessions;
import io.sluice.testing.Ports;
import io.sluice.testing.RedisBinary;
import io.sluice.testing.RedisProcess;
import io.sluice.testing.RedisSetup;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.slf4j.LoggerFactory;

/** When Redis answers but will not write, the error, the log and the metric all say why. */
@ParameterizedClass
@EnumSource(RedisBinary.class)
class RedisRefusalsIT {
    private final Logger logger = (Logger) LoggerFactory.getLogger(FailureReporter.class);
    private final ListAppender<ILoggingEvent> log = new ListAppender<>();
    private final RedisProcess server;
    private final StoreFixture store;

    RedisRefusalsIT(RedisBinary binary) {
        server = RedisProcess.start(RedisSetup.of(binary), "key-load-delay 100000", "rdbcompression no");
        store = new StoreFixture(server, 0);
        log.start();
        logger.addAppender(log);
    }

    @AfterEach
    void stop() {
        logger.detachAppender(log);
        store.close();
        server.close();
    }

    @Test
    void full() {
        server.command("CONFIG SET maxmemory 1");

        assertRefused("OOM");
        assertThat(store.redis.failures())
                .as("failures that may have lost writes")
                .isZero();
    }

    @Test
    void aDiskThatTakesNoSnapshot() throws IOException {
        Files.createDirectory(server.directory().resolve("dump.rdb"));
        server.command("CONFIG SET save \"3600 1\"");
        server.command("BGSAVE");
        awaiting().until(() -> server.command("INFO persistence").contains("rdb_last_bgsave_status:err"));

        assertRefused("MISCONF");
    }

    @Test
    void tooFewReplicas() {
        server.command("CONFIG SET min-replicas-to-write 1");

        assertRefused("NOREPLICAS");
    }

    @Test
    void stillLoading() {
        // Each key takes 0.1 s to load, and Redis answers clients after every 2 MB.
        IntStream.range(0, 100).forEach(key -> server.command("SETRANGE " + key + " 1000000 x"));
        server.command("SAVE");
        server.kill();
        server.restart();
        awaiting().until(() -> store.errors("loading") > 0);

        assertRefused("LOADING");
    }

    @Test
    void demoted() {
        server.command("REPLICAOF 127.0.0.1 " + Ports.free());

        assertThatThrownBy(() -> store.create(SampleSessions.call("call"))).hasMessageContaining("(READONLY)");
    }

    private void assertRefused(String code) {
        for (int i = 0; i < 3; i++) {
            assertThatThrownBy(() -> store.create(SampleSessions.call("call")))
                    .hasCauseInstanceOf(StoreException.class)
                    .hasMessageContaining("(" + code + ")");
        }
        assertThat(store.errors(code.toLowerCase(Locale.ROOT))).isGreaterThanOrEqualTo(3);
        assertThat(log.list)
                .map(ILoggingEvent::getFormattedMessage)
                .singleElement()
                .asString()
                .contains("(" + code + ")");
    }
}
