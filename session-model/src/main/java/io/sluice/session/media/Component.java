package io.sluice.session.media;

import java.util.List;

/**
 * A live media component: one {@code m=} line, merged over the dialogs that have it.
 *
 * @param generation tells this component from an earlier one that had its number
 * @param media the SDP media type, such as {@code audio}
 */
public record Component(int number, int generation, String media, QosClass qosClass, List<Flow> flows) {
    public Component {
        flows = List.copyOf(flows);
    }

    Component closed() {
        return new Component(
                number,
                generation,
                media,
                qosClass,
                flows.stream().map(Flow::closed).toList());
    }
}
