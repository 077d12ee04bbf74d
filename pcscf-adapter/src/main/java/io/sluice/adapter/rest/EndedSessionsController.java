package io.sluice.adapter.rest;

import io.sluice.session.Session;
import io.sluice.store.redis.Duty;
import io.sluice.store.redis.Outbox;
import io.sluice.store.redis.SessionStore;
import io.sluice.store.redis.StoreConnection;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import java.util.Objects;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** Tells a SIP proxy which of its calls Sluice has ended. The proxy asks, so it needs no listener and no secret of its own. */
@RestController
@Tag(name = "sessions")
final class EndedSessionsController {
    /** The Kamailio include reads this many in one turn. */
    private static final int PAGE = 90;

    private final StoreConnection redis;
    private final SessionStore store;

    /** {@code cause} is the word that the call's record has. */
    record EndedSession(String id, String cause) {}

    record EndedSessions(List<EndedSession> sessions) {}

    EndedSessionsController(StoreConnection redis, SessionStore store) {
        this.redis = redis;
        this.store = store;
    }

    @GetMapping(path = "/v1/proxies/{name}/ended", produces = MediaType.APPLICATION_JSON_VALUE)
    @Operation(
            summary = "List up to " + PAGE
                    + " sessions that have ended without this proxy's release, which takes each off the list")
    EndedSessions listEndedSessions(@PathVariable String name) {
        Outbox ended = new Outbox(redis, store, Duty.hangUpAt(FieldType.name("name", name)));
        return new EndedSessions(SessionService.join(ended.peek(PAGE)).stream()
                .map(session -> new EndedSession(
                        session.id(),
                        Objects.requireNonNullElse(session.tagged().get(Session.RELEASE_CAUSE), "release")))
                .toList());
    }
}
