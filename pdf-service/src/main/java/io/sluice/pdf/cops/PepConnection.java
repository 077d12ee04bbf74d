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
import io.sluice.pdf.PdfServices;
import io.sluice.pdf.decision.HandleInput;
import io.sluice.pdf.handles.ConnectionLoad;
import io.sluice.pdf.handles.HandleDispatcher;
import io.sluice.pdf.handles.HandleServices;
import io.sluice.pdf.handles.LoadLimiter;
import io.sluice.pdf.handles.ReportClock;
import io.sluice.pdf.handles.StateSynchronizer;
import io.sluice.pdf.telemetry.PdfLog;
import io.sluice.pdf.telemetry.PdfMetrics.ConnectionEnd;
import io.sluice.session.ConnectedGgsn;
import io.sluice.session.Labels;
import io.sluice.session.SessionKey;
import io.sluice.store.redis.ChangeSubscriber;
import io.sluice.store.redis.ConnectionRegistry;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * An open Go connection. It answers keep-alives, provisions the GGSN, and passes messages and change notifications to
 * their handles.
 */
final class PepConnection extends SimpleChannelInboundHandler<GoMessage> implements ChangeSubscriber.Listener {
    private final CopsChannel cops;
    private final PdfServices services;
    private final GoMessage.Open open;
    private final ConnectionLease lease;
    private final ConnectionTicker ticker;
    private final ReportClock reportClock;
    private final ConnectionLoad load;
    private final StateSynchronizer synchronizer;
    private final HandleDispatcher dispatcher;
    private final CompletableFuture<Void> ended = new CompletableFuture<>();
    private Runnable stopTicks = () -> {};
    private GoMessage.@Nullable Close shutdownMessage;
    private long lastHeard = System.nanoTime();
    private int provisioning;

    PepConnection(
            CopsChannel cops,
            PdfServices services,
            LoadLimiter limiter,
            ConnectionTicker ticker,
            GoMessage.Open open,
            ConnectionLease lease) {
        this.cops = cops;
        this.services = services;
        this.open = open;
        this.lease = lease;
        this.ticker = ticker;
        HandleServices forHandles = new HandleServices(
                new CopsPepChannel(cops, lease.connection),
                new LeasedStore(services, lease),
                services.settings(),
                services.timers().pepGrace(),
                services.clock(),
                services.metrics());
        reportClock = new ReportClock(services.clock(), System::nanoTime);
        load = new ConnectionLoad(reportClock, this::updateAutoRead);
        synchronizer = new StateSynchronizer(forHandles, reportClock);
        dispatcher = new HandleDispatcher(forHandles, limiter, synchronizer, reportClock, load);
    }

    /** Completes once the connection is closed and the store has been told. */
    CompletableFuture<Void> ended() {
        return ended;
    }

    /** Stops reading, finishes what has been read, and sends CC (RFC 2748 4.7). */
    CompletableFuture<Void> shutDown(@Nullable InetSocketAddress redirect) {
        cops.execute(() -> {
            ErrorCode error = redirect == null ? ErrorCode.SHUTTING_DOWN : ErrorCode.REDIRECT_TO_PREFERRED_SERVER;
            shutdownMessage = new GoMessage.Close(GoMessage.CLIENT_TYPE, error, 0, redirect);
            updateAutoRead();
        });
        return ended;
    }

    void recheckAll() {
        cops.execute(dispatcher::recheckAll);
    }

    @Override
    public void changed(SessionKey session, Octets handle) {
        cops.execute(() -> dispatcher.recheck(new Handle(handle), session));
    }

    @Override
    public void replaced() {
        cops.execute(dispatcher::closeAsReplaced);
        services.connections()
                .holderOf(open.pepId())
                .thenAccept(holder -> PdfLog.replaced(
                        open.pepId(),
                        cops.address,
                        holder.map(ConnectedGgsn::address).orElse("elsewhere")));
    }

    @Override
    public void handlerAdded(ChannelHandlerContext context) {
        cops.opened(open.pepId());
        services.metrics().connections(1);
        services.subscriber().subscribe(lease.connection, this);
        lease.onRenewal(found -> {
            if (found == ConnectionRegistry.RenewalResult.REPLACED) {
                dispatcher.closeAsReplaced();
            } else if (found == ConnectionRegistry.RenewalResult.FORGOTTEN) {
                dispatcher.recheckAll();
            }
        });
        stopTicks = ticker.start(this::tickOrClose);
        accept();
        if (open.lastPdp() != null) {
            synchronizer.start();
        }
        updateAutoRead();
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        stopTicks.run();
        services.metrics().connections(-1);
        services.subscriber().unsubscribe(lease.connection);
        dispatcher.close();
        lease.release().whenComplete((done, failure) -> ended.complete(null));
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        updateAutoRead();
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, GoMessage message) {
        lastHeard = System.nanoTime();
        if (cops.isClosing()) {
            return;
        }
        if (message instanceof GoMessage.AuthorizationRequest request) {
            dispatcher.request(request.handle(), request.bindings());
        } else if (message instanceof GoMessage.Report report) {
            dispatcher.submit(report.handle(), new HandleInput.DecisionReport(report));
        } else if (message instanceof GoMessage.Delete delete) {
            dispatcher.submit(delete.handle(), new HandleInput.DeleteRequest(delete.reason()));
        } else if (message instanceof GoMessage.UsageReport report) {
            dispatcher.submit(report.handle(), new HandleInput.UsageReport(report.usage()));
        } else {
            handleControlMessage(message);
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        lastHeard = System.nanoTime();
        if (!(cause instanceof GoException fault) || fault.handle() == null) {
            cops.fail(cause);
            return;
        }
        Handle handle = requireNonNull(fault.handle());
        PdfLog.connection(
                open.pepId(),
                "a message on handle " + Labels.hex(handle.value()) + " is malformed: " + fault.getMessage());
        switch (fault.operation()) {
            case REQUEST -> dispatcher.submit(handle, new HandleInput.MalformedRequest(fault.error(), fault.subCode()));
            case REPORT -> {
                if (fault.solicited()) { // An unsolicited report answers no decision, so nothing has failed.
                    dispatcher.submit(handle, new HandleInput.MalformedReport());
                }
            }
            case DELETE -> dispatcher.submit(handle, new HandleInput.DeleteRequest(DeleteReason.UNSPECIFIED));
            default -> cops.fail(cause);
        }
    }

    private void handleControlMessage(GoMessage message) {
        if (message instanceof GoMessage.KeepAlive) {
            cops.send(message);
        } else if (message instanceof GoMessage.CapabilityRequest request) {
            provision(request);
        } else if (message instanceof GoMessage.SynchronizeComplete complete) {
            if (complete.handle() == null) { // An SSC for one handle says nothing that its repeat has not.
                synchronizer.complete();
            }
        } else if (message instanceof GoMessage.Close close) {
            cops.closedByPeer(close);
        } else if (!(message instanceof GoMessage.Open again)) {
            cops.close(
                    ConnectionEnd.MALFORMED,
                    ErrorCode.BAD_MESSAGE_FORMAT,
                    "it sent a message that only a PDF may send");
        } else if (again.clientType() == GoMessage.CLIENT_TYPE && again.pepId().equals(open.pepId())) {
            accept(); // RFC 2748 3.6: an OPN may be repeated.
        } else if (again.clientType() == GoMessage.CLIENT_TYPE) {
            cops.close(ConnectionEnd.UNAUTHORIZED, ErrorCode.AUTHENTICATION_FAILURE, "it changed its PEPID");
        } else {
            cops.refuseClientType(again.clientType());
        }
    }

    private void accept() {
        cops.send(new GoMessage.Accept(
                GoMessage.CLIENT_TYPE,
                (int) services.settings().go().keepAlive().toSeconds(),
                false));
    }

    /** TS 29.207 6.3.1.5 and 6.3.1.6: the capabilities are stored, and answered with the handler that turns requests on. */
    private void provision(GoMessage.CapabilityRequest request) {
        long maxBindings = dispatcher.setCapabilities(request.capabilities()).maxBindings();
        provisioning++;
        updateAutoRead();
        lease.storeCapabilities(request.capabilities())
                .whenComplete((done, failure) -> cops.execute(() -> {
                    provisioning--;
                    Decision decision = failure == null
                            ? new Decision.Provision(true, maxBindings)
                            : new Decision.Failure(ErrorCode.UNABLE_TO_PROCESS, 0);
                    cops.send(new GoMessage.DecisionMessage(request.handle(), true, decision));
                    updateAutoRead();
                }));
    }

    /**
     * Stops reading while there is no room for more inputs or for their answers, and completes a shutdown once all is
     * done.
     */
    private void updateAutoRead() {
        boolean room = shutdownMessage == null && cops.channel.isWritable() && !load.isFull();
        reportClock.setReading(room);
        cops.channel.config().setAutoRead(room && provisioning == 0);
        if (shutdownMessage != null && load.isIdle()) {
            cops.close(ConnectionEnd.SHUTDOWN, shutdownMessage, "this PDF is shutting down");
        }
    }

    /** One timer ticks all connections, so an exception must close this connection and go no further. */
    private void tickOrClose() {
        try {
            tick();
        } catch (RuntimeException e) {
            cops.fail(e);
        }
    }

    private void tick() {
        long silence = System.nanoTime() - lastHeard;
        long keepAlive = services.settings().go().keepAlive().toNanos();
        if (load.isFull() || shutdownMessage != null) {
            lastHeard = System.nanoTime(); // The PDF is not reading, so the GGSN is not to blame.
        } else if (keepAlive > 0 && silence > keepAlive) {
            cops.close(
                    ConnectionEnd.KEEP_ALIVE,
                    ErrorCode.COMMUNICATION_FAILURE,
                    "it was silent for a whole keep-alive time"); // RFC 2748 4.6
        }
        lease.tick();
        dispatcher.tick();
        synchronizer.tick();
    }
}
