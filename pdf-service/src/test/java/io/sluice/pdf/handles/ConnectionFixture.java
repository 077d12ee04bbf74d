package io.sluice.pdf.handles;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.sluice.go.DeleteReason;
import io.sluice.go.ErrorCode;
import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import io.sluice.pdf.decision.HandleFixture;
import io.sluice.pdf.decision.HandleInput;
import io.sluice.pdf.decision.OutgoingDecision;
import io.sluice.pdf.settings.PdfSettings;
import io.sluice.pdf.telemetry.PdfMetrics;
import io.sluice.session.ConnectionId;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import io.sluice.store.redis.StoreException;
import io.sluice.store.redis.TransactionResult;
import io.sluice.testing.TestClock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;

/** The handles of one connection, with a list for a socket and a map for a store. The test runs their thread. */
abstract class ConnectionFixture {

    final HandleFixture calls = new HandleFixture();
    final TestClock clock = new TestClock();
    final MeterRegistry meters = new SimpleMeterRegistry();
    final MapStore store = new MapStore();

    private final Deque<Runnable> tasks = new ArrayDeque<>();
    private final List<GoMessage> sent = new ArrayList<>();
    private final PdfSettings settings = new Binder(
                    new MapConfigurationPropertySource(Map.of("sluice.pdf-name", "pdf.example.net")))
            .bindOrCreate("sluice", PdfSettings.class);
    private final HandleServices services = new HandleServices(
            new ListChannel(), store, settings, Duration.ofMinutes(2), clock, new PdfMetrics(meters));
    private final ReportClock reportClock = new ReportClock(clock, () -> 0);

    final ConnectionLoad load = new ConnectionLoad(reportClock, () -> {});
    final StateSynchronizer synchronizer = new StateSynchronizer(services, reportClock);
    final HandleDispatcher dispatcher =
            new HandleDispatcher(services, new LoadLimiter(settings.limits()), synchronizer, reportClock, load);

    final class MapStore implements HandleStore {
        /** What every write fails with; null while writes succeed. */
        RuntimeException failure;

        boolean reachable = true;
        boolean olderConnectionsEnded;

        @Override
        public boolean isReachable() {
            return reachable;
        }

        @Override
        public <T> CompletableFuture<T> transact(
                List<SessionKey> keys, Function<Map<SessionKey, Session>, TransactionResult<T>> change) {
            if (failure != null) {
                return CompletableFuture.failedFuture(failure);
            }
            Map<SessionKey, Session> read = new HashMap<>(calls.sessions);
            read.keySet().retainAll(keys);
            TransactionResult<T> result = change.apply(read);
            calls.sessions.putAll(result.sessions());
            return completedFuture(result.result());
        }

        @Override
        public CompletableFuture<?> updateSessionsOfOlderConnections(UnaryOperator<Session> change) {
            calls.sessions.replaceAll((key, session) -> change.apply(session));
            return completedFuture(null);
        }

        @Override
        public void endOlderConnections() {
            olderConnectionsEnded = true;
        }
    }

    private final class ListChannel implements PepChannel {
        @Override
        public ConnectionId id() {
            return new ConnectionId("ggsn1", 2);
        }

        @Override
        public Executor eventLoop() {
            return tasks::add;
        }

        @Override
        public boolean isWritable() {
            return true;
        }

        @Override
        public void send(GoMessage message) {
            sent.add(message);
        }

        @Override
        public void close(PdfMetrics.ConnectionEnd reason, ErrorCode error, String why) {
            sent.add(new GoMessage.Close(GoMessage.CLIENT_TYPE, error, 0, null));
        }
    }

    void failWrites() {
        store.failure = new StoreException("too few Redis replicas acknowledged the write", null);
    }

    /** Sends a REQ for the audio of the call that has the handle's number as its id, and makes that call if need be. */
    void request(int handle) {
        if (calls.session("" + handle) == null) {
            calls.negotiate("" + handle, HandleFixture.audio(true));
        }
        dispatcher.request(Handle.of(handle), List.of(calls.binding("" + handle, HandleFixture.AUDIO)));
    }

    void report(int handle, boolean success) {
        dispatcher.submit(
                Handle.of(handle),
                new HandleInput.DecisionReport(new GoMessage.Report(Handle.of(handle), success, null, null)));
    }

    void delete(int handle) {
        dispatcher.submit(Handle.of(handle), new HandleInput.DeleteRequest(DeleteReason.TEAR));
    }

    void activate(int handle) {
        request(handle);
        report(handle, true);
        assertThat(messages()).containsExactly("authorize " + handle);
    }

    /** Moves the clock by a quarter of a second, and returns what is then sent. */
    List<String> tick() {
        clock.advance(Duration.ofMillis(250));
        dispatcher.tick();
        synchronizer.tick();
        return messages();
    }

    /** Runs the connection's thread until it has nothing to do, and returns what has been sent since the last call. */
    List<String> messages() {
        while (!tasks.isEmpty()) {
            tasks.remove().run();
        }
        List<String> messages = sent.stream().map(ConnectionFixture::describe).toList();
        sent.clear();
        return messages;
    }

    private static String describe(GoMessage message) {
        if (message instanceof GoMessage.DecisionMessage decision) {
            return PdfMetrics.outcome(new OutgoingDecision(decision.decision(), true, "", "", null)) + " "
                    + number(decision.handle());
        } else if (message instanceof GoMessage.SynchronizeRequest request) {
            return "SSQ " + (request.handle() == null ? "all" : number(request.handle()));
        }
        return message.getClass().getSimpleName();
    }

    private static int number(Handle handle) {
        return Integer.parseInt(handle.value().hex(), 16);
    }
}
