package io.sluice.pdf.cops;

import static java.util.Objects.requireNonNull;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.util.concurrent.ScheduledFuture;
import io.sluice.go.ErrorCode;
import io.sluice.go.GoException;
import io.sluice.go.GoMessage;
import io.sluice.pdf.Backend;
import io.sluice.pdf.security.Guard;
import io.sluice.pdf.telemetry.PdfMetrics.ConnectionEnd;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A connection until Go is open on it: security under client type 0 (RFC 2748 4.1, RFC 4261 5), then OPN and CAT
 * (TS 29.207 4.3.2.2). It then hands over to a {@link PepConnection}.
 */
final class Opening extends ChannelInboundHandlerAdapter {
    // RFC 4261 4.2: the sub-code names the Integrity object wanted.
    private static final int NO_SECURITY = 0x1000;
    private static final int TLS = 0x1002;

    private final Wire wire;
    private final Backend backend;
    private final Guard guard;
    private final BiFunction<GoMessage.Open, Lease, PepConnection> handOver;
    /** What was read behind the OPN while the store was being asked; at most one read's worth. */
    private final List<Consumer<ChannelHandlerContext>> early = new ArrayList<>();

    private @Nullable ScheduledFuture<?> deadline;
    private boolean secured;
    private boolean registering;

    Opening(Wire wire, Backend backend, Guard guard, BiFunction<GoMessage.Open, Lease, PepConnection> handOver) {
        this.wire = wire;
        this.backend = backend;
        this.guard = guard;
        this.handOver = handOver;
    }

    @Override
    public void handlerAdded(ChannelHandlerContext context) {
        deadline = context.executor()
                .schedule(
                        () -> wire.close(
                                ConnectionEnd.OPEN_TIMEOUT, ErrorCode.COMMUNICATION_FAILURE, "it did not open in time"),
                        backend.settings().go().openTimeout().toMillis(),
                        TimeUnit.MILLISECONDS);
    }

    @Override
    public void handlerRemoved(ChannelHandlerContext context) {
        requireNonNull(deadline).cancel(false);
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        if (wire.isClosing()) {
            return;
        }
        if (registering) {
            early.add(next -> next.fireChannelRead(message));
        } else if (message instanceof GoMessage.Open open) {
            open(context, open);
        } else if (message instanceof GoMessage.Close) {
            context.close();
        } else if (message instanceof GoMessage.KeepAlive keepAlive && secured && wire.channel.isWritable()) {
            wire.send(keepAlive);
        } else {
            wire.close(ConnectionEnd.MALFORMED, ErrorCode.BAD_MESSAGE_FORMAT, "it sent a message before OPN");
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (registering && cause instanceof GoException) {
            early.add(next -> next.fireExceptionCaught(cause));
        } else {
            wire.fail(cause);
        }
    }

    private void open(ChannelHandlerContext context, GoMessage.Open open) {
        if (!guard.allows(context.channel(), open.pepId())) {
            refuse(
                    open.clientType(),
                    ErrorCode.AUTHENTICATION_FAILURE,
                    0,
                    "PEPID " + open.pepId() + " is not allowed, or not the certificate's");
        } else if (open.clientType() == GoMessage.SECURITY_CLIENT_TYPE) {
            secure(context, open);
        } else if (guard.wantsTls() && !secured) {
            refuse(GoMessage.SECURITY_CLIENT_TYPE, ErrorCode.AUTHENTICATION_REQUIRED, TLS, "it did not start TLS");
        } else if (open.clientType() != GoMessage.CLIENT_TYPE) {
            refuse(open.clientType(), ErrorCode.UNSUPPORTED_CLIENT_TYPE, 0, "it is not a Go client");
        } else {
            registering = true;
            context.channel().config().setAutoRead(false);
            Lease.take(backend, wire, open)
                    .whenComplete((lease, failure) -> wire.run(() -> {
                        if (failure == null) {
                            accept(context, open, lease);
                        } else {
                            wire.close(
                                    ConnectionEnd.STORE_UNAVAILABLE,
                                    ErrorCode.UNABLE_TO_PROCESS,
                                    "the store is unavailable");
                        }
                    }));
        }
    }

    private void secure(ChannelHandlerContext context, GoMessage.Open open) {
        if (secured) {
            refuse(open.clientType(), ErrorCode.AUTHENTICATION_FAILURE, 0, "it negotiated security twice");
        } else if (open.startTls() && !guard.wantsTls()) {
            refuse(open.clientType(), ErrorCode.UNKNOWN_COPS_OBJECT, TLS, "it wants TLS, which is not set up");
        } else if (!guard.wantsTls() && !guard.wantsIntegrity()) {
            refuse(
                    open.clientType(),
                    ErrorCode.AUTHENTICATION_REQUIRED,
                    NO_SECURITY,
                    "it wants integrity, and no keys are set");
        } else {
            secured = true;
            wire.send(new GoMessage.Accept(
                    open.clientType(), (int) backend.settings().go().keepAlive().toSeconds(), guard.wantsTls()));
            if (guard.wantsTls()) {
                context.pipeline().addFirst(guard.startTls());
            }
        }
    }

    private void accept(ChannelHandlerContext context, GoMessage.Open open, Lease lease) {
        if (wire.isClosing()) {
            lease.giveUp();
            return;
        }
        context.pipeline().addLast(handOver.apply(open, lease));
        early.forEach(event -> event.accept(context));
        context.pipeline().remove(this);
    }

    private void refuse(int clientType, ErrorCode error, int subCode, String why) {
        ConnectionEnd reason =
                error == ErrorCode.UNSUPPORTED_CLIENT_TYPE ? ConnectionEnd.MALFORMED : ConnectionEnd.UNAUTHORIZED;
        wire.close(reason, new GoMessage.Close(clientType, error, subCode, null), why);
    }
}
