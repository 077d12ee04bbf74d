package io.sluice.ggsn;

import io.sluice.go.Binding;
import io.sluice.go.Handle;
import io.sluice.go.Octets;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The policy enforcement point: the state that one GGSN's PDP contexts and PDF clients share. */
final class Pep {
    static final String CLOSED = "the GGSN is closed";

    final GgsnSettings settings;
    final GgsnEventLoop loop;
    final Set<PdpContext> contexts = ConcurrentHashMap.newKeySet();
    final TimeoutQueue<PdpContext> shrinkTimer;
    final TimeoutQueue<PdfClient> holdTimer;

    private final Map<String, PdfClient> clients = new HashMap<>();
    private final @Nullable PcapCapture capture;
    private long lastHandle;
    private long lastContext;
    private boolean closed;

    Pep(GgsnSettings settings, GgsnEventLoop loop, @Nullable PcapCapture capture) {
        this.settings = settings;
        this.loop = loop;
        this.capture = capture;
        lastHandle = settings.firstNumber() - 1;
        lastContext = lastHandle;
        shrinkTimer = new TimeoutQueue<>(loop, settings.timing().shrink(), PdpContext::shrink);
        holdTimer = new TimeoutQueue<>(loop, settings.timing().hold(), PdfClient::holdTimeEnded);
    }

    void activate(UeRequest request) {
        requireOpen();
        new PdpContext(this, ++lastContext).request(request);
    }

    /** Activates a context that has an enforcer. One number serves for its handle and its GCID. */
    void activate(UeRequest request, Enforcer enforcer) throws RejectedException {
        PdfClient client;
        try {
            client = clientFor(request.bindings());
        } catch (RejectedException | IllegalStateException e) {
            enforcer.release();
            throw e;
        }
        new PdpContext(this, nextSharedNumber()).attach(client, enforcer).request(request);
    }

    void restore(ContextSnapshot snapshot, Enforcer enforcer, CompletableFuture<PdpContext> result)
            throws RejectedException {
        PdfClient client = clientFor(snapshot.bindings());
        if (client.hasDialed() || snapshot.number() >= settings.firstNumber()) {
            throw new IllegalStateException(
                    "a context is restored before its PDF is dialed, and has a number below the GGSN's first");
        }
        PdpContext context = new PdpContext(this, snapshot.number());
        RequestState state = context.attach(client, enforcer);
        state.setPolicy(HandlePolicy.of(snapshot));
        client.restore(state);
        context.grant(
                new UeRequest(snapshot.bindings(), null, List.of(), result), QosLimit.of(snapshot.authorization()));
    }

    /** Returns the client for the PDF that is to authorize these bindings. */
    PdfClient clientFor(List<Binding> bindings) throws RejectedException {
        String named = settings.policy().pdfOf(bindings);
        return client(Objects.requireNonNullElse(settings.onlyPdf(), named));
    }

    /** Returns the client for a PDF. There is only one for each PDF (TS 29.207 6.1.1). */
    PdfClient client(String pdfName) throws RejectedException {
        requireOpen();
        String name = PdfDirectory.canonical(pdfName);
        if (!settings.directory().knows(name)) {
            throw Rejection.INVALID_BINDING_INFORMATION.because(
                    "the PDF " + name + " is in neither the host map nor the allow-list");
        }
        return clients.computeIfAbsent(name, key -> new PdfClient(key, this, capture));
    }

    /**
     * Returns a handle that has never been used, so that a late decision cannot reach a newer context. Handles have
     * four bytes until those run out, and then eight.
     */
    Handle nextHandle() {
        return handle(++lastHandle);
    }

    private long nextSharedNumber() {
        lastHandle = Math.max(lastHandle, lastContext) + 1;
        lastContext = lastHandle;
        return lastHandle;
    }

    static Handle handle(long number) {
        return number >>> Integer.SIZE == 0
                ? Handle.of((int) number)
                : new Handle(Octets.of(
                        ByteBuffer.allocate(Long.BYTES).putLong(number).array()));
    }

    /** Ends every context. The result completes when the connections are gone. */
    CompletableFuture<Void> close() {
        closed = true;
        CompletableFuture<?>[] gone =
                clients.values().stream().map(PdfClient::close).toArray(CompletableFuture<?>[]::new);
        List.copyOf(contexts).forEach(context -> context.end(Ending.SHUT_DOWN));
        shrinkTimer.stopAll();
        holdTimer.stopAll();
        return CompletableFuture.allOf(gone);
    }

    private void requireOpen() {
        if (closed) {
            throw new IllegalStateException(CLOSED);
        }
    }
}
