package io.sluice.adapter.console;

import io.sluice.adapter.admin.GgsnView;
import io.sluice.adapter.admin.RecordFinder;
import io.sluice.adapter.admin.SessionFinder;
import io.sluice.adapter.admin.SessionSummary;
import io.sluice.adapter.explain.CallTraffic;
import io.sluice.adapter.explain.Diagnosis;
import io.sluice.adapter.explain.Enforcement;
import io.sluice.adapter.explain.Explainer;
import io.sluice.adapter.explain.Explanation;
import io.sluice.adapter.negotiation.RefusedException;
import io.sluice.adapter.network.Gateways;
import io.sluice.adapter.network.NetworkMonitor;
import io.sluice.adapter.network.NetworkView;
import io.sluice.adapter.records.CallRecord;
import io.sluice.adapter.rest.EnforcementReader;
import io.sluice.adapter.rest.EventView;
import io.sluice.adapter.rest.Json;
import io.sluice.adapter.rest.RestOptions;
import io.sluice.adapter.rest.SessionView;
import io.sluice.service.launch.Version;
import io.sluice.session.LadderStep;
import io.sluice.session.Session;
import io.sluice.session.SessionEvent;
import io.sluice.session.SessionHistory;
import io.sluice.store.format.FormatException;
import io.sluice.store.redis.SessionSearchIndex;
import io.swagger.v3.oas.annotations.Hidden;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.http.CacheControl;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;

/** What the page polls. It is made of the REST interface's own views, but is no part of that interface. */
@Hidden
@RestController
final class ConsoleFeed {
    private static final int LISTED = 30;
    private static final Duration WAIT_FOR_COUNTS = Duration.ofMillis(500);

    private final SessionFinder finder;
    private final RecordFinder records;
    private final Gateways gateways;
    private final NetworkMonitor networks;
    private final Explainer explainer;
    private final EnforcementReader enforcementReader;
    private final String pdfName;

    record Overview(
            String version,
            List<GgsnView> ggsns,
            List<NetworkView> networks,
            List<ListedSession> sessions,
            boolean more,
            List<CallRecord> records) {}

    record ListedSession(SessionSummary session, boolean trouble) {}

    /** All from one read of the session, so that the parts of the page agree. {@code session} has no token. */
    record Detail(
            Instant created,
            JsonNode session,
            Diagnosis diagnosis,
            @Nullable CallTraffic traffic,
            List<StepView> steps,
            boolean stepsCut,
            List<EventView> events,
            Explanation explanation) {}

    record StepView(
            Instant time,
            String kind,
            String note,
            @Nullable String subject) {
        static StepView of(LadderStep step) {
            return new StepView(
                    step.time(), step.label(), step.note(), step.tagged().get(LadderStep.SUBJECT));
        }
    }

    ConsoleFeed(
            SessionFinder finder,
            RecordFinder records,
            Gateways gateways,
            NetworkMonitor networks,
            Explainer explainer,
            EnforcementReader enforcementReader,
            RestOptions options) {
        this.finder = finder;
        this.records = records;
        this.gateways = gateways;
        this.networks = networks;
        this.explainer = explainer;
        this.enforcementReader = enforcementReader;
        this.pdfName = options.pdfName();
    }

    @GetMapping("/console/overview")
    ResponseEntity<byte[]> overview(@RequestParam(defaultValue = "") String find) {
        SessionSearchIndex.Page page = find.isEmpty()
                ? finder.newest(null, LISTED)
                : new SessionSearchIndex.Page(finder.byAnyIdentifier(find, LISTED), null);
        List<CompletableFuture<Optional<CallTraffic>>> counts =
                page.sessions().stream().map(this::traffic).toList();
        List<ListedSession> sessions = new ArrayList<>();
        for (Session session : page.sessions()) {
            CallTraffic traffic = counts.get(sessions.size()).join().orElse(null);
            sessions.add(new ListedSession(SessionSummary.of(session), isInTrouble(session, traffic)));
        }
        return json(new Overview(
                Version.CURRENT,
                finder.ggsns(),
                networks.views(),
                sessions,
                page.next() != null,
                find.isEmpty() ? records.find(null, null, LISTED).records() : records.byAnyIdentifier(find, LISTED)));
    }

    @GetMapping("/console/session")
    ResponseEntity<byte[]> session(@RequestParam String id) {
        Session session = finder.byId(id).orElseThrow(() -> RefusedException.unknownSession(id));
        Enforcement enforcement = enforcementReader.read(session);
        CallTraffic traffic = traffic(session).join().orElse(null);
        Instant created = session.identity().created();
        // A reused id keeps the history of the call before.
        List<StepView> steps = session.history().steps().stream()
                .filter(step -> !step.time().isBefore(created))
                .map(StepView::of)
                .toList();
        Set<SessionEvent> events = session.eventsOfThisCall().collect(Collectors.toSet());
        return json(new Detail(
                created,
                Json.tree(SessionView.of(session, enforcement, pdfName, List.of()))
                        .remove(List.of("token", "chargingVector")),
                explainer.diagnose(session, enforcement, traffic),
                traffic,
                steps,
                steps.size() >= SessionHistory.STEPS_KEPT,
                session.history().numberedEvents().stream()
                        .filter(each -> events.contains(each.event()))
                        .map(each -> EventView.of(session, each))
                        .toList(),
                explainer.explain(session, enforcement)));
    }

    @GetMapping("/console/record")
    ResponseEntity<byte[]> record(@RequestParam String id) {
        return records.byId(id)
                .map(ConsoleFeed::json)
                .orElseGet(() -> ResponseEntity.notFound().build());
    }

    /** One session whose negotiation cannot be read must not take the list away. */
    private boolean isInTrouble(Session session, @Nullable CallTraffic traffic) {
        try {
            return explainer
                    .diagnose(session, enforcementReader.read(session), traffic)
                    .trouble();
        } catch (FormatException unreadable) {
            return true;
        }
    }

    private CompletableFuture<Optional<CallTraffic>> traffic(Session session) {
        return gateways.traffic(session)
                .completeOnTimeout(Optional.empty(), WAIT_FOR_COUNTS.toMillis(), TimeUnit.MILLISECONDS);
    }

    private static ResponseEntity<byte[]> json(Object body) {
        return ResponseEntity.ok()
                .contentType(MediaType.APPLICATION_JSON)
                .cacheControl(CacheControl.noStore())
                .body(Json.write(body));
    }
}
