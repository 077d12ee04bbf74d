package io.sluice.ggsn;

import io.sluice.go.DeleteReason;
import io.sluice.go.GoMessage.Delete;
import io.sluice.go.GoMessage.SynchronizeComplete;
import io.sluice.go.GoMessage.SynchronizeRequest;
import io.sluice.go.Handle;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Answers a PDF's SSQs (RFC 2748 3.5): for all handles, or for one. */
final class Resynchronization {

    private final PdfClient client;
    private final Provisioning provisioning;
    private final Map<Handle, RequestState> states;

    /** The SSQs that came before the PDF had provisioned this GGSN. */
    private final Set<SynchronizeRequest> early = new LinkedHashSet<>();

    private @Nullable SynchronizeResponder responder;
    private boolean burstNext;

    Resynchronization(PdfClient client, Provisioning provisioning, Map<Handle, RequestState> states) {
        this.client = client;
        this.provisioning = provisioning;
        this.states = states;
    }

    /** Has the next SSQ for all handles answered by {@link SynchronizeResponder#burst}. */
    void burstNext(CompletableFuture<Void> done) {
        burstNext = true;
        done.complete(null);
    }

    void received(SynchronizeRequest request) {
        Handle handle = request.handle();
        if (!provisioning.isComplete()) {
            early.add(request);
        } else if (handle == null) {
            provisioning.sendCapabilities(); // RFC 2748 3.5: the capabilities are a request state like any other.
            repeatAll();
        } else {
            repeat(handle);
        }
    }

    /** Answers the SSQs that came ahead of provisioning. Returns whether one asked for all handles. */
    boolean answerEarlyRequests() {
        boolean all = early.remove(new SynchronizeRequest(null));
        List<SynchronizeRequest> single = List.copyOf(early);
        early.clear();
        single.forEach(this::received);
        if (all) {
            repeatAll(); // The capabilities have only just been stated.
        }
        return all;
    }

    void connectionLost() {
        early.clear();
        cancel();
    }

    private void repeatAll() {
        cancel(); // The PDF would take an earlier resynchronization's SSC for the end of this one.
        responder = new SynchronizeResponder(states.values(), () -> client.send(new SynchronizeComplete(null)));
        if (burstNext) {
            burstNext = false;
            responder.burst();
        } else {
            responder.proceed();
        }
    }

    private void repeat(Handle handle) {
        RequestState state = states.get(handle);
        if (provisioning.hasHandle(handle)) {
            provisioning.sendCapabilities();
        } else if (state == null) {
            client.delete(new Delete(handle, DeleteReason.SYNCHRONIZE_HANDLE_UNKNOWN)); // RFC 2748 3.5
        }
        new SynchronizeResponder(
                        state == null ? List.of() : List.of(state), () -> client.send(new SynchronizeComplete(handle)))
                .proceed();
    }

    private void cancel() {
        if (responder != null) {
            responder.cancel();
            responder = null;
        }
    }
}
