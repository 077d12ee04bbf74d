package io.sluice.session.media;

/** A flow with its component's class: all that a bearer needs to carry it. */
public record ClassedFlow(QosClass qosClass, Flow flow) {
    public ClassedFlow closed() {
        return new ClassedFlow(qosClass, flow.closed());
    }
}
