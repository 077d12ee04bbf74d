package io.sluice.system.gateway;

import static io.sluice.testing.Polling.awaiting;
import static io.sluice.testing.Polling.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.lab.LabNetwork;
import io.sluice.testing.ProcessSignal;
import java.io.IOException;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Kills and pauses each part of the whole chain, while a caller sets up and ends SIP calls without a break. */
class ChainFaultRunIT extends NetworkFixture {

    private static final int CALLS_UP = 6;

    private final Deque<LabCall> live = new ConcurrentLinkedDeque<>();
    private final List<LabCall> ended = new CopyOnWriteArrayList<>();
    private final AtomicInteger turns = new AtomicInteger();
    private final CompletableFuture<Void> failure = new CompletableFuture<>();

    @Test
    void everyAnsweredCallHasMediaAndNothingOfAnEndedOneIsLeft() throws Exception {
        ScheduledExecutorService caller = Executors.newSingleThreadScheduledExecutor();
        try {
            for (String service : List.of("adapter", "pdf")) {
                during(
                        caller,
                        () -> lab.service(service).close(),
                        () -> lab.startService(service).ready());
                pause(caller, lab.service(service).handle().pid());
            }
            during(caller, lab.redis()::kill, () -> lab.network.router.call(Executors.callable(lab.redis()::restart)));
            pause(caller, lab.redis().pid());
            during(caller, this::killGateway, this::startGateway);
            pause(caller, lab.gatewayProcess().handle().pid());
        } finally {
            caller.shutdownNow();
        }
        while (!live.isEmpty()) {
            hangUp();
        }

        awaitNoBearer();
        assertThat(ended).hasSizeGreaterThan(2 * CALLS_UP).noneMatch(LabCall::hasMedia);
        assertThat(GatewayLab.nft(lab.network.router, "list table inet sluice")).doesNotContain(LabNetwork.UE);
        assertThat(network().path("waitingCalls").asInt()).isZero();
        eventually(() -> assertThat(ended)
                .allSatisfy(call -> assertThat(records("callId=" + call.callId))
                        .as(call.callId)
                        .hasSize(1)));
        killGateway();
        lab.service("pdf").close(); // The gateway then has only its journal to go by.
        assertThat(lab.launchGatewayAlone().ready().output()).doesNotContain("damaged", "hold time");
        assertThat(lab.metrics()).contains("sluice_gateway_bearers 0.0");
        lab.startService("pdf").ready();
        System.out.printf("Chain: %d calls, %d answered%n", calls.size(), ended.size());
    }

    /** The calls here send a packet only now and then. */
    @Override
    Stream<String> settings() {
        return Stream.of("--sluice.gateway.silence=off");
    }

    private void pause(ScheduledExecutorService caller, long pid) throws Exception {
        during(caller, () -> ProcessSignal.STOP.send(pid), () -> ProcessSignal.CONT.send(pid));
    }

    /** The fault strikes while calls are being made, and lasts for a turn of the caller. Then every call must have media. */
    private void during(ScheduledExecutorService caller, Runnable fault, Runnable repair) throws Exception {
        Future<?> calling = caller.scheduleWithFixedDelay(this::turn, 0, 100, TimeUnit.MILLISECONDS);
        awaitTurns(CALLS_UP);
        fault.run();
        try {
            awaitTurns(2);
        } finally {
            repair.run();
        }
        awaitTurns(2);
        calling.cancel(false);
        caller.submit(() -> {}).get();
        awaitMedia(List.copyOf(live));
    }

    private void awaitTurns(int more) {
        int goal = turns.get() + more;
        awaiting().until(() -> failure.isDone() || turns.get() >= goal);
        failure.getNow(null);
    }

    private void turn() {
        try {
            LabCall call = newCall();
            assertThat(call.invite(call.g711(LabNetwork.UE))).containsPattern("^SIP/2.0 (200|503)");
            if (call.isAnswered()) {
                live.add(call);
            }
            if (live.size() > CALLS_UP) {
                hangUp();
            }
            turns.incrementAndGet();
        } catch (IOException | RuntimeException | AssertionError e) {
            failure.completeExceptionally(e);
        }
    }

    private void hangUp() throws IOException {
        LabCall call = live.remove();
        assertThat(call.bye()).startsWith("SIP/2.0 200");
        ended.add(call);
    }
}
