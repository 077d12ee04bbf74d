package io.sluice.system.faults;

import static io.sluice.testing.Polling.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.Decision;
import io.sluice.standalone.serve.RunningServices;
import io.sluice.system.harness.RawGgsn;
import io.sluice.testing.Manual;
import io.sluice.testing.RedisBinary;
import io.sluice.testing.RedisCluster;
import io.sluice.testing.RedisGroup;
import io.sluice.testing.RedisProcess;
import io.sluice.testing.RedisSecurity;
import io.sluice.testing.RedisSentinels;
import io.sluice.testing.RedisSetup;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Sentinel and Cluster with TLS throughout, and with the very users that the manual gives. */
class RedisGroupCredentialsIT {
    private RedisSecurity security;

    @BeforeEach
    void readUsers(@TempDir Path directory) {
        security = RedisSecurity.in(
                directory,
                Manual.codeBlock("reliability.md", "~sluice:*").replace("PASSWORD", "for-sluice"),
                Manual.codeBlock("reliability.md", "+sentinel|").replace("PASSWORD", "for-watching"));
    }

    @ParameterizedTest
    @EnumSource(RedisBinary.class)
    void underSentinel(RedisBinary binary) {
        assertCarriesACall(
                RedisSentinels.start(RedisSetup.of(binary).withReplicas(1).withSecurity(security)),
                "--spring.data.redis.sentinel.username=sluice",
                "--spring.data.redis.sentinel.password=for-watching");
    }

    @ParameterizedTest
    @EnumSource(RedisBinary.class)
    void inACluster(RedisBinary binary) {
        assertCarriesACall(
                RedisCluster.start(RedisSetup.of(binary).withReplicas(1).withSecurity(security)));
    }

    private void assertCarriesACall(RedisGroup group, String... more) {
        List<String> settings = new ArrayList<>(group.arguments());
        settings.addAll(security.trustArguments());
        settings.addAll(List.of(
                "--spring.data.redis.username=sluice",
                "--spring.data.redis.password=for-sluice",
                "--spring.data.redis.timeout=30s",
                "--sluice.store.wait-for-replicas=1",
                "--management.server.port=0"));
        try (group;
                RunningServices services = InProcessServices.adapterAndPdf(settings, more);
                RawGgsn ggsn = new RawGgsn(services.go()).open("ggsn")) {
            group.primaries().forEach(primary -> primary.command("CONFIG SET maxmemory 100mb"));

            new VoiceCall(new RetryingPcscf(services.rest())).activate(ggsn, 1).release();

            ggsn.enforce(1, Decision.ChangeGates.class);
            eventually(() -> assertThat(ActuatorClient.of(services).metric("sluice_redis_memory_ratio"))
                    .isPositive());
            assertThat(group.processes().stream().flatMap(RedisGroupCredentialsIT::denied))
                    .as("what Redis denied, but for CLIENT SETINFO, which Lettuce tries and does without")
                    .isSubsetOf("client", "client|setinfo");
        }
    }

    private static Stream<String> denied(RedisProcess process) {
        return Pattern.compile("\nobject\n(.*)")
                .matcher(process.command("ACL LOG"))
                .results()
                .map(entry -> entry.group(1));
    }
}
