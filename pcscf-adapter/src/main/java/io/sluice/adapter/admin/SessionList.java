package io.sluice.adapter.admin;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.sluice.session.Session;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sessions, newest first.
 *
 * @param next the value of {@code after} for the next page; absent on the last
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record SessionList(
        List<SessionSummary> sessions, @Nullable String next) {
    static SessionList of(List<Session> sessions, @Nullable String next) {
        return new SessionList(sessions.stream().map(SessionSummary::of).toList(), next);
    }
}
