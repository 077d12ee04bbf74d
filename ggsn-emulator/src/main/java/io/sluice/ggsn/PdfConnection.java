package io.sluice.ggsn;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.flush.FlushConsolidationHandler;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import io.netty.handler.timeout.IdleStateEvent;
import io.netty.handler.timeout.IdleStateHandler;
import io.sluice.go.ErrorCode;
import io.sluice.go.GoCodec;
import io.sluice.go.GoException;
import io.sluice.go.GoMessage;
import io.sluice.go.GoMessage.Accept;
import io.sluice.go.GoMessage.Close;
import io.sluice.go.GoMessage.DecisionMessage;
import io.sluice.go.GoMessage.KeepAlive;
import io.sluice.go.GoMessage.Open;
import io.sluice.go.GoMessage.SynchronizeRequest;
import io.sluice.go.Handle;
import io.sluice.go.Integrity;
import io.sluice.go.Operation;
import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;

/** One TCP connection to a PDF: security, opening, keep-alive and closing (RFC 2748 4, RFC 4261 5). */
final class PdfConnection extends SimpleChannelInboundHandler<GoMessage> {
    private static final int MAX_MESSAGE_BYTES = 16 << 20;
    private static final int WRITES_PER_FLUSH = 256;
    private static final int INTEGRITY_TLS_OBJECT = 0x1002; // RFC 4261 4.2
    private static final String CODEC = "codec";

    final InetSocketAddress address;
    private final String name;
    private final GgsnSettings settings;
    private final PdfConnector connector;
    private final PdfClient client;
    private final Channel channel = new NioSocketChannel();
    private final CompletableFuture<Void> closed = new CompletableFuture<>();

    private Stage stage = Stage.CONNECTING;
    private int keepAliveSeconds;
    private @Nullable Future<?> openDeadline;
    private @Nullable Future<?> nextKeepAlive;

    private enum Stage {
        CONNECTING,
        SECURING,
        TLS_HANDSHAKE,
        OPENING,
        OPEN,
        CLOSED
    }

    PdfConnection(
            String name, InetSocketAddress address, GgsnSettings settings, PdfConnector connector, PdfClient client) {
        this.name = name;
        this.address = address;
        this.settings = settings;
        this.connector = connector;
        this.client = client;
    }

    /** Connects. The result completes when the connection has ended and all its traffic is in the capture. */
    CompletableFuture<Void> open(EventLoop loop, @Nullable PcapCapture capture) {
        long limit = settings.capabilities().maxMessageBytes();
        ChannelPipeline pipeline = channel.pipeline();
        pipeline.addLast(new FlushConsolidationHandler(WRITES_PER_FLUSH, true));
        if (settings.keys() != null) {
            pipeline.addLast(Integrity.forPep(settings.pepId(), settings.keys()));
        }
        pipeline.addLast(CODEC, new GoCodec(limit == 0 ? MAX_MESSAGE_BYTES : (int) Math.min(limit, MAX_MESSAGE_BYTES)));
        openDeadline = loop.schedule(
                () -> close(ErrorCode.COMMUNICATION_FAILURE, "not open in time"),
                settings.timing().open().toNanos(),
                TimeUnit.NANOSECONDS);
        new Bootstrap()
                .group(loop)
                .channelFactory((ChannelFactory<Channel>) () -> channel)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, 0)
                .disableResolver()
                .handler(this)
                .connect(address)
                .addListener(connected -> {
                    if (!connected.isSuccess()) {
                        end(describe(connected.cause()), null);
                    } else if (stage == Stage.CONNECTING) {
                        begin(capture);
                    }
                });
        return closed;
    }

    void send(GoMessage message) {
        if (stage != Stage.CLOSED) {
            channel.writeAndFlush(message, channel.voidPromise());
            settings.listener().sent(name, message);
        }
    }

    void setReading(boolean reading) {
        channel.config().setAutoRead(reading);
    }

    void established() {
        cancel(openDeadline);
    }

    /** Closes the connection, first sending a CC with the error if COPS has begun. */
    void close(ErrorCode error, String cause) {
        int clientType = stage == Stage.SECURING ? GoMessage.SECURITY_CLIENT_TYPE : GoMessage.CLIENT_TYPE;
        close(new Close(clientType, error, 0, null), cause);
    }

    private void close(Close farewell, String cause) {
        if (stage != Stage.CONNECTING && stage != Stage.TLS_HANDSHAKE) {
            send(farewell);
        }
        end(cause, null);
    }

    private void end(String cause, @Nullable InetSocketAddress redirect) {
        if (stage != Stage.CLOSED) {
            stage = Stage.CLOSED;
            cancel(openDeadline);
            cancel(nextKeepAlive);
            channel.close();
            connector.ended(address, cause, redirect);
        }
    }

    private void begin(@Nullable PcapCapture capture) {
        if (capture != null) {
            channel.pipeline()
                    .addBefore(CODEC, null, capture.recorder((InetSocketAddress) channel.localAddress(), address));
        }
        if (settings.keys() == null && settings.tls() == null) {
            openGo();
        } else {
            stage = Stage.SECURING;
            send(new Open(GoMessage.SECURITY_CLIENT_TYPE, settings.pepId(), null, settings.tls() != null));
        }
    }

    private void openGo() {
        stage = Stage.OPENING;
        send(new Open(GoMessage.CLIENT_TYPE, settings.pepId(), connector.lastPdp(), false));
    }

    @Override
    protected void channelRead0(ChannelHandlerContext ctx, GoMessage message) {
        if (stage != Stage.CLOSED) {
            settings.listener().received(name, message);
        }
        if (stage == Stage.CLOSED || message instanceof KeepAlive || isForAnotherClientType(message)) {
            return;
        }
        if (stage == Stage.OPEN && message instanceof DecisionMessage decision) {
            client.received(decision);
        } else if (stage == Stage.OPEN && message instanceof SynchronizeRequest request) {
            client.resynchronization.received(request);
        } else if (message instanceof Close close) {
            end("closed by the PDF with " + close.error(), close.redirect());
        } else if (message instanceof Accept accept && awaits(accept)) {
            accepted(accept);
        } else if (message instanceof Accept accept && stage == Stage.OPEN && !accept.startTls()) {
            if (lowerKeepAlive(accept)) {
                startKeepAlive();
            }
        } else {
            close(
                    ErrorCode.BAD_MESSAGE_FORMAT,
                    "the PDF sent " + message.getClass().getSimpleName() + " out of turn");
        }
    }

    /** One connection may carry many client types, and this GGSN has opened only Go (RFC 2748 2.3). */
    private static boolean isForAnotherClientType(GoMessage message) {
        return (message instanceof Close close && isAnother(close.clientType()))
                || (message instanceof Accept accept && isAnother(accept.clientType()));
    }

    private static boolean isAnother(int clientType) {
        return clientType != GoMessage.CLIENT_TYPE && clientType != GoMessage.SECURITY_CLIENT_TYPE;
    }

    private boolean awaits(Accept accept) {
        return (stage == Stage.SECURING && accept.clientType() == GoMessage.SECURITY_CLIENT_TYPE)
                || (stage == Stage.OPENING && accept.clientType() == GoMessage.CLIENT_TYPE);
    }

    /** Takes the offered timer if it is the smallest so far (RFC 2748 3.9), and says whether it was. */
    private boolean lowerKeepAlive(Accept accept) {
        int offered = accept.keepAliveSeconds();
        boolean smallest = offered != 0 && (keepAliveSeconds == 0 || offered < keepAliveSeconds);
        keepAliveSeconds = smallest ? offered : keepAliveSeconds;
        return smallest;
    }

    private void accepted(Accept accept) {
        lowerKeepAlive(accept);
        SSLContext tls = settings.tls();
        if (stage == Stage.OPENING) {
            stage = Stage.OPEN;
            startKeepAlive();
            client.provisioning.sendCapabilities();
        } else if (accept.startTls() && tls != null) {
            stage = Stage.TLS_HANDSHAKE;
            channel.pipeline().addFirst(handshake(tls));
        } else if (accept.startTls()) {
            refuseSecurity(ErrorCode.UNKNOWN_COPS_OBJECT, "the PDF requires TLS"); // RFC 4261 4.2
        } else if (tls != null) {
            refuseSecurity(ErrorCode.AUTHENTICATION_REQUIRED, "the PDF does not offer TLS"); // RFC 4261 5.1
        } else {
            openGo();
        }
    }

    private void refuseSecurity(ErrorCode error, String cause) {
        close(new Close(GoMessage.SECURITY_CLIENT_TYPE, error, INTEGRITY_TLS_OBJECT, null), cause);
    }

    private SslHandler handshake(SSLContext tls) {
        SSLEngine engine = tls.createSSLEngine(name, address.getPort());
        engine.setUseClientMode(true);
        SSLParameters parameters = engine.getSSLParameters();
        // RFC 4261 7.2: the certificate must be for the PDF's name.
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        parameters.setProtocols(new String[] {"TLSv1.3", "TLSv1.2"});
        engine.setSSLParameters(parameters);
        return new SslHandler(engine);
    }

    private void startKeepAlive() {
        if (keepAliveSeconds != 0) {
            if (nextKeepAlive != null) {
                nextKeepAlive.cancel(false);
                channel.pipeline().remove(IdleStateHandler.class);
            }
            channel.pipeline().addAfter(CODEC, null, new IdleStateHandler(keepAliveSeconds, 0, 0));
            scheduleKeepAlive();
        }
    }

    private void scheduleKeepAlive() {
        long millis =
                ThreadLocalRandom.current().nextLong(250L * keepAliveSeconds, 750L * keepAliveSeconds); // RFC 2748 3.9
        nextKeepAlive = channel.eventLoop()
                .schedule(
                        () -> {
                            scheduleKeepAlive();
                            send(new KeepAlive());
                        },
                        millis,
                        TimeUnit.MILLISECONDS);
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
        if (event instanceof IdleStateEvent) { // RFC 2748 4.6
            close(ErrorCode.COMMUNICATION_FAILURE, "silent for " + keepAliveSeconds + " s");
        } else if (event instanceof SslHandshakeCompletionEvent handshake && stage == Stage.TLS_HANDSHAKE) {
            if (handshake.isSuccess()) {
                openGo();
            } else {
                end("TLS failed: " + describe(handshake.cause()), null);
            }
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
        if (!(cause instanceof GoException fault)) {
            end(describe(cause), null);
            return;
        }
        Handle handle = fault.handle();
        if (stage == Stage.OPEN && handle != null && fault.operation() == Operation.DECISION) {
            connector.log("cannot read a decision for handle " + handle + ": " + fault.getMessage());
            client.malformed(handle, fault);
        } else if (isAnother(fault.clientType())) {
            if (fault.operation() != Operation.CLOSE) { // RFC 2748 4.3
                send(new Close(fault.clientType(), ErrorCode.UNSUPPORTED_CLIENT_TYPE, 0, null));
            }
        } else {
            close(new Close(fault.clientType(), fault.error(), fault.subCode(), null), describe(fault));
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext ctx) {
        end("the connection was lost", null);
    }

    @Override
    public void handlerRemoved(ChannelHandlerContext ctx) {
        closed.complete(null);
    }

    private static void cancel(@Nullable Future<?> task) {
        if (task != null) {
            task.cancel(false);
        }
    }

    /** Describes a failure by its innermost cause, which has the plainest message. */
    private static String describe(Throwable failure) {
        Throwable cause = failure.getCause();
        return cause != null
                ? describe(cause)
                : Objects.toString(failure.getMessage(), failure.getClass().getSimpleName());
    }
}
