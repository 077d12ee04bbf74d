package io.sluice.ggsn;

import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.sluice.go.Binding;
import io.sluice.go.Filter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * An emulated GGSN. Any thread may use it; a call made on its event loop, as from a future's callback, runs inline.
 *
 * <pre>{@code
 * try (Ggsn ggsn = Ggsn.builder().pepId("ggsn1").pdf("pdf.example.net", address).build()) {
 *     PdpContext voice = ggsn.activate(List.of(binding)).join();
 *     voice.passes(Direction.UPLINK, Packet.udp("192.0.2.1", 49170, "198.51.100.9", 30000));
 * }
 * }</pre>
 */
public final class Ggsn implements AutoCloseable {
    private final Pep pep;
    private final @Nullable PcapCapture capture;
    private final @Nullable EventLoopGroup ownThread;
    private final AtomicBoolean closed = new AtomicBoolean();

    Ggsn(GgsnSettings settings, @Nullable EventLoopGroup shared, @Nullable Path captureFile) {
        capture = captureFile == null ? null : new PcapCapture(captureFile);
        EventLoopGroup group = shared != null
                ? shared
                : new MultiThreadIoEventLoopGroup(1, new DefaultThreadFactory("ggsn", true), NioIoHandler.newFactory());
        ownThread = shared == null ? group : null;
        pep = new Pep(settings, new GgsnEventLoop(group.next()), capture);
    }

    public static GgsnBuilder builder() {
        return new GgsnBuilder();
    }

    /**
     * Connects ahead of any activation (TS 29.207 6.1.1), and completes once the PDF has provisioned the GGSN. It fails
     * with an {@link IOException} when each address has failed once; the GGSN goes on trying.
     */
    public CompletableFuture<Void> connect(String pdfName) {
        return withClient(pdfName, PdfClient::connect);
    }

    /**
     * Closes the connection to a PDF as if it had failed. The result is that of {@link #connect} for the next
     * connection.
     */
    public CompletableFuture<Void> reconnect(String pdfName) {
        return withClient(pdfName, PdfClient::reconnect);
    }

    /** Activates a PDP context with whatever QoS is allowed. A rejection is a {@link RejectedException}. */
    public CompletableFuture<PdpContext> activate(List<Binding> bindings) {
        return activate(bindings, null, List.of());
    }

    /**
     * Activates a PDP context (TS 29.207 5.1.1).
     *
     * @param requested null for whatever is allowed
     * @param tft the UE's downlink filters, which count only if there are no bindings
     */
    public CompletableFuture<PdpContext> activate(
            List<Binding> bindings, @Nullable UmtsQos requested, List<Filter> tft) {
        List<Binding> ownBindings = List.copyOf(bindings);
        List<Filter> ownTft = List.copyOf(tft);
        return pep.loop.call(result -> pep.activate(new UeRequest(ownBindings, requested, ownTft, result)));
    }

    /** Activates a PDP context with whatever QoS is allowed, and has its decisions applied to real packets. */
    public CompletableFuture<PdpContext> activateEnforced(List<Binding> bindings, Enforcer enforcer) {
        List<Binding> ownBindings = List.copyOf(bindings);
        return call(result -> pep.activate(new UeRequest(ownBindings, null, List.of(), result), enforcer));
    }

    /**
     * Takes over a context whose policy an earlier run of this GGSN left in force. Restore every context and then
     * {@link #connect}: the PDF resynchronizes them, and the enforcer is given its decisions.
     */
    public CompletableFuture<PdpContext> restore(ContextSnapshot snapshot, Enforcer enforcer) {
        return call(result -> pep.restore(snapshot, enforcer, result));
    }

    /** Has a PDF's next SSQ answered with every request and the SSC at once, before any decision is read. */
    public CompletableFuture<Void> burstNextSynchronization(String pdfName) {
        return withClient(pdfName, (client, done) -> client.resynchronization.burstNext(done));
    }

    /** A snapshot of the active contexts, oldest first. */
    public List<PdpContext> contexts() {
        return pep.contexts.stream()
                .sorted(Comparator.comparingLong(PdpContext::number))
                .toList();
    }

    /**
     * The context that carries a downlink packet, or none if the packet is discarded (TS 29.207 5.1.6). Where the
     * filters of two contexts overlap, the newer decides. This looks at every context.
     */
    public Optional<PdpContext> routeDownlink(Packet packet) {
        List<PdpContext> newestFirst = new ArrayList<>(contexts());
        Collections.reverse(newestFirst);
        return GateFunction.routeDownlink(newestFirst, packet);
    }

    /**
     * Sends each PDF a CC, ends every context and finishes the capture. Blocks until that is done, unless called on the
     * event loop.
     */
    @Override
    public void close() {
        if (closed.getAndSet(true) || pep.loop.eventLoop().isShuttingDown()) {
            return;
        }
        CompletableFuture<Void> done = pep.loop.call(result -> pep.close()
                .thenRunAsync(this::release, pep.loop.eventLoop())
                .whenComplete((nothing, failure) -> {
                    if (failure == null) {
                        result.complete(null);
                    } else {
                        result.completeExceptionally(failure);
                    }
                }));
        if (!pep.loop.eventLoop().inEventLoop()) {
            done.join();
        }
    }

    private void release() {
        if (ownThread != null) {
            ownThread.shutdownGracefully(0, 1, TimeUnit.SECONDS);
        }
        if (capture != null) {
            capture.close();
        }
    }

    private CompletableFuture<Void> withClient(String pdfName, BiConsumer<PdfClient, CompletableFuture<Void>> action) {
        return call(done -> action.accept(pep.client(pdfName), done));
    }

    private <T> CompletableFuture<T> call(RejectableAction<T> action) {
        return pep.loop.call(result -> {
            try {
                action.run(result);
            } catch (RejectedException e) {
                result.completeExceptionally(e);
            }
        });
    }

    private interface RejectableAction<T> {
        void run(CompletableFuture<T> result) throws RejectedException;
    }
}
