package io.sluice.session.media;

import io.sluice.go.QosClass;

/** A flow with its component's class: all that a bearer needs to carry it. */
public record AuthorizedFlow(QosClass qosClass, IpFlow flow) {
    public AuthorizedFlow closed() {
        return new AuthorizedFlow(qosClass, flow.closed());
    }
}
