package io.sluice.pdf.decision;

import io.sluice.session.BoundFlow;
import io.sluice.session.SessionKey;
import io.sluice.session.TokenId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The bindings of a request that was granted.
 *
 * @param digest of the whole request; it stays the same when a session leaves the bearer
 */
record AuthorizedBindings(long digest, List<SessionBinding> sessions) {
    /** One session's flows on a bearer. */
    record SessionBinding(TokenId token, List<BoundFlow> flows) {}

    AuthorizedBindings {
        sessions = List.copyOf(sessions);
    }

    boolean has(SessionKey key) {
        for (SessionBinding binding : sessions) {
            if (binding.token().key().equals(key)) {
                return true;
            }
        }
        return false;
    }

    boolean has(@Nullable TokenId token) {
        return sessions.stream().anyMatch(binding -> binding.token().equals(token));
    }

    boolean hasTheTokensOf(AuthorizedBindings other) {
        return sessions.size() == other.sessions.size()
                && sessions.stream().allMatch(binding -> other.has(binding.token()));
    }

    /** Adds the keys of its sessions that the list does not have yet. */
    void addSessionsTo(List<SessionKey> keys) {
        for (SessionBinding binding : sessions) {
            if (!keys.contains(binding.token().key())) {
                keys.add(binding.token().key());
            }
        }
    }
}
