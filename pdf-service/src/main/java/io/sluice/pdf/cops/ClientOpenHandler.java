package io.sluice.pdf.cops;

import static java.util.Objects.requireNonNull;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.concurrent.ScheduledFuture;
import io.sluice.go.ErrorCode;
import io.sluice.go.GoException;
import io.sluice.go.GoMessage;
import io.sluice.pdf.PdfServices;
import io.sluice.pdf.security.PepAuthenticator;
import io.sluice.pdf.security.StartTlsHandler;
import io.sluice.pdf.telemetry.PdfMetrics.ConnectionEnd;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Handles a connection until the Go client type is open on it: first security under client type 0 (RFC 2748 4.1, RFC
 * 4261 5), then OPN and CAT (TS 29.207 4.3.2.2). A {@link PepConnection} then takes its place.
 */
final class ClientOpenHandler extends ChannelInboundHandlerAdapter {
    // RFC 4261 4.2: the sub-code names the Integrity object wanted.
    private static final int NO_SECURITY = 0x1000;
    private static final int TLS = 0x1002;

    private final CopsChannel cops;
    private final PdfServices services;
    private final PepAuthenticator authenticator;
    private final BiFunction<GoMessage.Open, ConnectionLease, PepConnection> connectionFactory;
    /** What was read behind the OPN while the store was being asked; at most one read's worth. */
    private final List<Consumer<ChannelHandlerContext>> readAhead = new ArrayList<>();

    private @Nullable ScheduledFuture<?> deadline;
    private boolean secured;
    private boolean registering;

    ClientOpenHandler(
            CopsChannel cops,
            PdfServices services,
            PepAuthenticator authenticator,
            BiFunction<GoMessage.Open, ConnectionLease, PepConnection> connectionFactory) {
        this.cops = cops;
        this.services = services;
        this.authenticator = authenticator;
        this.connectionFactory = connectionFactory;
    }

    @Override
    public void handlerAdded(ChannelHandlerContext context) {
        deadline = context.executor()
                .schedule(
                        () -> cops.close(
                                ConnectionEnd.OPEN_TIMEOUT, ErrorCode.COMMUNICATION_FAILURE, "it did not open in time"),
                        services.settings().go().openTimeout().toMillis(),
                        TimeUnit.MILLISECONDS);
    }

    @Override
    public void handlerRemoved(ChannelHandlerContext context) {
        requireNonNull(deadline).cancel(false);
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        if (cops.isClosing()) {
            return;
        }
        if (registering) {
            readAhead.add(next -> next.fireChannelRead(message));
        } else if (message instanceof GoMessage.Open open) {
            open(context, open);
        } else if (message instanceof GoMessage.Close close) {
            cops.closedByPeer(close);
        } else if (message instanceof GoMessage.KeepAlive keepAlive && secured && cops.channel.isWritable()) {
            cops.send(keepAlive);
        } else {
            cops.close(ConnectionEnd.MALFORMED, ErrorCode.BAD_MESSAGE_FORMAT, "it sent a message before OPN");
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (registering && cause instanceof GoException) {
            readAhead.add(next -> next.fireExceptionCaught(cause));
        } else if (cause instanceof GoException && context.pipeline().get(StartTlsHandler.class) != null) {
            refusePlainText(context); // It came in the same read as the OPN.
        } else {
            cops.fail(cause);
        }
    }

    private void open(ChannelHandlerContext context, GoMessage.Open open) {
        if (!authenticator.allows(context.channel(), open.pepId())) {
            refuse(
                    open.clientType(),
                    ErrorCode.AUTHENTICATION_FAILURE,
                    0,
                    "PEPID " + open.pepId() + " is not allowed, or not the certificate's");
        } else if (open.clientType() == GoMessage.SECURITY_CLIENT_TYPE) {
            negotiateSecurity(context, open);
        } else if (authenticator.requiresTls() && !secured) {
            refuse(GoMessage.SECURITY_CLIENT_TYPE, ErrorCode.AUTHENTICATION_REQUIRED, TLS, "it did not start TLS");
        } else if (open.clientType() != GoMessage.CLIENT_TYPE) {
            cops.refuseClientType(open.clientType());
        } else {
            registering = true;
            context.channel().config().setAutoRead(false);
            ConnectionLease.acquire(services, cops, open)
                    .whenComplete((lease, failure) -> cops.execute(() -> {
                        if (failure == null) {
                            accept(context, open, lease);
                        } else {
                            cops.close(
                                    ConnectionEnd.STORE_UNAVAILABLE,
                                    ErrorCode.UNABLE_TO_PROCESS,
                                    "the store is unavailable");
                        }
                    }));
        }
    }

    private void negotiateSecurity(ChannelHandlerContext context, GoMessage.Open open) {
        if (secured) {
            refuse(open.clientType(), ErrorCode.AUTHENTICATION_FAILURE, 0, "it negotiated security twice");
        } else if (open.startTls() && !authenticator.requiresTls()) {
            refuse(open.clientType(), ErrorCode.UNKNOWN_COPS_OBJECT, TLS, "it wants TLS, which is not set up");
        } else if (!authenticator.requiresTls() && !authenticator.requiresIntegrity()) {
            refuse(
                    open.clientType(),
                    ErrorCode.AUTHENTICATION_REQUIRED,
                    NO_SECURITY,
                    "it wants integrity, and no keys are set");
        } else {
            secured = true;
            cops.send(new GoMessage.Accept(
                    open.clientType(),
                    (int) services.settings().go().keepAlive().toSeconds(),
                    authenticator.requiresTls()));
            if (authenticator.requiresTls()) {
                context.pipeline()
                        .addFirst(new StartTlsHandler(() -> refusePlainText(context)), authenticator.startTls());
            }
        }
    }

    /** The CC goes out in plain text too, since the GGSN has not begun the handshake (RFC 4261 5.2). */
    private void refusePlainText(ChannelHandlerContext context) {
        if (!cops.isClosing()) {
            context.pipeline().remove(SslHandler.class);
            refuse(
                    GoMessage.SECURITY_CLIENT_TYPE,
                    ErrorCode.AUTHENTICATION_REQUIRED,
                    TLS,
                    "it sent plain COPS after StartTLS");
        }
    }

    private void accept(ChannelHandlerContext context, GoMessage.Open open, ConnectionLease lease) {
        if (cops.isClosing()) {
            lease.release();
            return;
        }
        context.pipeline().addLast(connectionFactory.apply(open, lease));
        readAhead.forEach(event -> event.accept(context));
        context.pipeline().remove(this);
    }

    private void refuse(int clientType, ErrorCode error, int subCode, String why) {
        cops.close(ConnectionEnd.UNAUTHORIZED, new GoMessage.Close(clientType, error, subCode, null), why);
    }
}
