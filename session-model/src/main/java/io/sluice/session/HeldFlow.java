package io.sluice.session;

import io.sluice.session.media.ClassedFlow;
import io.sluice.session.media.Component;
import io.sluice.session.media.FlowId;
import io.sluice.session.media.Media;
import org.jspecify.annotations.Nullable;

/**
 * A flow that a bearer was authorized for.
 *
 * @param generation of its component at that time
 * @param live whether that component still exists
 * @param frozen once it does not, the flow as it last was, to stay installed with its gates closed; null if dropped
 */
public record HeldFlow(
        FlowId id, int generation, boolean live, @Nullable ClassedFlow frozen) {
    public static HeldFlow of(FlowId id, int generation) {
        return new HeldFlow(id, generation, true, null);
    }

    public boolean existsIn(Media media) {
        Component component = media.component(id.component());
        return component != null && component.generation() == generation;
    }

    /** What to install for this flow; null for nothing. */
    public @Nullable ClassedFlow resolve(Media media) {
        return live ? media.flow(id) : frozen;
    }

    /** No longer live, and as it was in {@code last}; a flow which that media does not have is dropped. */
    HeldFlow stopped(Media last) {
        if (!live) {
            return this;
        }
        ClassedFlow flow = last.flow(id);
        return new HeldFlow(id, generation, false, flow == null ? null : flow.closed());
    }

    public HeldFlow dropped() {
        return new HeldFlow(id, generation, false, null);
    }
}
