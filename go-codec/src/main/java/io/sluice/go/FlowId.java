package io.sluice.go;

/** A flow identifier: the number of an {@code m=} line and of an IP flow within it (TS 29.207 annex C). */
public record FlowId(int component, int flow) {
    public FlowId {
        FieldRange.check("component", component, FieldRange.UNSIGNED_16);
        FieldRange.check("flow", flow, FieldRange.UNSIGNED_16);
    }

    @Override
    public String toString() {
        return "<" + component + "," + flow + ">";
    }
}
