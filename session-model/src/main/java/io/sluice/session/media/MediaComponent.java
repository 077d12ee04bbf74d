package io.sluice.session.media;

import io.sluice.go.QosClass;
import java.util.List;

/**
 * A live media component: one {@code m=} line, merged over the dialogs that have it.
 *
 * @param generation tells this component from an earlier one that had its number
 * @param mediaType the SDP media type, such as {@code audio}
 */
public record MediaComponent(int number, int generation, String mediaType, QosClass qosClass, List<IpFlow> flows) {
    public MediaComponent {
        flows = List.copyOf(flows);
    }

    MediaComponent closed() {
        return new MediaComponent(
                number,
                generation,
                mediaType,
                qosClass,
                flows.stream().map(IpFlow::closed).toList());
    }
}
