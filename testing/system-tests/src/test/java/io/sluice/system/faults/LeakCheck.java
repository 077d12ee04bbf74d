package io.sluice.system.faults;

import static io.sluice.testing.Polling.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.standalone.serve.RunningServices;
import io.sluice.testing.RedisProcess;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;

/** Checks that ended calls leave nothing in Redis. */
final class LeakCheck {
    private LeakCheck() {}

    /**
     * Waits until the adapters have recorded every delivery, which comes after the webhook has the event. If they were
     * killed before that, the session would rightly stay for another adapter to deliver it again.
     */
    static void awaitEmptyOutbox(List<RedisProcess> primaries) {
        eventually(() -> assertThat(primaries)
                .flatMap(primary -> primary.command("KEYS *:outbox").lines().toList())
                .isEmpty());
    }

    /**
     * Runs a PDF whose clock is five minutes ahead. By then released sessions and lost GGSNs have expired, but a session
     * that nobody released has not, so a leak shows as a key.
     */
    static void expectNoKeyLeft(List<String> redis, List<RedisProcess> primaries) {
        RunningServices pdf =
                InProcessServices.pdf(Clock.offset(Clock.tickMillis(ZoneOffset.UTC), Duration.ofMinutes(5)), redis);
        try (pdf) {
            eventually(() -> assertThat(primaries)
                    .flatMap(primary -> primary.command("KEYS *").lines().toList())
                    .filteredOn(
                            key -> !key.toString()
                                    .matches(
                                            "sluice:\\{\\d+}:(census|incarnation|census-lease|audit-lease|records|records-lease)"))
                    .isEmpty());
        }
        assertThat(primaries.stream()
                        .flatMap(primary -> primary.command("KEYS *:census")
                                .lines()
                                .flatMap(key -> primary.command("HVALS " + key).lines())))
                .containsOnly("0");
    }
}
