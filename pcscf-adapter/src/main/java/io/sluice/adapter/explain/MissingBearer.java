package io.sluice.adapter.explain;

import io.sluice.session.BearerDemand;
import io.sluice.session.Session;
import io.sluice.session.media.MediaComponent;
import java.util.ArrayList;
import java.util.List;

/** A component that has no bearer at its network's gateway, so that its gates are not in force. */
public record MissingBearer(int component, String cause) {

    public static List<MissingBearer> of(Session session) {
        if (session.tagged().get(Session.GATEWAY_UE) == null) {
            return List.of();
        }
        List<MediaComponent> wanted = BearerDemand.wanted(session);
        List<MissingBearer> missing = new ArrayList<>();
        for (MediaComponent component : session.media().components()) {
            String denial = BearerDemand.denial(session, component);
            if (denial != null) {
                missing.add(new MissingBearer(component.number(), denial));
            } else if (wanted.contains(component) && !BearerDemand.hasBearer(session, component)) {
                missing.add(new MissingBearer(component.number(), "the gateway has yet to set it up"));
            }
        }
        return missing;
    }
}
