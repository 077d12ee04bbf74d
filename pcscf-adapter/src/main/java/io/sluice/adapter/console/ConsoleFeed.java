package io.sluice.adapter.console;

import io.sluice.adapter.admin.GgsnView;
import io.sluice.adapter.admin.SessionFinder;
import io.sluice.adapter.admin.SessionList;
import io.sluice.adapter.admin.SessionSummary;
import io.sluice.adapter.explain.Enforcement;
import io.sluice.adapter.explain.Explainer;
import io.sluice.adapter.explain.Explanation;
import io.sluice.adapter.negotiation.RefusedException;
import io.sluice.adapter.network.NetworkMonitor;
import io.sluice.adapter.network.NetworkView;
import io.sluice.adapter.rest.EnforcementReader;
import io.sluice.adapter.rest.EventView;
import io.sluice.adapter.rest.Json;
import io.sluice.adapter.rest.RestOptions;
import io.sluice.adapter.rest.SessionView;
import io.sluice.service.launch.Version;
import io.sluice.session.LadderStep;
import io.sluice.session.Session;
import io.sluice.session.SessionHistory;
import io.swagger.v3.oas.annotations.Hidden;
import java.time.Instant;
import java.util.List;
import org.springframework.http.CacheControl;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** What the page polls. It is made of the REST interface's own views, but is no part of that interface. */
@Hidden
@RestController
final class ConsoleFeed {
    private static final int SESSIONS_LISTED = 30;

    private final SessionFinder finder;
    private final NetworkMonitor networks;
    private final Explainer explainer;
    private final EnforcementReader enforcementReader;
    private final String pdfName;

    record Overview(
            String version,
            List<GgsnView> ggsns,
            List<NetworkView> networks,
            List<SessionSummary> sessions,
            boolean more) {}

    /** All from one read of the session, so that the parts of the page agree. */
    record Detail(
            Instant created,
            SessionView session,
            List<StepView> steps,
            int stepsKept,
            List<EventView> events,
            Explanation explanation) {}

    record StepView(Instant time, String kind, String note) {
        static StepView of(LadderStep step) {
            return new StepView(step.time(), step.label(), step.note());
        }
    }

    ConsoleFeed(
            SessionFinder finder,
            NetworkMonitor networks,
            Explainer explainer,
            EnforcementReader enforcementReader,
            RestOptions options) {
        this.finder = finder;
        this.networks = networks;
        this.explainer = explainer;
        this.enforcementReader = enforcementReader;
        this.pdfName = options.pdfName();
    }

    @GetMapping("/console/overview")
    ResponseEntity<byte[]> overview(@RequestParam(defaultValue = "") String find) {
        SessionList list =
                find.isEmpty() ? finder.newest(null, SESSIONS_LISTED) : finder.byAnyIdentifier(find, SESSIONS_LISTED);
        return json(
                new Overview(Version.CURRENT, finder.ggsns(), networks.views(), list.sessions(), list.next() != null));
    }

    @GetMapping("/console/session")
    ResponseEntity<byte[]> session(@RequestParam String id) {
        Session session = finder.byId(id).orElseThrow(() -> RefusedException.unknownSession(id));
        Enforcement enforcement = enforcementReader.read(session);
        return json(new Detail(
                session.identity().created(),
                SessionView.of(session, enforcement, pdfName, List.of()),
                session.history().steps().stream().map(StepView::of).toList(),
                SessionHistory.STEPS_KEPT,
                EventView.Events.of(session).events(),
                explainer.explain(session, enforcement)));
    }

    private static ResponseEntity<byte[]> json(Object body) {
        return ResponseEntity.ok()
                .contentType(MediaType.APPLICATION_JSON)
                .cacheControl(CacheControl.noStore())
                .body(Json.write(body));
    }
}
