package io.sluice.standalone.demo;

import io.sluice.ggsn.Ggsn;
import io.sluice.go.Octets;
import io.sluice.standalone.client.PcscfClient;
import io.sluice.standalone.client.TargetDeployment;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** {@code sluice demo --rate}: makes {@link CheckedCall}s at a fixed rate, and counts those that failed or repeated a request. */
final class FixedRateCalls {

    /** Beyond this many, new calls wait. A deployment that is away would otherwise return to all of them at once. */
    private static final int MOST_IN_PROGRESS = 500;

    private static final Duration REPORT_PERIOD = Duration.ofSeconds(10);

    private final TargetDeployment deployment;
    private final PcscfClient pcscf;
    private final PrintWriter out;
    private final Semaphore places = new Semaphore(MOST_IN_PROGRESS);
    private final Map<CheckedCall.Repeat, Integer> repeatedByCause = new EnumMap<>(CheckedCall.Repeat.class);
    private final CompletableFuture<Void> reported = new CompletableFuture<>();
    private volatile boolean stopping;
    private @Nullable Ggsn ggsn;
    private int calls;
    private int failed;
    private int repeated;

    FixedRateCalls(TargetDeployment deployment, PrintWriter out) {
        this.deployment = deployment;
        this.out = out;
        pcscf = deployment.pcscf();
    }

    /** Runs for this long or until the process is told to stop, finishes the calls in progress, and returns whether none failed. */
    boolean run(double perSecond, Duration length) {
        pcscf.get("/v1/ggsns").ok(); // A wrong address, key or certificate is told at once, and not repeated.
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            stopping = true;
            reported.join();
        }));
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            long start = System.nanoTime();
            long lastReport = start;
            for (long next = start; !stopping && next - start < length.toNanos(); ) {
                places.acquireUninterruptibly();
                threads.execute(this::makeCall);
                next = Math.max(System.nanoTime(), next + (long) (1e9 / perSecond));
                LockSupport.parkNanos(next - System.nanoTime());
                if (next - lastReport > REPORT_PERIOD.toNanos()) {
                    lastReport = next;
                    report("So far");
                }
            }
            places.acquireUninterruptibly(MOST_IN_PROGRESS);
            return finish();
        } finally {
            threads.shutdown();
            reported.complete(null);
        }
    }

    private void makeCall() {
        CheckedCall call = new CheckedCall(pcscf);
        try {
            call.make(this::ggsn);
            count(call, null);
        } catch (RuntimeException e) {
            count(call, e);
        } finally {
            places.release();
        }
    }

    private synchronized Ggsn ggsn(Octets token) {
        if (ggsn == null) {
            ggsn = deployment.ggsnBuilder(token).build();
        }
        return ggsn;
    }

    private synchronized void count(CheckedCall call, @Nullable RuntimeException failure) {
        calls++;
        repeated += call.repeats.isEmpty() ? 0 : 1;
        call.repeats.forEach(cause -> repeatedByCause.merge(cause, 1, Integer::sum));
        if (failure != null) {
            failed++;
            out.println(call.id + " failed. " + failure.getMessage());
        }
    }

    private synchronized boolean finish() {
        if (ggsn != null) {
            ggsn.close();
        }
        report("In all");
        return failed == 0;
    }

    private synchronized void report(String when) {
        out.printf(
                "%s: %d calls, %d failed, %d repeated a request (%d after 503, %d with no answer, %d with no decision)%n",
                when,
                calls,
                failed,
                repeated,
                repeatedByCause.getOrDefault(CheckedCall.Repeat.UNAVAILABLE, 0),
                repeatedByCause.getOrDefault(CheckedCall.Repeat.UNANSWERED, 0),
                repeatedByCause.getOrDefault(CheckedCall.Repeat.UNDECIDED, 0));
        out.flush();
    }
}
