package io.sluice.session.media;

/** A flow identifier: the number of an {@code m=} line and of a flow within it, both from 1 (TS 29.207 annex C). */
public record FlowId(int component, int flow) {
    @Override
    public String toString() {
        return "<" + component + "," + flow + ">";
    }
}
