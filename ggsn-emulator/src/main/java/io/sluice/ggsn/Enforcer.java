package io.sluice.ggsn;

import java.util.concurrent.CompletionStage;

/**
 * Applies the decisions for one PDP context to real packets. The GGSN reports on a decision only when its enforcer has
 * finished with it, and holds that context's later decisions back until then. Both methods are called on the GGSN's
 * event loop, so they must not block; their results may complete on any thread.
 */
public interface Enforcer {
    /**
     * Puts this policy in place of the context's last. If the result fails, the last policy must still be in force, and
     * the decision is reported as failed.
     */
    CompletionStage<?> enforce(ContextSnapshot context);

    /**
     * Removes the context's policy, after any call to {@link #enforce} that has not finished. It is called once, when
     * the context ends or its activation is rejected, but not when the GGSN is closed: that leaves the policy in force
     * for a GGSN that will {@link Ggsn#restore} it.
     */
    CompletionStage<?> release();
}
