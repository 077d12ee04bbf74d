package io.sluice.adapter.rest;

import static java.util.Objects.requireNonNull;

import io.sluice.adapter.explain.Explainer;
import io.sluice.adapter.negotiation.RefusedException;
import io.sluice.adapter.network.Gateways;
import io.sluice.session.Session;
import io.swagger.v3.oas.annotations.Hidden;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/** The routes of one session. {@link ApiDescription} describes them. */
@Hidden
@RestController
@RequestMapping(SessionController.SESSIONS + "{id}")
final class SessionController {
    static final String SESSIONS = "/v1/sessions/";
    static final String ID_MARKS = "._~@:+=-";
    static final int MAX_ID = 200;
    private static final Map<String, SessionRoute> WRITES = Stream.of(SessionRoute.values())
            .filter(operation -> !operation.isRead())
            .collect(Collectors.toUnmodifiableMap(SessionRoute::label, operation -> operation));

    private final SessionService sessions;
    private final PcscfRequestReader reader;
    private final Explainer explainer;
    private final EnforcementReader enforcement;
    private final Gateways gateways;
    private final RequestTimers timers;
    private final String pdfName;

    private record Response(HttpStatus status, @Nullable Object body) {}

    SessionController(
            SessionService sessions,
            PcscfRequestReader reader,
            Explainer explainer,
            EnforcementReader enforcement,
            Gateways gateways,
            RequestTimers timers,
            RestOptions options) {
        this.sessions = sessions;
        this.reader = reader;
        this.explainer = explainer;
        this.enforcement = enforcement;
        this.gateways = gateways;
        this.timers = timers;
        this.pdfName = options.pdfName();
    }

    @PostMapping("/{route}")
    void post(
            @PathVariable String id, @PathVariable String route, HttpServletRequest http, HttpServletResponse response)
            throws IOException {
        SessionRoute operation = WRITES.get(route);
        if (operation == null) {
            throw new ResponseStatusException(
                    HttpStatus.NOT_FOUND, "a session has no route POST " + RequestFields.quoted(route));
        }
        Response reply = timers.time(operation, () -> write(checked(id, http), operation, http));
        if (reply.status() == HttpStatus.CREATED) {
            response.setHeader(HttpHeaders.LOCATION, SESSIONS + id);
        }
        send(reply, response);
    }

    @DeleteMapping
    void delete(@PathVariable String id, HttpServletRequest http, HttpServletResponse response) throws IOException {
        post(id, SessionRoute.RELEASE.label(), http, response);
    }

    @GetMapping
    void get(@PathVariable String id, HttpServletRequest http, HttpServletResponse response) throws IOException {
        send(read(SessionRoute.GET, id, http, session -> view(session, List.of())), response);
    }

    @GetMapping("/events")
    void events(@PathVariable String id, HttpServletRequest http, HttpServletResponse response) throws IOException {
        send(read(SessionRoute.EVENTS, id, http, EventView.Events::of), response);
    }

    @GetMapping("/explain")
    void explain(@PathVariable String id, HttpServletRequest http, HttpServletResponse response) throws IOException {
        send(
                read(SessionRoute.EXPLAIN, id, http, session -> explainer.explain(session, enforcement.read(session))),
                response);
    }

    private Response read(SessionRoute operation, String id, HttpServletRequest http, Function<Session, Object> view) {
        return timers.time(operation, () -> new Response(HttpStatus.OK, view.apply(sessions.read(checked(id, http)))));
    }

    private Response write(String id, SessionRoute operation, HttpServletRequest http) {
        PcscfRequestReader.ParsedRequest read = reader.read(operation, http);
        SessionService.WriteResult written = sessions.write(id, read.request());
        if (operation.endsSession()) {
            return new Response(HttpStatus.NO_CONTENT, null);
        }
        List<String> warnings = new ArrayList<>(written.warnings());
        warnings.addAll(read.warnings());
        Session session = gateways.awaitBearers(requireNonNull(written.session()));
        Object view = read.minimal() ? SessionView.Minimal.of(session, pdfName) : view(session, warnings);
        return new Response(written.created() ? HttpStatus.CREATED : HttpStatus.OK, view);
    }

    private SessionView view(Session session, List<String> warnings) {
        return SessionView.of(session, enforcement.read(session), pdfName, warnings);
    }

    private static void send(Response reply, HttpServletResponse response) throws IOException {
        response.setStatus(reply.status().value());
        if (reply.body() != null) {
            byte[] json = Json.write(reply.body());
            response.setContentType(MediaType.APPLICATION_JSON_VALUE);
            response.setContentLength(json.length);
            response.getOutputStream().write(json);
        }
    }

    /** The framework cuts a path segment at a semicolon, which would make two ids one. */
    private static String checked(String id, HttpServletRequest http) {
        boolean valid = id.length() <= MAX_ID && http.getRequestURI().indexOf(';') < 0;
        for (int i = 0; valid && i < id.length(); i++) {
            char c = id.charAt(i);
            valid = (c < 0x80 && Character.isLetterOrDigit(c)) || ID_MARKS.indexOf(c) >= 0;
        }
        if (!valid) {
            throw RefusedException.badRequest("a session id is 1 to " + MAX_ID + " of A-Z a-z 0-9 " + ID_MARKS);
        }
        return id;
    }
}
