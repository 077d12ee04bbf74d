package io.sluice.pdf.cops;

import static java.util.Objects.requireNonNull;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.IoEventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.channel.kqueue.KQueueServerSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.flush.FlushConsolidationHandler;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.GlobalEventExecutor;
import io.sluice.go.ErrorCode;
import io.sluice.go.GoCodec;
import io.sluice.pdf.PdfServices;
import io.sluice.pdf.handles.LoadLimiter;
import io.sluice.pdf.security.PepAuthenticator;
import io.sluice.pdf.telemetry.PdfMetrics;
import io.sluice.service.launch.StartupException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;

/** Listens for GGSNs, and on shutdown lets each connection finish its work and say goodbye. */
public final class GoServer implements SmartLifecycle {
    private static final Logger LOG = LoggerFactory.getLogger(GoServer.class);
    private static final Duration DRAIN = Duration.ofSeconds(5);
    private static final int MOST_FLUSHES_JOINED = 64;
    private static final WriteBufferWaterMark UNSENT_BYTES = new WriteBufferWaterMark(256 * 1024, 512 * 1024);

    private final InetSocketAddress address;
    private final EventLoop thread;
    private final PdfServices services;
    private final PepAuthenticator authenticator;
    private final @Nullable InetSocketAddress redirect;
    private final ChannelGroup channels = new DefaultChannelGroup(GlobalEventExecutor.INSTANCE);
    private final Set<PepConnection> connections = ConcurrentHashMap.newKeySet();
    private final LoadLimiter limiter;
    private final ConnectionTicker ticker;
    private volatile @Nullable Channel listener;

    public GoServer(InetSocketAddress address, EventLoop thread, PdfServices services, PepAuthenticator authenticator) {
        this.thread = thread;
        this.address = address;
        this.services = services;
        this.authenticator = authenticator;
        redirect = redirect(services.settings().go().redirect());
        limiter = new LoadLimiter(services.settings().limits());
        ticker = new ConnectionTicker(thread);
    }

    /** The port in use, which differs from the setting when that is 0. */
    public int port() {
        return ((InetSocketAddress) requireNonNull(listener).localAddress()).getPort();
    }

    /** Has every bearer compared with the store again, for when the store may have lost writes. */
    public void recheckAll() {
        connections.forEach(PepConnection::recheckAll);
    }

    @Override
    public void start() {
        ChannelFuture bound = new ServerBootstrap()
                .group(thread)
                .channel(transport())
                .childOption(ChannelOption.WRITE_BUFFER_WATER_MARK, UNSENT_BYTES)
                .childHandler(new ChannelInitializer<SocketChannel>() {
                    @Override
                    protected void initChannel(SocketChannel channel) {
                        accept(channel);
                    }
                })
                .bind(address)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {

            throw new StartupException(
                    "Cannot listen for GGSNs on " + NetUtil.toSocketAddressString(address) + " (sluice.go.port): "
                            + bound.cause().getMessage() + ".",
                    bound.cause());
        }
        listener = bound.channel();
        LOG.info("Go interface (COPS) on {}", NetUtil.toSocketAddressString((InetSocketAddress)
                bound.channel().localAddress()));
    }

    @Override
    public void stop() {
        Channel stopping = listener;
        if (stopping == null) {
            return;
        }
        listener = null;
        stopping.close().awaitUninterruptibly();
        CompletableFuture<?>[] goodbyes = connections.stream()
                .map(connection -> connection.shutDown(redirect))
                .toArray(CompletableFuture[]::new);
        CompletableFuture.allOf(goodbyes)
                .orTimeout(DRAIN.toMillis(), TimeUnit.MILLISECONDS)
                .handle((done, late) -> channels.close())
                .join()
                .awaitUninterruptibly();
    }

    @Override
    public boolean isRunning() {
        return listener != null;
    }

    private Class<? extends ServerChannel> transport() {
        IoEventLoopGroup io = (IoEventLoopGroup) thread;
        if (io.isIoType(NioIoHandler.class)) {
            return NioServerSocketChannel.class;
        }
        return Epoll.isAvailable() ? EpollServerSocketChannel.class : KQueueServerSocketChannel.class;
    }

    private void accept(SocketChannel channel) {
        channels.add(channel);
        GoCodec codec =
                new GoCodec((int) services.settings().limits().copsMessage().toBytes());
        if (authenticator.requiresTls()) {
            codec.requireTls();
        }
        channel.pipeline().addLast(new FlushConsolidationHandler(MOST_FLUSHES_JOINED, true));
        if (authenticator.requiresIntegrity()) {
            channel.pipeline().addLast(authenticator.integrity());
        }
        CopsChannel cops = new CopsChannel(channel, services.metrics());
        ClientOpenHandler opener = new ClientOpenHandler(cops, services, authenticator, (open, lease) -> {
            codec.setUnusedAttributes(services.settings().go().unusedAttributesFor(open.pepId()));
            PepConnection connection = new PepConnection(cops, services, limiter, ticker, open, lease);
            connections.add(connection);
            connection.ended().thenRun(() -> connections.remove(connection));
            return connection;
        });
        channel.pipeline().addLast(codec, opener);
        if (!authenticator.allows(channel.remoteAddress().getAddress())) {
            cops.close(
                    PdfMetrics.ConnectionEnd.UNAUTHORIZED,
                    ErrorCode.AUTHENTICATION_FAILURE,
                    "its address is not on the allow-list");
        } else if (channels.size() > services.settings().limits().connections()) {
            cops.close(PdfMetrics.ConnectionEnd.LIMIT, ErrorCode.UNABLE_TO_PROCESS, "there are too many connections");
        }
    }

    private static @Nullable InetSocketAddress redirect(@Nullable String text) {
        if (text == null || text.isBlank()) {
            return null;
        }
        int colon = text.lastIndexOf(':');
        InetAddress host = colon < 0 ? null : NetUtil.createInetAddressFromIpAddressString(text.substring(0, colon));
        String port = text.substring(colon + 1);
        StartupException.require(
                host != null && port.matches("[0-9]{1,5}") && Integer.parseInt(port) <= 0xFFFF,
                "sluice.go.redirect must be an IP address and a port, such as 192.0.2.5:3288.");
        return new InetSocketAddress(host, Integer.parseInt(port));
    }
}
