package io.sluice.adapter.admin;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.sluice.adapter.explain.OneOf;
import io.sluice.session.Labels;
import io.sluice.session.Session;
import io.sluice.session.SessionIdentity;
import io.sluice.session.media.MediaComponent;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A session as a list shows it. It has no token.
 *
 * @param media the media type of each component
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record SessionSummary(
        String id,
        @OneOf(Session.State.class) String state,
        @Nullable String callId,
        @Nullable String icid,
        @Nullable String caller,
        @Nullable String callee,
        Instant created,
        List<String> media,
        int bearerCount) {
    public static SessionSummary of(Session session) {
        SessionIdentity identity = session.identity();
        return new SessionSummary(
                identity.id(),
                Labels.of(session.state()),
                identity.callId(),
                identity.icid(),
                session.tagged().get(Session.CALLER),
                session.tagged().get(Session.CALLEE),
                identity.created(),
                session.media().components().stream()
                        .map(MediaComponent::mediaType)
                        .toList(),
                session.bearers().size());
    }
}
