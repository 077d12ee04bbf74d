package io.sluice.pdf.handles;

import io.sluice.pdf.decision.HandleState;
import io.sluice.pdf.settings.PdfSettings;
import java.util.concurrent.atomic.AtomicInteger;

/** The work and the handles of all connections together, against their limits. Only new requests are ever refused for it. */
public final class Budget {
    private final PdfSettings.Limits limits;
    private final AtomicInteger inputs = new AtomicInteger();
    private final AtomicInteger handles = new AtomicInteger();

    public Budget(PdfSettings.Limits limits) {
        this.limits = limits;
    }

    /** Inputs being worked on. */
    void inputs(int change) {
        inputs.addAndGet(change);
    }

    void handles(int change) {
        handles.addAndGet(change);
    }

    boolean admits(HandleState state) {
        return inputs.get() < limits.pendingRequests() && (!state.isUnused() || handles.get() <= limits.handles());
    }
}
