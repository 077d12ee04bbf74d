package io.sluice.adapter.admin;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.sluice.adapter.records.CallRecord;
import io.sluice.adapter.records.RecordSettings;
import io.sluice.adapter.sdp.IpAddresses;
import io.sluice.go.Octets;
import io.sluice.session.SearchTerms;
import io.sluice.store.redis.RecordStore;
import java.time.Clock;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lists and finds the records of ended calls. Its methods wait for Redis. */
public final class RecordFinder {

    private final RecordStore store;
    private final RecordSettings settings;
    private final Clock clock;

    /**
     * Records, newest first.
     *
     * @param next the value of {@code after} for the next page; absent on the last
     */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record RecordList(
            List<CallRecord> records, @Nullable String next) {}

    RecordFinder(RecordStore store, RecordSettings settings, Clock clock) {
        this.store = store;
        this.settings = settings;
        this.clock = clock;
    }

    /** {@code term} is one of the {@link SearchTerms}, or null for all records. */
    public RecordList find(@Nullable String term, @Nullable String after, int limit) {
        List<CallRecord> found = store
                .find(term, clock.instant().minus(settings.maxAge()), SessionFinder.cursor(after), limit + 1)
                .join()
                .stream()
                .map(stored -> CallRecord.parse(stored.json()))
                .toList();
        return found.size() > limit
                ? new RecordList(found.subList(0, limit), found.get(limit - 1).id())
                : new RecordList(found, null);
    }

    /** The records that have the text as their Call-ID, UE or party. */
    public List<CallRecord> byAnyIdentifier(String text, int limit) {
        return Stream.concat(
                        Stream.of(SearchTerms.callId(text), SearchTerms.party(text)),
                        Stream.of(text)
                                .filter(each -> IpAddresses.parse(each) != null)
                                .map(SessionFinder::ueTerm))
                .flatMap(term -> find(term, null, limit).records().stream())
                .distinct()
                .sorted(Comparator.comparing(CallRecord::id).reversed())
                .toList();
    }

    public Optional<CallRecord> byId(String id) {
        return id.matches("[0-9a-f]{48}")
                ? store.read(Octets.ofHex(id)).join().map(stored -> CallRecord.parse(stored.json()))
                : Optional.empty();
    }
}
