package io.sluice.gateway.bearer;

import io.sluice.ggsn.ContextSnapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The bearers that are in the kernel, by session. One thread changes it, and any may read it. */
final class BearerRegistry {
    private final Map<String, List<EnforcedBearer>> bySession = new ConcurrentHashMap<>();
    private final AtomicInteger count = new AtomicInteger();

    /** Records what the kernel now has for a bearer; null if nothing. */
    void update(EnforcedBearer bearer, @Nullable ContextSnapshot enforced) {
        boolean wasThere = bearer.enforced != null;
        bearer.enforced = enforced;
        if (wasThere == (enforced != null)) {
            return;
        }
        List<EnforcedBearer> bearers = new ArrayList<>(of(bearer.session));
        if (wasThere) {
            bearers.remove(bearer);
        } else {
            bearers.add(bearer);
        }
        count.addAndGet(wasThere ? -1 : 1);
        bySession.compute(bearer.session, (session, old) -> bearers.isEmpty() ? null : List.copyOf(bearers));
    }

    List<EnforcedBearer> of(String session) {
        return bySession.getOrDefault(session, List.of());
    }

    Stream<EnforcedBearer> all() {
        return bySession.values().stream().flatMap(List::stream);
    }

    int size() {
        return count.get();
    }
}
