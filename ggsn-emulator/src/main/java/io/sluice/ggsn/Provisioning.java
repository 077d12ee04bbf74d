package io.sluice.ggsn;

import static java.util.Objects.requireNonNull;

import io.sluice.go.Binding;
import io.sluice.go.Capabilities;
import io.sluice.go.Decision;
import io.sluice.go.DeleteReason;
import io.sluice.go.GoMessage.CapabilityRequest;
import io.sluice.go.GoMessage.Delete;
import io.sluice.go.GoMessage.Report;
import io.sluice.go.Handle;
import io.sluice.go.ProvisioningError;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** States the GGSN's capabilities to one PDF, and keeps the terms that the PDF answers with (TS 29.207 6.3.1.5 and 6.3.1.6). */
final class Provisioning {

    private final Pep pep;
    private final PdfConnector connector;
    private final Runnable onComplete;
    private Handle handle;
    private Decision.@Nullable Provision terms;

    /** {@code onComplete} runs when the first terms of a connection arrive. */
    Provisioning(Pep pep, PdfConnector connector, Runnable onComplete) {
        this.pep = pep;
        this.connector = connector;
        this.onComplete = onComplete;
        handle = pep.nextHandle();
    }

    boolean isComplete() {
        return terms != null;
    }

    boolean hasHandle(Handle other) {
        return handle.equals(other);
    }

    void sendCapabilities() {
        connector.send(new CapabilityRequest(handle, pep.settings.capabilities()));
    }

    void connectionLost() {
        terms = null;
    }

    /** Returns the rejection if the bindings exceed the PDF's or the GGSN's limits, or else null. */
    @Nullable
    RejectedException checkLimits(List<Binding> bindings) {
        Decision.Provision current = requireNonNull(terms);
        if (!current.enabled()) {
            return Rejection.BINDING_INFORMATION_NOT_ALLOWED.because("the PDF has turned authorization requests off");
        }
        Capabilities own = pep.settings.capabilities();
        int flows = 0;
        for (Binding binding : bindings) {
            flows += binding.flows().size();
        }
        if (exceeds(bindings.size(), current.maxBindings())) {
            return Rejection.AUTHORIZATION_FAILURE.because(
                    "the PDF takes at most " + current.maxBindings() + " bindings");
        }
        if (exceeds(bindings.size(), own.maxBindings()) || exceeds(flows, own.maxFlows())) {
            return Rejection.AUTHORIZATION_FAILURE.because("more bindings or flows than the GGSN's capabilities state");
        }
        return null;
    }

    void received(Decision decision) {
        if (decision instanceof Decision.Failure failure) {
            connector.disconnect("the PDF answered the capabilities with COPS error " + failure.error());
        } else if (decision instanceof Decision.Provision next) {
            accept(next);
        } else if (decision instanceof Decision.None) { // The PIB's defaults apply.
            accept(terms == null ? new Decision.Provision(true, 0) : terms);
        } else if (decision instanceof Decision.Revoke || decision instanceof Decision.Refuse) {
            connector.send(new Report(handle, decision instanceof Decision.Revoke, null, null));
            delete(new Delete(handle, DeleteReason.PDP_DIRECTIVE), "the PDF withheld or withdrew its provisioning");
        } else {
            reportFailure(new ProvisioningError(ProvisioningError.Code.UNKNOWN_PIB_DATA));
        }
    }

    void reportFailure(ProvisioningError error) {
        connector.send(new Report(handle, false, null, error));
    }

    /** Gives up the handle and the connection. The next connection starts with a new handle. */
    void delete(Delete message, String cause) {
        connector.send(message);
        handle = pep.nextHandle();
        connector.disconnect(cause);
    }

    private void accept(Decision.Provision next) {
        boolean first = terms == null;
        connector.send(new Report(handle, true, null, null));
        terms = next;
        if (first) {
            onComplete.run();
        }
    }

    private static boolean exceeds(int count, long limit) {
        return limit != 0 && count > limit;
    }
}
