package io.sluice.session.media;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a session authorizes now.
 *
 * @param answered whether some dialog has an answer; without one no new bearer is authorized
 * @param groups component numbers that may share a bearer only with each other (RFC 3524)
 */
public record Media(boolean answered, List<Component> components, List<List<Integer>> groups) {
    public static final Media NONE = new Media(false, List.of(), List.of());

    public Media {
        components = List.copyOf(components);
        groups = List.copyOf(groups);
    }

    public @Nullable Component component(int number) {
        for (Component component : components) {
            if (component.number() == number) {
                return component;
            }
        }
        return null;
    }

    public @Nullable ClassedFlow flow(FlowId id) {
        Component component = component(id.component());
        if (component != null) {
            for (Flow flow : component.flows()) {
                if (flow.number() == id.flow()) {
                    return new ClassedFlow(component.qosClass(), flow);
                }
            }
        }
        return null;
    }

    /** The same components with every gate closed. */
    public List<Component> closedComponents() {
        return components.stream().map(Component::closed).toList();
    }
}
