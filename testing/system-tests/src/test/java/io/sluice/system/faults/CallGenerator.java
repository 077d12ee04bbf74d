package io.sluice.system.faults;

import static io.sluice.testing.Polling.awaiting;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.ggsn.Ending;
import io.sluice.ggsn.Ggsn;
import io.sluice.standalone.client.GateVerifier;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Callers who set up, hold, resume and end calls without a break, each waiting for the gates to follow. */
final class CallGenerator implements AutoCloseable {
    private static final int CALLERS_A_GGSN = 4;
    private static final int CALLS_A_CALLER = 8;

    private final RetryingPcscf pcscf;
    private final CallOutcomeVerifier verifier;
    private final List<Ggsn> ggsns;
    private final List<Caller> callers = new ArrayList<>();
    private final ScheduledExecutorService threads;
    private final LongAccumulator longestWait = new LongAccumulator(Math::max, 0);
    private final CompletableFuture<Void> failure = new CompletableFuture<>();

    CallGenerator(RetryingPcscf pcscf, List<Ggsn> ggsns, CallOutcomeVerifier verifier, Duration betweenTurns) {
        this.ggsns = ggsns;
        this.pcscf = pcscf;
        this.verifier = verifier;
        for (int i = 0; i < CALLERS_A_GGSN * ggsns.size(); i++) {
            callers.add(new Caller(ggsns.get(i % ggsns.size()), new Random(i)));
        }
        threads = Executors.newScheduledThreadPool(callers.size() + 1);
        callers.forEach(caller -> repeat(caller::turn, betweenTurns.toMillis()));
        repeat(verifier::verifyFinished, 1000);
    }

    /** Waits until every caller has finished the turn it is in, and two more. */
    void awaitProgress() {
        for (Map.Entry<Caller, Integer> goal : callers.stream()
                .collect(Collectors.toMap(caller -> caller, caller -> caller.turns.get() + 3))
                .entrySet()) {
            awaiting()
                    .atMost(Duration.ofMinutes(3))
                    .until(() -> failure.isDone() || goal.getKey().turns.get() >= goal.getValue());
        }
        failure.getNow(null);
    }

    /** The longest that one step of a call has taken since this was last asked, from its first request to its gates. */
    Duration takeLongestWait() {
        return Duration.ofNanos(longestWait.getThenReset());
    }

    int endAllCalls() {
        return endAllCalls(standing -> {});
    }

    /** Lets each caller finish its turn, then checks and ends the calls that are still up. Returns their number, which {@code check} gets first. */
    int endAllCalls(IntConsumer check) {
        threads.shutdown();
        awaiting().until(threads::isTerminated);
        failure.getNow(null);
        List<VoiceCall> standing =
                callers.stream().flatMap(caller -> caller.calls.stream()).toList();
        standing.forEach(VoiceCall::assertGates);
        check.accept(standing.size());
        assertThat(standing).allMatch(call -> GateVerifier.agree(call.session(), call.context()));
        standing.forEach(call -> verifier.ended(call.release(), Ending.REVOKED));
        verifier.awaitAll();
        assertThat(ggsns).flatMap(Ggsn::contexts).isEmpty();
        return standing.size();
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }

    private void repeat(Runnable task, long gapMillis) {
        Runnable guarded = () -> {
            try {
                task.run();
            } catch (RuntimeException | AssertionError e) {
                failure.completeExceptionally(e);
            }
        };
        threads.scheduleWithFixedDelay(guarded, 0, gapMillis, TimeUnit.MILLISECONDS);
    }

    private VoiceCall step(Supplier<VoiceCall> step) {
        long start = System.nanoTime();
        VoiceCall call = step.get().awaitGates();
        longestWait.accumulate(System.nanoTime() - start);
        return call;
    }

    private final class Caller {
        final AtomicInteger turns = new AtomicInteger();
        final List<VoiceCall> calls = new ArrayList<>();
        private final Ggsn ggsn;
        private final Random random;

        Caller(Ggsn ggsn, Random random) {
            this.ggsn = ggsn;
            this.random = random;
        }

        /** Starts one call, changes one, and ends one. */
        void turn() {
            boolean labeled = random.nextBoolean();
            calls.add(step(() -> (labeled ? VoiceCall.withExchangeLabels(pcscf) : new VoiceCall(pcscf))
                    .activate(ggsn)
                    .confirm()));
            step(calls.get(random.nextInt(calls.size()))::holdOrResume);
            if (calls.size() > CALLS_A_CALLER) {
                end(calls.remove(random.nextInt(2)));
            }
            turns.incrementAndGet();
        }

        private void end(VoiceCall call) {
            call.assertGates();
            Ending ending = random.nextInt(4) == 0 ? Ending.DEACTIVATED : Ending.REVOKED;
            if (ending == Ending.DEACTIVATED) {
                call.context().deactivate().join();
            }
            verifier.ended(step(call::release), ending);
        }
    }
}
