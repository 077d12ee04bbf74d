package io.sluice.ggsn;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.sluice.go.Authorization;
import io.sluice.go.Binding;
import io.sluice.go.Charging;
import io.sluice.go.DeleteReason;
import io.sluice.go.Direction;
import io.sluice.go.Filter;
import io.sluice.go.Handle;
import io.sluice.go.Octets;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * One PDP context, through which a caller plays the UE. Any thread may use it. Futures complete on the GGSN's event
 * loop, after any message to the PDF has been handed to the connection.
 */
public final class PdpContext {
    private static final int FIRST_GCID = 0xC0000000;

    private final Pep pep;
    private final long number;
    private final CompletableFuture<Ending> ended = new CompletableFuture<>();

    private volatile boolean active;
    private volatile boolean atZero;
    private volatile @Nullable UmtsQos granted;
    private volatile List<Filter> tft = List.of();
    private volatile @Nullable RequestState state;

    PdpContext(Pep pep, long number) {
        this.pep = pep;
        this.number = number;
    }

    public boolean isActive() {
        return active;
    }

    /** Completes when the context is no longer active. */
    public CompletableFuture<Ending> whenEnded() {
        return ended.copy();
    }

    /** The GPRS charging identifier. */
    public Octets gcid() {
        return Octets.of(ByteBuffer.allocate(Integer.BYTES)
                .putInt(FIRST_GCID + (int) number)
                .array());
    }

    /**
     * Whether a PDF has authorized this context. A context without a PDF has no handle, bindings, authorization or
     * ICIDs.
     */
    public boolean isPolicyControlled() {
        RequestState current = state;
        return current != null && current.isAuthorized();
    }

    public Handle handle() {
        return authorized().handle;
    }

    public List<Binding> bindings() {
        return authorized().policy().bindings();
    }

    /** The PDF's latest authorization, with the gates as they now stand. It stays readable after the end. */
    public Authorization authorization() {
        return authorized().policy().authorization();
    }

    /** The IMS charging identifiers of the latest decision that had any. */
    public List<String> icids() {
        return authorized().policy().icids();
    }

    /** The PIB rows that the PDF has installed for this context and not removed. */
    public int rowCount() {
        RequestState current = state;
        return active && current != null ? current.policy().rows().size() : 0;
    }

    /** The QoS that the UE has now. */
    public UmtsQos negotiatedQos() {
        UmtsQos qos = requireNonNull(granted);
        return atZero ? UmtsQos.of(qos.trafficClass(), 0, 0) : qos;
    }

    /** Whether the gate function lets a packet through on this context (TS 29.207 5.1.6). Rates play no part. */
    public boolean passes(Direction direction, Packet packet) {
        return active && GateFunction.passes(this, direction, packet);
    }

    /** Modifies the context, taking whatever QoS is allowed. A rejection is a {@link RejectedException}. */
    public CompletableFuture<PdpContext> modify(List<Binding> bindings) {
        return modify(List.copyOf(bindings), null, tft);
    }

    /** Asks for another QoS under the same binding information and TFT. */
    public CompletableFuture<PdpContext> modify(UmtsQos requested) {
        return modify(isPolicyControlled() ? bindings() : List.of(), requested, tft);
    }

    /**
     * Modifies the context (TS 29.207 5.1.2). The PDF is asked only if the bindings are new or the QoS is above what
     * it has authorized.
     *
     * @param requested null for whatever is allowed
     */
    public CompletableFuture<PdpContext> modify(List<Binding> bindings, @Nullable UmtsQos requested, List<Filter> tft) {
        List<Binding> ownBindings = List.copyOf(bindings);
        List<Filter> ownTft = List.copyOf(tft);
        return pep.loop.call(result -> {
            requireActive();
            request(new UeRequest(ownBindings, requested, ownTft, result));
        });
    }

    /** Deactivates the context and tells the PDF (TS 29.207 5.1.4). It does nothing to one that has ended. */
    public CompletableFuture<Void> deactivate() {
        if (!active) {
            return completedFuture(null);
        }
        return pep.loop.call(done -> {
            RequestState current = state;
            if (current != null) {
                current.end(DeleteReason.TEAR, Ending.DEACTIVATED);
            }
            end(Ending.DEACTIVATED);
            done.complete(null);
        });
    }

    /** Takes the maximum bit rate to 0 kbit/s, as an SGSN does on losing radio contact, and tells the PDF. */
    public CompletableFuture<Void> loseRadio() {
        return change(() -> atZero = true);
    }

    /** Restores the QoS from before {@link #loseRadio}, and tells the PDF. */
    public CompletableFuture<Void> recoverRadio() {
        return change(() -> atZero = false);
    }

    /** Has the next authorization or gate decision for this context reported as failed, and not carried out. */
    public void failNextDecision() {
        authorized().failNextDecision();
    }

    /**
     * Has the next report for this context sent this much later than its decision is carried out. Later reports wait
     * behind it, and all go at once if the context ends.
     */
    public CompletableFuture<Void> delayNextReport(Duration delay) {
        RequestState current = authorized();
        Duration checked = GgsnBuilder.positive("delay", delay);
        return change(() -> current.client.reports.delayNext(current.handle, checked));
    }

    @Override
    public String toString() {
        return "PdpContext[gcid=" + gcid() + (isPolicyControlled() ? ", handle=" + handle() : "") + "]";
    }

    private CompletableFuture<Void> change(Runnable action) {
        return pep.loop.call(done -> {
            requireActive();
            action.run();
            reportUsage();
            done.complete(null);
        });
    }

    /** Decides a UE's request here if it can, and otherwise passes it to the PDF (TS 29.207 4.3.1.5). */
    void request(UeRequest request) {
        try {
            RequestState current = state;
            if (request.bindings().isEmpty()) {
                if (current != null) {
                    throw Rejection.MISSING_BINDING_INFORMATION.because("the context has had binding information");
                }
                grant(request, pep.settings.policy().limitWithoutBindings());
            } else if (current != null && current.covers(request)) {
                grant(request, QosLimit.of(current.policy().authorization()));
            } else {
                if (current == null) {
                    PdfClient client = pep.clientFor(request.bindings());
                    current = new RequestState(pep.nextHandle(), this, client, null);
                    state = current;
                } else {
                    pep.settings.policy().pdfOf(request.bindings()); // Checks the tokens; the PDF stays the same.
                }
                current.request(request);
            }
        } catch (RejectedException e) {
            request.result().completeExceptionally(e);
        }
    }

    /** Gives a new context the handle that has its own number, and an enforcer. */
    RequestState attach(PdfClient client, Enforcer enforcer) {
        RequestState attached = new RequestState(Pep.handle(number), this, client, enforcer);
        state = attached;
        return attached;
    }

    boolean wouldReject(UeRequest request, QosLimit limit) {
        return pep.settings.policy().excess().rejects(request.qos(), limit);
    }

    /** Applies admission control to a request, and answers the UE (TS 29.207 4.3.1.1.1). */
    void grant(UeRequest request, QosLimit limit) {
        if (wouldReject(request, limit)) {
            request.result().completeExceptionally(excess(limit));
            return;
        }
        UmtsQos requested = request.qos();
        boolean zero = requested != null && requested.isZero();
        if (requested != null && !zero) {
            granted = limit.downgrade(requested);
        } else if (requested == null || granted == null) {
            granted = limit.ceiling();
        }
        limitChanged(limit);
        atZero = zero;
        // TS 29.207 4.3.1.5: with binding information, the PDF's filters replace the UE's TFT.
        tft = request.bindings().isEmpty() ? request.tft() : List.of();
        if (!active) {
            active = true;
            pep.contexts.add(this);
        }
        reportUsage();
        request.result().complete(this);
    }

    static RejectedException excess(QosLimit limit) {
        return Rejection.AUTHORIZATION_FAILURE.because(
                "the requested QoS is above " + limit.trafficClass() + " at " + limit.rates() + " bit/s");
    }

    /** Gives the UE time to come down to a new limit by itself (TS 29.207 5.1.3). */
    void limitChanged(QosLimit limit) {
        UmtsQos qos = granted;
        if (qos != null && !limit.allows(qos)) {
            pep.shrinkTimer.start(this);
        } else {
            pep.shrinkTimer.stop(this);
        }
    }

    /** Lowers the QoS to the limit by a network-initiated modification, if the UE has not done so in time. */
    void shrink() {
        granted = QosLimit.of(authorization()).downgrade(requireNonNull(granted));
    }

    /**
     * Forgets the request state after the context's first request to a PDF has failed. The context is otherwise
     * unchanged.
     */
    void detach() {
        state = null;
    }

    /** Stops carrying packets. This comes before the PDF or any caller is told that the context has ended. */
    void stop() {
        if (active) {
            active = false;
            pep.contexts.remove(this);
            pep.shrinkTimer.stop(this);
        }
    }

    void end(Ending ending) {
        stop();
        ended.complete(ending);
    }

    long number() {
        return number;
    }

    boolean isAtZero() {
        return atZero;
    }

    List<Filter> tft() {
        return tft;
    }

    Charging charging() {
        return new Charging(pep.settings.address(), gcid());
    }

    private void reportUsage() {
        RequestState current = state;
        if (current != null) {
            current.reportUsage();
        }
    }

    private void requireActive() {
        if (!active) {
            throw new IllegalStateException("the PDP context is no longer active");
        }
    }

    private RequestState authorized() {
        RequestState current = state;
        if (current == null || !current.isAuthorized()) {
            throw new IllegalStateException("the PDP context is not under the control of a PDF");
        }
        return current;
    }
}
