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
    record SessionBinding(TokenId token, List<BoundFlow> flows) {
        /** Whether it has each of these flows, and of the same component: a component's number can be used again. */
        boolean covers(List<BoundFlow> others) {
            for (BoundFlow other : others) {
                if (flows.stream()
                        .noneMatch(own -> own.generation() == other.generation()
                                && own.id().equals(other.id()))) {
                    return false;
                }
            }
            return true;
        }
    }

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

    /**
     * Whether those bindings grant something that these do not. The same request does so if a component that it names
     * has been removed and added again.
     */
    boolean isChangedBy(AuthorizedBindings later) {
        return (digest != later.digest
                || later.sessions.stream()
                        .anyMatch(next -> sessions.stream()
                                .anyMatch(own -> own.token().equals(next.token()) && !own.covers(next.flows()))));
    }

    /** The binding of a session that {@link #has(SessionKey)} finds. */
    SessionBinding of(SessionKey key) {
        return sessions.stream()
                .filter(binding -> binding.token().key().equals(key))
                .findFirst()
                .orElseThrow();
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
