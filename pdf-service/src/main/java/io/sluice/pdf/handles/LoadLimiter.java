package io.sluice.pdf.handles;

import io.sluice.pdf.decision.HandleState;
import io.sluice.pdf.settings.PdfSettings;
import java.util.concurrent.atomic.AtomicInteger;

/** The work and the handles of all connections together, against their limits. Only new requests are ever refused for it. */
public final class LoadLimiter {
    private final PdfSettings.Limits limits;
    private final AtomicInteger pendingInputs = new AtomicInteger();
    private final AtomicInteger openHandles = new AtomicInteger();

    public LoadLimiter(PdfSettings.Limits limits) {
        this.limits = limits;
    }

    /** Inputs being worked on. */
    void pendingInputs(int change) {
        pendingInputs.addAndGet(change);
    }

    void openHandles(int change) {
        openHandles.addAndGet(change);
    }

    boolean admits(HandleState state) {
        return pendingInputs.get() < limits.pendingRequests()
                && (!state.isUnused() || openHandles.get() <= limits.handles());
    }
}
