package io.sluice.session.media;

import io.sluice.go.FlowId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a session authorizes now.
 *
 * @param answered whether some dialog has an answer; without one no new bearer is authorized
 * @param groups component numbers that may share a bearer only with each other (RFC 3524)
 */
public record AuthorizedMedia(boolean answered, List<MediaComponent> components, List<List<Integer>> groups) {
    public static final AuthorizedMedia NONE = new AuthorizedMedia(false, List.of(), List.of());

    public AuthorizedMedia {
        components = List.copyOf(components);
        groups = List.copyOf(groups);
    }

    public @Nullable MediaComponent component(int number) {
        for (MediaComponent component : components) {
            if (component.number() == number) {
                return component;
            }
        }
        return null;
    }

    public @Nullable AuthorizedFlow flow(FlowId id) {
        MediaComponent component = component(id.component());
        if (component != null) {
            for (IpFlow flow : component.flows()) {
                if (flow.number() == id.flow()) {
                    return new AuthorizedFlow(component.qosClass(), flow);
                }
            }
        }
        return null;
    }

    /** The same components with every gate closed. */
    public List<MediaComponent> closedComponents() {
        return components.stream().map(MediaComponent::closed).toList();
    }
}
