package io.sluice.adapter.network;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisURI;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.sluice.adapter.call.CallDriver;
import io.sluice.adapter.call.PcscfRequest;
import io.sluice.adapter.call.SessionUpdater;
import io.sluice.adapter.negotiation.Party;
import io.sluice.adapter.policy.Network;
import io.sluice.adapter.policy.PolicySettings;
import io.sluice.adapter.sdp.IpAddresses;
import io.sluice.go.Prefix;
import io.sluice.session.Booking;
import io.sluice.session.Load;
import io.sluice.session.SessionKey;
import io.sluice.session.Share;
import io.sluice.session.TimerDurations;
import io.sluice.store.redis.BookingAuditor;
import io.sluice.store.redis.NetworkBooks;
import io.sluice.store.redis.Partition;
import io.sluice.store.redis.SessionStore;
import io.sluice.store.redis.StoreConnection;
import io.sluice.testing.RedisProcess;
import io.sluice.testing.TestClock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert;
import org.junit.jupiter.api.Test;

/**
 * Three adapters' real code and a real Redis, with each Redis command run in a seeded order. A command may run twice, run after its
 * sender has given up, or be lost, which is also what a crash between two writes leaves. {@code -Dsluice.books.seeds=N} runs more.
 */
class BooksSimulationTest {

    private static final int SEEDS = Integer.getInteger("sluice.books.seeds", 40);
    private static final int STEPS = 250;
    private static final int CALLS = 5;
    private static final Share LIMITS = new Share(new Load(4, 600_000, 500_000), new Load(2, 400_000, 400_000));
    private static final Network NETWORK =
            new Network("lan", List.of(new Prefix(IpAddresses.parse("10.0.0.0"), 8)), false, LIMITS, null, true);

    private final TestClock clock = new TestClock();
    private final MeterRegistry meters = new SimpleMeterRegistry();
    private final SessionUpdater updater =
            new SessionUpdater(PolicySettings.DEFAULT, List.of(NETWORK), Duration.ofDays(30), 16, new Random(0));
    private final List<AdmissionControl> adapters = new ArrayList<>();
    private final List<HeldRedisClient.HeldCommand> stragglers = new ArrayList<>();
    private HeldRedisClient client;
    private SessionStore observer;
    private NetworkBooks books;
    private BookingAuditor auditor;
    private Random random;
    private List<String> ids;
    private int refusals;

    @Test
    void theCallsAdmittedNeverPassALimitAndAnAuditLeavesTheBooksExact() {
        try (RedisProcess server = RedisProcess.start();
                HeldRedisClient held = new HeldRedisClient(RedisURI.create("127.0.0.1", server.port()));
                RedisClient direct = RedisClient.create(RedisURI.create("127.0.0.1", server.port()));
                StoreConnection heldRedis = new StoreConnection(held, 0, meters);
                StoreConnection redis = new StoreConnection(direct, 0, meters)) {
            client = held;
            observer = store(redis);
            books = new NetworkBooks(redis, NETWORK.name());
            auditor = new BookingAuditor(redis, observer, List.of(books), clock, meters);
            IntStream.range(0, 3)
                    .forEach(i -> adapters.add(new AdmissionControl(
                            List.of(NETWORK),
                            heldRedis,
                            store(heldRedis),
                            (session, refusal) -> completedFuture(null),
                            meters)));
            held.holdThisThread();
            for (int seed = 0; seed < SEEDS; seed++) {
                assertThatCode(run(seed)).as("seed " + seed).doesNotThrowAnyException();
                assertThat(server.command("KEYS *:books:lan:[^r]*") + server.command("KEYS *:booked"))
                        .as("seed " + seed)
                        .isBlank();
            }
        }
        assertThat(refusals).isPositive();
        assertThat(meters.get("sluice.network.booking.corrections").counter().count())
                .isPositive();
    }

    private ThrowableAssert.ThrowingCallable run(int seed) {
        random = new Random(seed);
        ids = IntStream.range(0, CALLS).mapToObj(i -> seed + "-" + i).toList();
        return () -> {
            for (int step = 0; step < STEPS; step++) {
                step();
                List<Booking> bookings = bookings();
                assertThat(sum(bookings, Share::link).exceeds(LIMITS.link()))
                        .as("the link: " + bookings)
                        .isFalse();
                assertThat(sum(bookings, Share::link).exceeds(books.booked().join()))
                        .as("the books: " + bookings)
                        .isFalse();
                assertThat(bookings.stream()
                                .collect(Collectors.groupingBy(Booking::ue))
                                .values())
                        .noneMatch(ofUe -> sum(ofUe, Share::ue).exceeds(LIMITS.ue()));
            }
            auditLater();
            expectAnOfferToBeRefusedOnlyForWantOfRoom(seed + "-last");
            ids.forEach(id -> complete(id, new PcscfRequest.Release(null)));
            assertThat(books.booked().join()).isEqualTo(Load.NONE);
        };
    }

    private void step() {
        int dice = random.nextInt(100);
        if (dice < 25 || client.held.isEmpty()) {
            String id = pick(ids);
            PcscfRequest request = request(id);
            IntStream.rangeClosed(0, random.nextInt(4) / 3).forEach(repeat -> send(id, request));
        } else if (dice < 88) {
            take(client.held).runAndReply();
        } else if (dice < 94) {
            HeldRedisClient.HeldCommand command = take(client.held);
            stragglers.add(command);
            if (random.nextBoolean()) {
                command.fail();
            } else {
                command.runAndReply();
            }
        } else if (dice < 97 && !stragglers.isEmpty()) {
            take(stragglers).run();
        } else if (dice < 99) {
            auditor.audit(Partition.of(SessionKey.of(pick(ids))));
        } else {
            auditLater();
        }
    }

    /** No write is under way for longer than a few seconds, so by a later audit each has landed or never will. */
    private void auditLater() {
        while (!client.held.isEmpty()) {
            take(client.held).fail();
        }
        stragglers.clear();
        clock.advance(Duration.ofSeconds(20));
        ids.forEach(id -> auditor.audit(Partition.of(SessionKey.of(id))));
        assertThat(books.booked().join()).isEqualTo(sum(bookings(), Share::link));
    }

    private void expectAnOfferToBeRefusedOnlyForWantOfRoom(String id) {
        boolean fits = !sum(bookings(), Share::link)
                .with(new Load(1, 100_800, 100_800), Long::sum)
                .exceeds(LIMITS.link());
        assertThat(complete(id, offer("10.9.9.9", "a=sendrecv")).isCompletedExceptionally())
                .isEqualTo(!fits);
        complete(id, new PcscfRequest.Release(null));
    }

    /** Only offers give the UE's address, so every call that is booked could have been refused. */
    private PcscfRequest request(String id) {
        String line = pick(List.of("a=sendrecv", "a=inactive", "b=AS:90", "b=AS:200", "b=AS:350", "b=AS:5000"));
        return switch (random.nextInt(9)) {
            case 0, 1, 2 -> offer("10.0.0." + (1 + Math.floorMod(id.hashCode() + random.nextInt(8) / 7, 3)), line);
            case 3, 4, 5 ->
                new PcscfRequest.Answer(
                        Party.NETWORK,
                        CallDriver.sdp(
                                random.nextInt(5) == 0 ? "c=IN IP4 10.1.1.1" : CallDriver.NET4,
                                CallDriver.NET_AUDIO,
                                line),
                        pick(List.of("a", "a", "b")));
            case 6 -> new PcscfRequest.Confirm("a");
            case 7 -> new PcscfRequest.Rollback(null, null);
            default -> new PcscfRequest.Release(null);
        };
    }

    private static PcscfRequest offer(String ue, String line) {
        return new PcscfRequest.Offer(
                Party.UE,
                CallDriver.sdp("c=IN IP4 " + ue, CallDriver.UE_AUDIO, line),
                null,
                null,
                null,
                null,
                null,
                null,
                IpAddresses.parse(ue),
                PcscfRequest.CallDetails.NONE);
    }

    private CompletableFuture<?> send(String id, PcscfRequest request) {
        Instant now = clock.instant();
        return pick(adapters)
                .update(
                        id,
                        request,
                        now,
                        (session, room) ->
                                updater.update(id, session, request, room, now).session())
                .whenComplete((stored, failure) ->
                        refusals += failure != null && failure.getMessage().contains("may have") ? 1 : 0);
    }

    private CompletableFuture<?> complete(String id, PcscfRequest request) {
        CompletableFuture<?> result = send(id, request);
        while (!client.held.isEmpty()) {
            client.held.remove(0).runAndReply();
        }
        return result;
    }

    /** No session that has an answer is authorized more than it has booked. */
    private List<Booking> bookings() {
        return observer.readAll(ids.stream().map(SessionKey::of).toList()).join().stream()
                .filter(session -> !session.isReleased())
                .map(session -> {
                    assertThat(session.media().components().stream()
                                    .flatMap(component -> component.flows().stream())
                                    .filter(flow -> session.media().answered())
                                    .mapToLong(flow -> flow.uplink().rate())
                                    .sum())
                            .isLessThanOrEqualTo(
                                    Booking.of(session).share().ue().uplink());
                    return Booking.of(session);
                })
                .toList();
    }

    private static Load sum(List<Booking> bookings, Function<Share, Load> part) {
        return bookings.stream()
                .map(Booking::share)
                .map(part)
                .reduce(Load.NONE, (one, other) -> one.with(other, Long::sum));
    }

    private SessionStore store(StoreConnection redis) {
        return new SessionStore(
                redis, new TimerDurations(Duration.ofSeconds(1), Duration.ofSeconds(1), Duration.ofSeconds(1)), meters);
    }

    private <T> T pick(List<T> list) {
        return list.get(random.nextInt(list.size()));
    }

    private <T> T take(List<T> list) {
        return list.remove(random.nextInt(list.size()));
    }
}
