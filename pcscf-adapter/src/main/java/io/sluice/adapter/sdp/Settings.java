package io.sluice.adapter.sdp;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The bandwidths and attributes of one section. */
public record Settings(List<Fact.Setting> all) {
    /** The line that gave this attribute, or one that excludes it. */
    public Fact.@Nullable Setting get(Attribute attribute) {
        for (int i = 0; i < all.size(); i++) {
            if (all.get(i).attribute().family() == attribute.family()) {
                return all.get(i);
            }
        }
        return null;
    }

    public boolean has(Attribute attribute) {
        Fact.Setting setting = get(attribute);
        return setting != null && setting.attribute() == attribute;
    }
}
