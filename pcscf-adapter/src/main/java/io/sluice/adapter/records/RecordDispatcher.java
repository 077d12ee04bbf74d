package io.sluice.adapter.records;

import io.sluice.adapter.network.Gateways;
import io.sluice.adapter.outbox.OutboxDispatcher;
import io.sluice.session.RecordDemand;
import io.sluice.session.Session;
import io.sluice.store.redis.Outbox;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Writes the records that no P-CSCF's request could: those that need a gateway's counts, and those of calls that the PDF ended. */
public final class RecordDispatcher extends OutboxDispatcher {

    private static final Duration LEASE = Duration.ofSeconds(5);
    private static final int MOST_IN_FLIGHT = 128;

    /** From the call's end. After that the record is written without counts. */
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(30);

    private static final Duration RETRY_GAP = Duration.ofSeconds(1);

    private final Gateways gateways;
    private final CallRecorder recorder;

    public RecordDispatcher(Outbox outbox, Gateways gateways, CallRecorder recorder, Clock clock) {
        super(outbox, clock, LEASE, MOST_IN_FLIGHT);
        this.gateways = gateways;
        this.recorder = recorder;
    }

    @Override
    protected CompletableFuture<?> carryOut(Session ended) {
        return gateways.traffic(ended).thenCompose(traffic -> {
            Instant now = clock.instant();
            Instant since = Objects.requireNonNullElse(ended.tagged().get(Session.RELEASED_AT), Instant.EPOCH);
            boolean waits =
                    traffic.isEmpty() && RecordDemand.needsCounts(ended) && now.isBefore(since.plus(LONGEST_WAIT));
            AtomicReference<@Nullable Session> before = new AtomicReference<>();
            return outbox.settle(
                            ended.key(),
                            session -> {
                                before.set(session);
                                return waits || !session.identity().equals(ended.identity())
                                        ? session
                                        : recorder.withRecord(session, traffic.orElse(null), now);
                            },
                            now.plus(RETRY_GAP))
                    .thenAccept(stored -> CallRecorder.log(before.get(), stored.orElse(null)));
        });
    }
}
