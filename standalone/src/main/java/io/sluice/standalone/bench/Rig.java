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
import io.sluice.standalone.client.Deployment;
import io.sluice.standalone.serve.EmbeddedRedis;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;

/** What every measure uses: the deployment, and one thread that generates all load. */
final class Rig implements AutoCloseable {
    static final Duration RELEASE_TIMER = Duration.ofSeconds(1);

    private static final int MOST_WARM_UP_ROUNDS = 16;
    /** The share of a round that the compiler may still work for. */
    private static final double QUIET_COMPILER = 0.1;

    final Deployment deployment;
    final Progress progress;
    /** The length of one measurement. */
    final Duration length;

    /** The length of one of its rounds. */
    final Duration round;

    final EventLoop loop;
    final Http http;

    private final EventLoopGroup threads =
            new MultiThreadIoEventLoopGroup(1, new DefaultThreadFactory("bench-load"), NioIoHandler.newFactory());
    private final String run = UUID.randomUUID().toString().substring(0, 8);
    private final Octets sampleToken;
    private long sessions;

    Rig(Deployment deployment, Progress progress, Duration length) {
        this.deployment = deployment;
        this.progress = progress;
        this.length = length;
        round = length.dividedBy(Pair.ROUNDS);
        loop = threads.next();
        http = new Http(loop, deployment.rest(), deployment.apiKey());
        String id = nextSessionId();
        try {
            sampleToken = Handset.token(offer(http, id).join());
            http.post(id, "release").join();
        } catch (CompletionException e) {
            close();
            throw e;
        }
    }

    /** For services that the benchmark starts itself. */
    static List<String> settings() {
        // A fixed port, since one measure restarts the listener.
        return List.of(
                "--sluice.go.port=" + EmbeddedRedis.freePort(),
                "--sluice.go.keep-alive=4s",
                "--sluice.timers.session-release=" + RELEASE_TIMER);
    }

    /** An offer with a Call-ID and an ICID of the usual length. */
    static CompletableFuture<byte[]> offer(Http http, String id) {
        return http.post(id, "offer?from=ue&icid=" + icid(id) + "&callId=" + callId(id), Handset.OFFER);
    }

    static CompletableFuture<byte[]> answer(Http http, String id) {
        return http.post(id, "answer?from=network&dialog=callee-tag", Handset.ANSWER);
    }

    static String icid(String id) {
        return "pcscf1-" + id;
    }

    static String callId(String id) {
        return id + "@192.0.2.1";
    }

    /** The heap in use after a full collection. */
    static long liveHeap() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    /** Repeats some work until the JIT compiler has all but finished with it. On few cores that takes a minute or more. */
    void warmUp(String what, Runnable work) {
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        int quiet = 0;
        for (int i = 1; i <= MOST_WARM_UP_ROUNDS && quiet < 2; i++) {
            progress.show("warming up " + what + ", round " + i);
            long compiled = compiler.getTotalCompilationTime();
            long start = System.nanoTime();
            work.run();
            long millis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
            quiet = compiler.getTotalCompilationTime() - compiled < QUIET_COMPILER * millis ? quiet + 1 : 0;
        }
    }

    /** Whether the services and Redis were started by this process, which can then look inside them. */
    boolean isLocal() {
        return deployment.own() != null;
    }

    <T> T bean(Class<T> type) {
        return requireNonNull(deployment.own()).context().getBean(type);
    }

    synchronized String nextSessionId() {
        return "bench-" + run + "-" + Long.toHexString(1L << 60 | ++sessions);
    }

    int tokenLength() {
        return sampleToken.length();
    }

    String pdfName() {
        return Deployment.pdfName(sampleToken);
    }

    GgsnBuilder ggsn() {
        return deployment
                .ggsn(sampleToken)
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
