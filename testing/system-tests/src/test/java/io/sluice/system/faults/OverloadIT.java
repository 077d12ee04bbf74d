package io.sluice.system.faults;

import static io.sluice.testing.Polling.awaiting;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.Decision;
import io.sluice.go.ErrorCode;
import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import io.sluice.standalone.client.PcscfClient;
import io.sluice.standalone.serve.RunningServices;
import io.sluice.system.harness.RawGgsn;
import io.sluice.testing.ProcessSignal;
import io.sluice.testing.RedisProcess;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Services with very little room, made full by a Redis that holds every answer back. */
class OverloadIT {
    private static RedisProcess redis;
    private static RunningServices services;
    private static RetryingPcscf pcscf;

    @BeforeAll
    static void start() {
        redis = RedisProcess.start();
        services = InProcessServices.adapterAndPdf(
                InProcessServices.redisArguments(redis),
                "--spring.data.redis.timeout=2m",
                "--sluice.go.keep-alive=0s",
                "--sluice.go.report-timeout=2m",
                "--sluice.limits.concurrent-requests=4",
                "--sluice.limits.pending-requests=2");
        pcscf = new RetryingPcscf(services.rest());
    }

    @AfterAll
    static void stop() {
        services.close();
        redis.close();
    }

    @Test
    void aFullPdfShedsRequestsButNotDeletesOrKeepAlives() {
        try (RawGgsn ggsn = new RawGgsn(services.go()).open("ggsn")) {
            VoiceCall ending = new VoiceCall(pcscf).activate(ggsn, 1);
            List<VoiceCall> calls =
                    Stream.generate(() -> new VoiceCall(pcscf)).limit(3).toList();

            whileRedisHangs(() -> {
                ggsn.send(new GoMessage.AuthorizationRequest(Handle.of(2), List.of(calls.get(0).binding)));
                ggsn.send(new GoMessage.AuthorizationRequest(Handle.of(3), List.of(calls.get(1).binding)));

                assertThat(ggsn.ask(4, calls.get(2).binding))
                        .isEqualTo(new Decision.Failure(ErrorCode.UNABLE_TO_PROCESS, 0));
                ggsn.delete(1);
                ggsn.expectNothing();
            });

            for (int admitted = 0; admitted < 2; admitted++) {
                assertThat(ggsn.expect(GoMessage.DecisionMessage.class).decision())
                        .isInstanceOf(Decision.Authorize.class);
            }
            ending.expectEvents("bearer-authorized", "bearer-released");
        }
    }

    @Test
    void aFullAdapterShedsWritesButNotReleases() {
        List<VoiceCall> calls =
                Stream.generate(() -> new VoiceCall(pcscf)).limit(6).toList();
        PcscfClient once = new PcscfClient(services.rest(), null);
        ExecutorService threads = Executors.newCachedThreadPool();
        BiFunction<VoiceCall, String, CompletableFuture<Integer>> send = (call, route) -> CompletableFuture.supplyAsync(
                () -> once.post(call.id, route, Map.of()).status(), threads);
        List<CompletableFuture<Integer>> replies = new ArrayList<>();

        whileRedisHangs(() -> {
            calls.subList(0, 5).forEach(call -> replies.add(send.apply(call, "refresh")));
            awaiting().until(() -> replies.stream().anyMatch(CompletableFuture::isDone));

            assertThat(once.post("new-call", "offer", VoiceCall.OFFER).status()).isEqualTo(503);
            replies.add(send.apply(calls.get(5), "release"));
            awaiting().until(() -> writesWaitingForRedis() == 5);
        });

        assertThat(replies).map(CompletableFuture::join).containsExactlyInAnyOrder(200, 200, 200, 200, 503, 204);
        threads.shutdown();
    }

    private static long writesWaitingForRedis() {
        return Thread.getAllStackTraces().values().stream()
                .filter(stack ->
                        Stream.of(stack).anyMatch(frame -> frame.getClassName().startsWith("io.sluice.adapter.rest"))
                                && Stream.of(stack)
                                        .anyMatch(frame -> frame.getMethodName().equals("join")))
                .count();
    }

    private static void whileRedisHangs(Runnable steps) {
        ProcessSignal.STOP.send(redis.pid());
        try {
            steps.run();
        } finally {
            ProcessSignal.CONT.send(redis.pid());
        }
    }
}
