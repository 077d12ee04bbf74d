package io.sluice.ggsn;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.ssl.SslContext;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.sluice.go.Decision;
import io.sluice.go.DeleteReason;
import io.sluice.go.GoCodec;
import io.sluice.go.GoMessage;
import io.sluice.go.GoMessage.Accept;
import io.sluice.go.GoMessage.AuthorizationRequest;
import io.sluice.go.GoMessage.CapabilityRequest;
import io.sluice.go.GoMessage.DecisionMessage;
import io.sluice.go.GoMessage.Delete;
import io.sluice.go.GoMessage.Open;
import io.sluice.go.GoMessage.Report;
import io.sluice.go.GoMessage.SynchronizeComplete;
import io.sluice.go.GoMessage.SynchronizeRequest;
import io.sluice.go.Handle;
import io.sluice.go.Integrity;
import io.sluice.go.Keys;
import java.net.InetSocketAddress;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** A PDF on a loopback port that says only what a test tells it to. */
public final class FakePdf implements AutoCloseable {
    static final EventLoopGroup EVENT_LOOP =
            new MultiThreadIoEventLoopGroup(1, new DefaultThreadFactory("fake-pdf", true), NioIoHandler.newFactory());

    private final BlockingQueue<GgsnConnection> accepted = new LinkedBlockingQueue<>();
    private final List<GgsnConnection> connections = new CopyOnWriteArrayList<>();
    private final Channel server;

    public FakePdf() {
        this(null);
    }

    public FakePdf(Keys keys) {
        server = new ServerBootstrap()
                .group(EVENT_LOOP)
                .channel(NioServerSocketChannel.class)
                .childHandler(new ChannelInitializer<Channel>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        GgsnConnection connection = new GgsnConnection(channel);
                        if (keys != null) {
                            channel.pipeline().addLast(Integrity.forPdp(keys));
                        }
                        channel.pipeline().addLast(new GoCodec(1 << 20), connection);
                        connections.add(connection);
                        accepted.add(connection);
                    }
                })
                .bind("127.0.0.1", 0)
                .syncUninterruptibly()
                .channel();
    }

    public InetSocketAddress address() {
        return (InetSocketAddress) server.localAddress();
    }

    /** The next connection, with nothing yet read from it. */
    public GgsnConnection nextConnection() {
        return take(accepted, "connection");
    }

    int connectionCount() {
        return connections.size();
    }

    void stopListening() {
        server.close().syncUninterruptibly();
    }

    @Override
    public void close() {
        stopListening();
        connections.forEach(GgsnConnection::drop);
    }

    static <T> T take(BlockingQueue<T> queue, String what) {
        try {
            T next = queue.poll(30, TimeUnit.SECONDS);
            assertThat(next).as("the GGSN's next " + what).isNotNull();
            return next;
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    /** One GGSN's connection. */
    public static final class GgsnConnection extends SimpleChannelInboundHandler<GoMessage> {
        private final Channel channel;
        private final BlockingQueue<Object> received = new LinkedBlockingQueue<>();

        /** The handle of the latest capabilities. */
        Handle configuration;

        GgsnConnection(Channel channel) {
            this.channel = channel;
        }

        @Override
        protected void channelRead0(ChannelHandlerContext ctx, GoMessage message) {
            received.add(message);
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
            received.add(cause);
        }

        /** The GGSN's very next message, or the fault in reading it, which must be of this type. */
        public <T> T expect(Class<T> type) {
            Object next = take(received, "message");
            assertThat(next).isInstanceOf(type);
            return type.cast(next);
        }

        public void send(GoMessage message) {
            channel.writeAndFlush(message);
        }

        void sendBytes(String hex) {
            channel.writeAndFlush(Unpooled.wrappedBuffer(HexFormat.of().parseHex(hex.replace(" ", ""))));
        }

        void sendBytes(byte[] message) {
            channel.writeAndFlush(Unpooled.wrappedBuffer(message));
        }

        /** Sends SSQ on a provisioned connection, and reads the repeat of the capabilities. */
        void synchronize() {
            send(new SynchronizeRequest(null));
            configuration = expect(CapabilityRequest.class).handle();
        }

        /** Accepts the GGSN's OPN and provisions it. */
        public GgsnConnection open() {
            expect(Open.class);
            return accept().provision();
        }

        GgsnConnection accept() {
            send(new Accept(GoMessage.CLIENT_TYPE, 0, false));
            return this;
        }

        GgsnConnection provision() {
            return provision(new Decision.Provision(true, 0));
        }

        GgsnConnection provision(Decision terms) {
            Handle handle = expect(CapabilityRequest.class).handle();
            configuration = handle;
            answer(handle, terms);
            assertThat(expect(Report.class)).isEqualTo(new Report(handle, true, null, null));
            return this;
        }

        public void startTls(SslContext tls) {
            channel.eventLoop().execute(() -> {
                channel.writeAndFlush(new Accept(GoMessage.SECURITY_CLIENT_TYPE, 0, true));
                channel.pipeline().addFirst(tls.newHandler(channel.alloc()));
            });
        }

        void answer(Handle handle, Decision decision) {
            send(new DecisionMessage(handle, true, decision));
        }

        /** Answers the next message, which must be a request, and returns its handle. */
        public Handle answer(Decision decision) {
            Handle handle = expect(AuthorizationRequest.class).handle();
            answer(handle, decision);
            return handle;
        }

        /** Sends an unsolicited decision and returns the report on it. */
        public Report push(Handle handle, Decision decision) {
            send(new DecisionMessage(handle, false, decision));
            Report report = expect(Report.class);
            assertThat(report.handle()).isEqualTo(handle);
            assertThat(report.solicited()).isTrue();
            return report;
        }

        /**
         * Checks that the GGSN has read everything and sent nothing more: its next messages must be the answer to an
         * SSQ for an unknown handle.
         */
        void expectNothing() {
            Handle stranger = Handle.of(-1);
            send(new SynchronizeRequest(stranger));
            assertThat(expect(GoMessage.class))
                    .isEqualTo(new Delete(stranger, DeleteReason.SYNCHRONIZE_HANDLE_UNKNOWN));
            assertThat(expect(GoMessage.class)).isEqualTo(new SynchronizeComplete(stranger));
        }

        void drop() {
            channel.close().syncUninterruptibly();
        }

        void awaitClosed() {
            assertThat(channel.closeFuture().awaitUninterruptibly(30, TimeUnit.SECONDS))
                    .isTrue();
        }
    }
}
