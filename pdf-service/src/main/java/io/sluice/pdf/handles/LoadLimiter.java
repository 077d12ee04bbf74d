package io.sluice.pdf.handles;

import io.sluice.pdf.decision.HandleState;
import io.sluice.pdf.settings.PdfSettings;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Counts the inputs in progress and the open handles of all connections, against {@code sluice.limits}. Only requests
 * are refused for load.
 */
public final class LoadLimiter {
    private final PdfSettings.Limits limits;
    private final long mostHandles;
    private final AtomicInteger pendingInputs = new AtomicInteger();
    private final AtomicInteger openHandles = new AtomicInteger();

    public LoadLimiter(PdfSettings.Limits limits) {
        this.limits = limits;
        mostHandles = limits.mostHandles();
    }

    /** Adds to the number of inputs that wait for the store. */
    void pendingInputs(int change) {
        pendingInputs.addAndGet(change);
    }

    void openHandles(int change) {
        openHandles.addAndGet(change);
    }

    boolean admits(HandleState state) {
        return pendingInputs.get() < limits.pendingRequests()
                && (!state.isUnused() || openHandles.get() <= mostHandles);
    }
}
