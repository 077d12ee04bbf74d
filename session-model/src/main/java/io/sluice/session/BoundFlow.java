package io.sluice.session;

import io.sluice.go.FlowId;
import io.sluice.session.media.AuthorizedFlow;
import io.sluice.session.media.AuthorizedMedia;
import io.sluice.session.media.MediaComponent;
import org.jspecify.annotations.Nullable;

/**
 * A flow that a bearer was authorized for.
 *
 * @param generation of its component at that time
 * @param live whether that component still exists
 * @param lastKnown for a flow that is not live, what stays installed with its gates closed; null for nothing
 */
public record BoundFlow(
        FlowId id, int generation, boolean live, @Nullable AuthorizedFlow lastKnown) {
    public static BoundFlow of(FlowId id, int generation) {
        return new BoundFlow(id, generation, true, null);
    }

    public boolean existsIn(AuthorizedMedia media) {
        MediaComponent component = media.component(id.component());
        return component != null && component.generation() == generation;
    }

    /** What to install for this flow; null for nothing. */
    public @Nullable AuthorizedFlow resolve(AuthorizedMedia media) {
        return live ? media.flow(id) : lastKnown;
    }

    /**
     * This flow, no longer live, as {@code last} has it but with its gates closed. If {@code last} lacks it, it is
     * dropped.
     */
    BoundFlow closedAsIn(AuthorizedMedia last) {
        if (!live) {
            return this;
        }
        AuthorizedFlow flow = last.flow(id);
        return new BoundFlow(id, generation, false, flow == null ? null : flow.closed());
    }

    public BoundFlow dropped() {
        return new BoundFlow(id, generation, false, null);
    }
}
