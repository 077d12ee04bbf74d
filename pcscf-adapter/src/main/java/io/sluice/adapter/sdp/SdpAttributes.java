package io.sluice.adapter.sdp;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The bandwidths and attributes of one section. */
public record SdpAttributes(List<SdpFact.Attribute> all) {
    /** The line that gave this attribute, or one that excludes it. */
    public SdpFact.@Nullable Attribute get(SdpAttribute attribute) {
        for (int i = 0; i < all.size(); i++) {
            if (all.get(i).attribute().family() == attribute.family()) {
                return all.get(i);
            }
        }
        return null;
    }

    public boolean has(SdpAttribute attribute) {
        SdpFact.Attribute attributeLine = get(attribute);
        return attributeLine != null && attributeLine.attribute() == attribute;
    }
}
