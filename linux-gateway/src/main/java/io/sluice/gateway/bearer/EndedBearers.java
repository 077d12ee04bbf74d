package io.sluice.gateway.bearer;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** The counts of bearers that have ended, kept in a journal of their own until their call's record has been made. For one thread. */
final class EndedBearers {

    /** After the last bearer of its session has ended. */
    private static final Duration KEPT = Duration.ofMinutes(15);

    private static final int MOST_KEPT = 20_000;

    private final BearerJournal journal;
    private final Deque<Ended> oldestFirst = new ArrayDeque<>();
    private final Map<String, List<StoredBearer>> bySession = new HashMap<>();

    private record Ended(StoredBearer bearer, Instant since) {}

    EndedBearers(BearerJournal journal, Instant now) {
        this.journal = journal;
        journal.read(now.minus(KEPT)).forEach(bearer -> keep(bearer, now));
    }

    void add(StoredBearer bearer, Instant now) {
        keep(bearer, now);
        journal.append(bearer.context().number(), bearer);
        journal.flush();
        if (oldestFirst.size() > MOST_KEPT) {
            forget(oldestFirst.remove().bearer());
        }
    }

    List<StoredBearer> of(String session) {
        return bySession.getOrDefault(session, List.of());
    }

    /** A context's number must not be given out again while its counts are kept. */
    long highestNumber() {
        return journal.highestNumber();
    }

    void maintain(Instant now, Predicate<String> sessionGoesOn) {
        while (!oldestFirst.isEmpty() && oldestFirst.element().since().isBefore(now.minus(KEPT))) {
            StoredBearer oldest = oldestFirst.remove().bearer();
            if (sessionGoesOn.test(oldest.session())) {
                oldestFirst.add(new Ended(oldest, now));
            } else {
                forget(oldest);
            }
        }
        journal.flush();
        journal.maintain(now, () -> oldestFirst.stream().map(Ended::bearer));
    }

    private void keep(StoredBearer bearer, Instant now) {
        oldestFirst.add(new Ended(bearer, now));
        bySession
                .computeIfAbsent(bearer.session(), session -> new ArrayList<>(1))
                .add(bearer);
    }

    private void forget(StoredBearer bearer) {
        bySession.computeIfPresent(
                bearer.session(), (session, kept) -> kept.remove(bearer) && kept.isEmpty() ? null : kept);
        journal.append(bearer.context().number(), null);
    }
}
