package io.sluice.pdf.cops;

import static java.util.Objects.requireNonNull;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.sluice.go.Decision;
import io.sluice.go.DeleteReason;
import io.sluice.go.ErrorCode;
import io.sluice.go.GoException;
import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import io.sluice.go.Octets;
import io.sluice.pdf.Backend;
import io.sluice.pdf.decision.Input;
import io.sluice.pdf.handles.Budget;
import io.sluice.pdf.handles.Handles;
import io.sluice.pdf.handles.Resynchronization;
import io.sluice.pdf.telemetry.PdfLog;
import io.sluice.pdf.telemetry.PdfMetrics.ConnectionEnd;
import io.sluice.session.Bytes;
import io.sluice.session.SessionKey;
import io.sluice.store.redis.Links;
import io.sluice.store.redis.Wakeups;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** An open Go connection: keep-alive, provisioning, and the routing of messages and wake-ups to their handles. */
final class PepConnection extends SimpleChannelInboundHandler<GoMessage> implements Wakeups.Listener {
    private final Wire wire;
    private final Backend backend;
    private final GoMessage.Open open;
    private final Lease lease;
    private final Ticker ticker;
    private final Resynchronization resynchronization;
    private final Handles handles;
    private final CompletableFuture<Void> ended = new CompletableFuture<>();
    private Runnable stopTicks = () -> {};
    private GoMessage.@Nullable Close goodbye;
    private long lastHeard = System.nanoTime();
    private int provisioning;

    PepConnection(Wire wire, Backend backend, Budget budget, Ticker ticker, GoMessage.Open open, Lease lease) {
        this.wire = wire;
        this.backend = backend;
        this.open = open;
        this.lease = lease;
        this.ticker = ticker;
        resynchronization = new Resynchronization(wire, backend, lease.link);
        handles = new Handles(wire, backend, budget, lease, resynchronization, this::regulate);
    }

    /** Completes once the connection is closed and the store has been told. */
    CompletableFuture<Void> ended() {
        return ended;
    }

    /** Stops reading, finishes what has been read, and sends CC (RFC 2748 4.7). */
    CompletableFuture<Void> shutDown(@Nullable InetSocketAddress redirect) {
        wire.run(() -> {
            ErrorCode error = redirect == null ? ErrorCode.SHUTTING_DOWN : ErrorCode.REDIRECT_TO_PREFERRED_SERVER;
            goodbye = new GoMessage.Close(GoMessage.CLIENT_TYPE, error, 0, redirect);
            regulate();
        });
        return ended;
    }

    void recheckAll() {
        wire.run(handles::recheckAll);
    }

    @Override
    public void changed(SessionKey session, Bytes handle) {
        wire.run(() -> handles.recheck(new Handle(Octets.of(handle.toByteArray())), session));
    }

    @Override
    public void replaced() {
        wire.run(handles::superseded);
    }

    @Override
    public void handlerAdded(ChannelHandlerContext context) {
        wire.opened(open.pepId());
        backend.metrics().connections(1);
        backend.wakeups().listen(lease.link, this);
        lease.onRenewal(standing -> {
            if (standing == Links.Standing.REPLACED) {
                handles.superseded();
            } else if (standing == Links.Standing.FORGOTTEN) {
                handles.recheckAll();
            }
        });
        stopTicks = ticker.start(this::guardedTick);
        accept();
        if (open.lastPdp() != null) {
            resynchronization.start();
        }
        regulate();
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        stopTicks.run();
        backend.metrics().connections(-1);
        backend.wakeups().ignore(lease.link);
        handles.close();
        lease.giveUp().whenComplete((done, failure) -> ended.complete(null));
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        regulate();
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, GoMessage message) {
        lastHeard = System.nanoTime();
        if (wire.isClosing()) {
            return;
        }
        if (message instanceof GoMessage.AuthorizationRequest request) {
            handles.request(request.handle(), request.bindings());
        } else if (message instanceof GoMessage.Report report) {
            handles.submit(report.handle(), new Input.Reported(report));
        } else if (message instanceof GoMessage.Delete delete) {
            handles.submit(delete.handle(), new Input.Deleted(delete.reason()));
        } else if (message instanceof GoMessage.UsageReport report) {
            handles.submit(report.handle(), new Input.Used(report.usage()));
        } else {
            maintain(message);
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        lastHeard = System.nanoTime();
        if (!(cause instanceof GoException fault) || fault.handle() == null) {
            wire.fail(cause);
            return;
        }
        Handle handle = requireNonNull(fault.handle());
        PdfLog.connection(
                open.pepId(), "a message on handle " + PdfLog.hex(handle) + " is malformed: " + fault.getMessage());
        switch (fault.operation()) {
            case REQUEST -> handles.submit(handle, new Input.Unreadable(fault.error(), fault.subCode()));
            case REPORT ->
                handles.submit(
                        handle, new Input.Reported(new GoMessage.Report(handle, false, null, null))); // Fail closed.
            case DELETE -> handles.submit(handle, new Input.Deleted(DeleteReason.UNSPECIFIED));
            default -> wire.fail(cause);
        }
    }

    private void maintain(GoMessage message) {
        if (message instanceof GoMessage.KeepAlive) {
            wire.send(message);
        } else if (message instanceof GoMessage.CapabilityRequest request) {
            provision(request);
        } else if (message instanceof GoMessage.SynchronizeComplete) {
            resynchronization.complete();
        } else if (message instanceof GoMessage.Close) {
            wire.channel.close();
        } else if (!(message instanceof GoMessage.Open again)) {
            wire.close(
                    ConnectionEnd.MALFORMED,
                    ErrorCode.BAD_MESSAGE_FORMAT,
                    "it sent a message that only a PDF may send");
        } else if (again.clientType() == GoMessage.CLIENT_TYPE && again.pepId().equals(open.pepId())) {
            accept(); // RFC 2748 3.6: an OPN may be repeated.
        } else if (again.clientType() == GoMessage.CLIENT_TYPE) {
            wire.close(ConnectionEnd.UNAUTHORIZED, ErrorCode.AUTHENTICATION_FAILURE, "it changed its PEPID");
        } else {
            wire.send(new GoMessage.Close(again.clientType(), ErrorCode.UNSUPPORTED_CLIENT_TYPE, 0, null));
        }
    }

    private void accept() {
        wire.send(new GoMessage.Accept(
                GoMessage.CLIENT_TYPE, (int) backend.settings().go().keepAlive().toSeconds(), false));
    }

    /** TS 29.207 6.3.1.5 and 6.3.1.6: the capabilities are stored, and answered with the handler that turns requests on. */
    private void provision(GoMessage.CapabilityRequest request) {
        long maxBindings = handles.limit(request.capabilities()).maxBindings();
        provisioning++;
        regulate();
        lease.describe(request.capabilities())
                .whenComplete((done, failure) -> wire.run(() -> {
                    provisioning--;
                    Decision decision = failure == null
                            ? new Decision.Provision(true, maxBindings)
                            : new Decision.Failure(ErrorCode.UNABLE_TO_PROCESS, 0);
                    wire.send(new GoMessage.DecisionMessage(request.handle(), true, decision));
                    regulate();
                }));
    }

    /** Reads only while there is room, both for more work and for its answers. */
    private void regulate() {
        wire.channel
                .config()
                .setAutoRead(goodbye == null && wire.channel.isWritable() && provisioning == 0 && !handles.isFull());
        if (goodbye != null && handles.isIdle()) {
            wire.close(ConnectionEnd.SHUTDOWN, goodbye, "this PDF is shutting down");
        }
    }

    /** A fault costs this connection, and not the ticks of the others. */
    private void guardedTick() {
        try {
            tick();
        } catch (RuntimeException e) {
            wire.fail(e);
        }
    }

    private void tick() {
        long silence = System.nanoTime() - lastHeard;
        long keepAlive = backend.settings().go().keepAlive().toNanos();
        if (handles.isFull() || goodbye != null) {
            lastHeard = System.nanoTime(); // The silence is this side's doing.
        } else if (keepAlive > 0 && silence > keepAlive) {
            wire.close(
                    ConnectionEnd.KEEP_ALIVE,
                    ErrorCode.COMMUNICATION_FAILURE,
                    "it was silent for a whole keep-alive time"); // RFC 2748 4.6
        }
        lease.tick();
        handles.tick();
        resynchronization.tick();
    }
}
