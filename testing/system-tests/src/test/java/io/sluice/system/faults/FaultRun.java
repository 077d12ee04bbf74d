package io.sluice.system.faults;

import static io.sluice.testing.Polling.awaiting;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.session.Labels;
import io.sluice.standalone.client.PcscfClient;
import io.sluice.testing.ProcessSignal;
import io.sluice.testing.RedisBinary;
import io.sluice.testing.RedisCluster;
import io.sluice.testing.RedisGroup;
import io.sluice.testing.RedisProcess;
import io.sluice.testing.RedisSentinels;
import io.sluice.testing.RedisSetup;
import io.sluice.testing.TestHost;
import io.sluice.testing.TestNetwork;
import java.io.IOException;
import java.time.Duration;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import tools.jackson.databind.JsonNode;

/** Calls flow while processes are killed and paused, the network is cut, and Redis fails over and is resharded. */
final class FaultRun {
    /** Four of the store's partitions lie in this many slots. */
    private static final int SLOTS_TO_MOVE = 512;

    private final FaultRunDeployment sluice;
    private final CallGenerator generator;
    private final RedisGroup redis;
    private final Map<String, List<Duration>> waits = new LinkedHashMap<>();

    enum Mode {
        SENTINEL,
        CLUSTER
    }

    private FaultRun(FaultRunDeployment sluice) {
        this.sluice = sluice;
        generator = sluice.generator;
        redis = sluice.redis;
    }

    /** Takes the mode, the Redis binary and the number of rounds, and must have a network namespace to itself. */
    @SuppressWarnings("CatchAndPrintStackTrace") // The test that started it shows its output.
    public static void main(String[] arguments) {
        int status = 0;
        try (TestNetwork network = new TestNetwork()) {
            run(Mode.valueOf(arguments[0]), RedisBinary.valueOf(arguments[1]), Integer.parseInt(arguments[2]), network);
        } catch (Exception | AssertionError e) {
            e.printStackTrace();
            status = 1;
        }
        System.exit(status);
    }

    /** With no network, everything runs on loopback and there are no partitions. */
    static void run(Mode mode, RedisBinary binary, int rounds, TestNetwork network) throws IOException {
        Supplier<TestHost> hosts = network == null ? () -> TestHost.LOOPBACK : network::newHost;
        RedisSetup setup = RedisSetup.of(binary).withHosts(hosts);
        try (RedisGroup redis = mode == Mode.SENTINEL ? RedisSentinels.start(setup) : RedisCluster.start(setup);
                FaultRunDeployment sluice =
                        new FaultRunDeployment(redis, network == null ? TestHost.LOOPBACK : network.self(), hosts)) {
            FaultRun run = new FaultRun(sluice);
            sluice.generator.awaitProgress();
            run.inject("no fault", () -> {}, () -> {});
            for (int round = 0; round < rounds; round++) {
                int victim = round + (mode == Mode.SENTINEL ? 0 : 1);
                run.processFaults(victim);
                run.upkeep(victim);
                if (network != null) {
                    run.partitions(network, victim);
                }
            }
            run.finish(mode + " on the " + Labels.of(binary) + " Redis");
        }
    }

    /** Of each pair, one is killed and the other paused. What was killed starts again while other faults go on. */
    private void processFaults(int number) {
        List<ReplicaProcess> adapters = sluice.adapters;
        List<ReplicaProcess> pdfs = sluice.pdfs;
        int killed = number % 2;
        RedisProcess first = sluice.primary(number);
        inject("Redis primary killed", () -> failOver(first, first::kill), first::restart);
        inject("PDF killed", pdfs.get(killed)::kill, pdfs.get(killed)::restart);
        pause("adapter paused", adapters.get(1 - killed));
        inject("adapter killed", adapters.get(killed)::kill, adapters.get(killed)::restart);
        pdfs.get(killed).ready();
        pause("PDF paused", pdfs.get(1 - killed));
        adapters.get(killed).ready();
        sluice.ggsns
                .get(0)
                .reconnect(VoiceCall.PDF_NAME)
                .join(); // Both are on one PDF by now; this one moves to the other.

        RedisProcess second = sluice.primary(number + 1);
        inject(
                "Redis primary paused",
                () -> failOver(second, () -> ProcessSignal.STOP.send(second.pid())),
                () -> ProcessSignal.CONT.send(second.pid()));
    }

    private void upkeep(int number) {
        RedisProcess primary = sluice.primary(number);
        inject(
                "planned failover",
                () -> failOver(primary, () -> redis.failOverAsPlanned(primary)),
                redis::awaitHealthy);
        if (redis instanceof RedisCluster cluster) {
            inject("reshard", () -> cluster.reshard(SLOTS_TO_MOVE), () -> {});
        }
    }

    private void partitions(TestNetwork network, int number) {
        List<TestHost> ggsns = List.of(network.self());
        inject("GGSN to PDF dropped", () -> network.drop(ggsns, busyPdf()), network::heal);
        inject("PDF to GGSN dropped", () -> network.drop(busyPdf(), ggsns), network::heal);
        inject("GGSN and PDF parted", () -> network.dropBothWays(ggsns, busyPdf()), network::heal);

        ReplicaProcess adapter = sluice.adapters.get(number % 2);
        inject("adapter and Redis parted", () -> partFromRedis(network, adapter), network::heal);

        // The PDF keeps its GGSNs, since it cannot tell this from an outage of Redis. Their calls wait for the repair.
        ReplicaProcess pdf = sluice.busyPdf();
        inject(
                "PDF and Redis parted",
                () -> {
                    double connections = pdf.metric("sluice_ggsn_connections");
                    partFromRedis(network, pdf);
                    awaiting().during(Duration.ofSeconds(2)).until(pdf.management()::isReady);
                    assertThat(pdf.metric("sluice_ggsn_connections")).isEqualTo(connections);
                    network.heal();
                },
                () -> {});

        // Sluice can still reach the primary, which goes on taking writes that no replica gets.
        RedisProcess primary = sluice.primary(number);
        List<TestHost> rest = redis.processes().stream()
                .filter(process -> !process.equals(primary))
                .map(RedisProcess::host)
                .toList();
        inject(
                "Redis primary isolated",
                () -> failOver(primary, () -> network.dropBothWays(List.of(primary.host()), rest)),
                network::heal);
    }

    private List<TestHost> busyPdf() {
        return List.of(sluice.busyPdf().host());
    }

    private void partFromRedis(TestNetwork network, ReplicaProcess replica) {
        network.dropBothWays(
                List.of(replica.host()),
                redis.processes().stream().map(RedisProcess::host).toList());
        awaiting().pollInterval(Duration.ofMillis(200)).until(() -> replica.metric("sluice_redis_up") == 0);
    }

    private void failOver(RedisProcess primary, Runnable fault) {
        fault.run();
        redis.awaitSuccessor(primary);
    }

    private void pause(String name, ReplicaProcess replica) {
        inject(name, () -> replica.signal(ProcessSignal.STOP), () -> replica.signal(ProcessSignal.CONT));
    }

    /** Calls must flow again while the fault lasts, and after its repair. */
    private void inject(String name, Runnable fault, Runnable repair) {
        System.out.printf("%tT %s%n", LocalTime.now(ZoneOffset.UTC), name);
        generator.takeLongestWait();
        fault.run();
        generator.awaitProgress();
        repair.run();
        generator.awaitProgress();
        waits.computeIfAbsent(name, first -> new ArrayList<>()).add(generator.takeLongestWait());
    }

    /** What the faults have left in the books is found within a minute. A call has 41 kbit/s up, 49 down, and 2.6 of RTCP. */
    private void expectBooked(int calls) {
        PcscfClient adapter = new PcscfClient(sluice.adapters.get(0).rest(), null);
        awaiting()
                .ignoreExceptions()
                .pollInterval(Duration.ofMillis(500))
                .untilAsserted(() -> assertThat(adapter.get("/v1/networks").ok().at("/networks/0/booked"))
                        .hasToString("{\"calls\":%d,\"uplink\":%d,\"downlink\":%d}"
                                .formatted(calls, 43_600 * calls, 51_600 * calls)));
    }

    private void expectOneRecordOfEachCall() {
        PcscfClient adapter = new PcscfClient(sluice.adapters.get(0).rest(), null);
        List<String> recorded = new ArrayList<>();
        String page = "/v1/records?limit=200";
        for (String next = page; next != null; ) {
            JsonNode found = adapter.get(next).ok();
            recorded.addAll(found.findValuesAsString("session"));
            next = found.has("next") ? page + "&after=" + found.path("next").asString() : null;
        }
        assertThat(recorded).containsExactlyInAnyOrderElementsOf(sluice.verifier.endedCalls());
    }

    private void finish(String name) {
        int standing = generator.endAllCalls(this::expectBooked);
        expectBooked(0);
        expectOneRecordOfEachCall();
        redis.awaitHealthy();
        LeakCheck.awaitEmptyOutbox(redis.primaries());
        sluice.adapters.forEach(ReplicaProcess::kill);
        sluice.pdfs.forEach(ReplicaProcess::kill);
        LeakCheck.expectNoKeyLeft(redis.arguments(), redis.primaries());

        System.out.printf(
                "%s, %d faults: %s%n",
                name, waits.values().stream().mapToInt(List::size).sum() - 1, sluice.verifier.summary());
        System.out.printf(
                "  %d writes acknowledged, %d attempts repeated, %d calls up at the end%n",
                sluice.pcscf.acknowledged.sum(), sluice.pcscf.repeated.sum(), standing);
        waits.forEach((fault, longest) -> System.out.printf(
                "  %-26s longest wait in ms: %s%n",
                fault, longest.stream().map(Duration::toMillis).toList()));
    }
}
