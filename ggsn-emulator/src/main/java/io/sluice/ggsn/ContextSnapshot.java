package io.sluice.ggsn;

import io.sluice.go.Authorization;
import io.sluice.go.Binding;
import java.util.List;

/**
 * What an {@link Enforcer} is to enforce, which is also all that a later GGSN needs to {@link Ggsn#restore} the context.
 *
 * @param number the number from which the context's handle and GCID are made
 */
public record ContextSnapshot(long number, List<Binding> bindings, Authorization authorization) {
    public ContextSnapshot {
        bindings = List.copyOf(bindings);
    }
}
