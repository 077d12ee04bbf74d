package io.sluice.standalone.bench;

import static java.util.Objects.requireNonNull;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.sluice.ggsn.Ggsn;
import io.sluice.ggsn.GgsnBuilder;
import io.sluice.go.Octets;
import io.sluice.standalone.client.TargetDeployment;
import io.sluice.standalone.serve.LoopbackPorts;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/** What all parts of the benchmark share: the deployment under test, and the one thread that generates all load. */
final class BenchmarkContext implements AutoCloseable {
    static final Duration RELEASE_TIMER = Duration.ofSeconds(1);

    private static final int MAX_WARM_UP_ROUNDS = 24;
    private static final int REMOTE_WARM_UP_ROUNDS = 10;
    /** A warm-up round counts as quiet if the JIT compiler ran for less than this fraction of it. */
    private static final double QUIET_COMPILER = 0.1;

    final TargetDeployment deployment;
    final ProgressPrinter progress;
    /** The length of one measurement. */
    final Duration measurementLength;

    /** The length of one round of a measurement. */
    final Duration roundLength;

    final EventLoop loop;
    final PooledHttpClient http;

    private final EventLoopGroup threads =
            new MultiThreadIoEventLoopGroup(1, new DefaultThreadFactory("bench-load"), NioIoHandler.newFactory());
    private final String runId = UUID.randomUUID().toString().substring(0, 8);
    private final Octets sampleToken;
    private long sessionCount;

    BenchmarkContext(TargetDeployment deployment, ProgressPrinter progress, Duration measurementLength) {
        this.deployment = deployment;
        this.progress = progress;
        this.measurementLength = measurementLength;
        roundLength = measurementLength.dividedBy(Measurement.ROUNDS);
        loop = threads.next();
        http = new PooledHttpClient(loop, deployment.rest(), deployment.apiKey());
        String id = nextSessionId();
        try {
            sampleToken = VolteCallFixture.token(postOffer(http, id).join());
            http.post(id, "release").join();
        } catch (CompletionException e) {
            close();
            throw e;
        }
    }

    /** The settings for the services that the benchmark starts itself. */
    static List<String> serviceSettings() {
        // The Go port is fixed because InstalledBearersBenchmark restarts the listener.
        return List.of(
                "--sluice.go.port=" + LoopbackPorts.free(),
                "--sluice.go.keep-alive=4s",
                "--sluice.timers.session-release=" + RELEASE_TIMER);
    }

    /** Posts an offer with a Call-ID and an ICID of the usual length. */
    static CompletableFuture<byte[]> postOffer(PooledHttpClient http, String id) {
        return http.post(id, "offer?from=ue&icid=" + icid(id) + "&callId=" + callId(id), VolteCallFixture.OFFER);
    }

    /** The same offer, from a UE at this address. */
    static CompletableFuture<byte[]> postOffer(PooledHttpClient http, String id, String ue) {
        return http.post(
                id,
                "offer?from=ue&icid=" + icid(id) + "&callId=" + callId(id) + "&ue=" + ue,
                VolteCallFixture.offerAt(ue));
    }

    static CompletableFuture<byte[]> postAnswer(PooledHttpClient http, String id) {
        return http.post(id, "answer?from=network&dialog=callee-tag", VolteCallFixture.ANSWER);
    }

    static String icid(String id) {
        return "pcscf1-" + id;
    }

    static String callId(String id) {
        return id + "@192.0.2.1";
    }

    /** The heap in use after a full collection. */
    static long liveHeapBytes() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    /** Warms up the services of this deployment. A running deployment's compiler cannot be seen, so it gets a fixed time. */
    void warmUp(String what, Runnable work) {
        if (isLocal()) {
            warmUp(what, ManagementFactory.getCompilationMXBean()::getTotalCompilationTime, work);
            return;
        }
        for (int i = 1; i <= REMOTE_WARM_UP_ROUNDS; i++) {
            progress.show("warming up " + what + ", round " + i);
            work.run();
        }
    }

    /** Repeats the work until a JIT compiler has been quiet for two rounds. On few cores that takes a minute or more. */
    void warmUp(String what, LongSupplier compilationMillis, Runnable work) {
        int quiet = 0;
        // Rounds of under a second only try the benchmark out, and no number of them would warm it.
        int most = measurementLength.toSeconds() == 0 ? 2 : MAX_WARM_UP_ROUNDS;
        for (int i = 1; i <= most && quiet < 2; i++) {
            progress.show("warming up " + what + ", round " + i);
            long compiled = compilationMillis.getAsLong();
            long start = System.nanoTime();
            work.run();
            long millis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
            quiet = compilationMillis.getAsLong() - compiled < QUIET_COMPILER * millis ? quiet + 1 : 0;
        }
    }

    /** Whether this process started the services, so that their beans and their Redis can be inspected. */
    boolean isLocal() {
        return deployment.localServices() != null;
    }

    <T> T bean(Class<T> type) {
        return requireNonNull(deployment.localServices()).context().getBean(type);
    }

    synchronized String nextSessionId() {
        return "bench-" + runId + "-" + Long.toHexString(1L << 60 | ++sessionCount);
    }

    int tokenLength() {
        return sampleToken.length();
    }

    String pdfName() {
        return TargetDeployment.pdfName(sampleToken);
    }

    GgsnBuilder ggsnBuilder() {
        return deployment
                .ggsnBuilder(sampleToken)
                .eventLoopGroup(threads)
                .decisionTimeout(Duration.ofMinutes(1))
                .openTimeout(Duration.ofMinutes(1));
    }

    Ggsn connect(GgsnBuilder builder) {
        Ggsn ggsn = builder.build();
        ggsn.connect(pdfName()).join();
        return ggsn;
    }

    @Override
    public void close() {
        http.close();
        threads.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
        deployment.close();
    }
}
