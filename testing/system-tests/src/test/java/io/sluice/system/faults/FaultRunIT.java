package io.sluice.system.faults;

import static io.sluice.testing.Polling.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.ggsn.Ending;
import io.sluice.ggsn.Ggsn;
import io.sluice.standalone.client.GateVerifier;
import io.sluice.testing.RedisCluster;
import io.sluice.testing.RedisGroup;
import io.sluice.testing.RedisProcess;
import io.sluice.testing.RedisSentinels;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * Calls flow through two adapters and two PDFs while each of them, and a Redis primary, is killed or paused. {@code
 * -Dsluice.faults.rounds=N} goes through the faults N times.
 */
class FaultRunIT {
    private static final int ROUNDS = Integer.getInteger("sluice.faults.rounds", 1);

    private final Deque<AutoCloseable> started = new ArrayDeque<>();
    private final Map<String, List<Duration>> waits = new LinkedHashMap<>();
    private RedisGroup redis;
    private List<ReplicaProcess> adapters;
    private List<ReplicaProcess> pdfs;
    private List<Ggsn> ggsns;
    private RetryingPcscf pcscf;
    private CallOutcomeVerifier verifier;
    private CallGenerator generator;

    @Test
    void noCallIsLostUnderSentinel() throws IOException {
        run("Sentinel", RedisSentinels.start(), 0);
    }

    @Test
    void noCallIsLostInACluster() throws IOException {
        run("Cluster", RedisCluster.start(), 1);
    }

    @AfterEach
    void stopEverything() throws Exception {
        for (AutoCloseable part : started) {
            part.close();
        }
    }

    private void run(String name, RedisGroup group, int firstVictim) throws IOException {
        deploy(group);
        generator.awaitProgress();
        generator.takeLongestWait();
        injectFault("no fault", () -> {}, () -> {});
        for (int round = 0; round < ROUNDS; round++) {
            round(firstVictim + round);
        }

        List<VoiceCall> standing = generator.stop();
        standing.forEach(VoiceCall::assertGates);
        assertThat(standing).allMatch(call -> GateVerifier.agree(call.session(), call.context()));
        standing.forEach(call -> verifier.ended(call.release(), Ending.REVOKED));
        verifier.awaitAll();
        assertThat(ggsns).flatMap(Ggsn::contexts).isEmpty();
        adapters.forEach(ReplicaProcess::kill);
        pdfs.forEach(ReplicaProcess::kill);
        expectNoKeyLeft();
        report(name, standing.size());
    }

    private void deploy(RedisGroup group) throws IOException {
        redis = closeAfterTest(group);
        RecordingWebhook webhook = closeAfterTest(new RecordingWebhook());
        List<String> settings = new ArrayList<>(redis.arguments());
        settings.addAll(List.of(
                "--sluice.store.wait-for-replicas=1",
                "--sluice.go.keep-alive=2s",
                "--sluice.timers.session-release=1s",
                "--sluice.events.webhook-timeout=2s",
                "--sluice.events.webhook-url=" + webhook.url()));
        adapters = List.of(
                closeAfterTest(new ReplicaProcess("adapter", settings)),
                closeAfterTest(new ReplicaProcess("adapter", settings)));
        pdfs = List.of(
                closeAfterTest(new ReplicaProcess("pdf", settings)),
                closeAfterTest(new ReplicaProcess("pdf", settings)));
        adapters.forEach(ReplicaProcess::ready);
        pdfs.forEach(ReplicaProcess::ready);
        ggsns = List.of(ggsn(0), ggsn(1));
        pcscf = new RetryingPcscf(adapters.get(0).rest(), adapters.get(1).rest());
        verifier = new CallOutcomeVerifier(webhook);
        generator = closeAfterTest(new CallGenerator(pcscf, ggsns, verifier));
    }

    private Ggsn ggsn(int home) {
        return closeAfterTest(Ggsn.builder()
                .pepId("ggsn-" + home)
                .pdf(VoiceCall.PDF_NAME, pdfs.get(home).go(), pdfs.get(1 - home).go())
                .build());
    }

    /** Of each pair, one is killed and the other paused. What was killed starts again while other faults go on. */
    private void round(int number) {
        int killed = number % 2;
        RedisProcess first = primary(number);
        injectFault("Redis primary killed", () -> failOver(first, first::kill), first::restart);
        injectFault("PDF killed", pdfs.get(killed)::kill, pdfs.get(killed)::restart);
        pause("adapter paused", adapters.get(1 - killed));
        injectFault("adapter killed", adapters.get(killed)::kill, adapters.get(killed)::restart);
        pdfs.get(killed).ready();
        pause("PDF paused", pdfs.get(1 - killed));
        adapters.get(killed).ready();
        ggsns.get(0).reconnect(VoiceCall.PDF_NAME).join(); // Both are on one PDF by now; this one moves to the other.
        RedisProcess second = primary(number + 1);
        injectFault(
                "Redis primary paused",
                () -> failOver(second, () -> ProcessSignal.STOP.send(second.pid())),
                () -> ProcessSignal.CONT.send(second.pid()));
    }

    private RedisProcess primary(int number) {
        redis.awaitHealthy();
        List<RedisProcess> primaries = redis.primaries();
        return primaries.get(number % primaries.size());
    }

    private void failOver(RedisProcess primary, Runnable fault) {
        fault.run();
        redis.awaitSuccessor(primary);
    }

    private void pause(String name, ReplicaProcess replica) {
        injectFault(name, () -> replica.signal(ProcessSignal.STOP), () -> replica.signal(ProcessSignal.CONT));
    }

    /** Calls must flow again while the fault lasts, and after its victim has come back. */
    private void injectFault(String name, Runnable fault, Runnable repair) {
        generator.takeLongestWait();
        fault.run();
        generator.awaitProgress();
        repair.run();
        generator.awaitProgress();
        waits.computeIfAbsent(name, first -> new ArrayList<>()).add(generator.takeLongestWait());
    }

    /**
     * Runs a PDF whose clock is five minutes ahead. By then released sessions and lost GGSNs have expired, but a
     * session that nobody released has not, so a leak shows as a key.
     */
    private void expectNoKeyLeft() {
        redis.awaitHealthy();
        closeAfterTest(InProcessServices.pdf(
                Clock.offset(Clock.tickMillis(ZoneOffset.UTC), Duration.ofMinutes(5)), redis.arguments()));
        eventually(() -> assertThat(redis.primaries())
                .flatMap(primary -> primary.command("KEYS *").lines().toList())
                .filteredOn(key -> !key.toString().matches("sluice:\\{\\d+}:(census|incarnation|census-lease)"))
                .isEmpty());
        for (RedisProcess primary : redis.primaries()) {
            assertThat(primary.command("KEYS *:census")
                            .lines()
                            .flatMap(key -> primary.command("HVALS " + key).lines()))
                    .containsOnly("0");
        }
    }

    private void report(String name, int standing) {
        System.out.printf("Fault run on %s, %d round(s): %s%n", name, ROUNDS, verifier.summary());
        System.out.printf(
                "  %d writes acknowledged, %d attempts repeated, %d calls up at the end%n",
                pcscf.acknowledged.sum(), pcscf.repeated.sum(), standing);
        waits.forEach((fault, longest) -> System.out.printf(
                "  %-22s longest wait in ms: %s%n",
                fault, longest.stream().map(Duration::toMillis).toList()));
    }

    private <T extends AutoCloseable> T closeAfterTest(T part) {
        started.push(part);
        return part;
    }
}
