package io.sluice.standalone.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.pool.AbstractChannelPoolHandler;
import io.netty.channel.pool.FixedChannelPool;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.util.AttributeKey;
import io.netty.util.concurrent.Future;
import io.sluice.standalone.cli.CommandException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * An HTTP client with a pool of keep-alive connections, on the load generator's thread. The JDK's client is not used
 * because it needs more processor time than the server being measured.
 */
final class PooledHttpClient implements AutoCloseable {
    static final int CONNECTIONS = 32;
    private static final AttributeKey<CompletableFuture<byte[]>> PENDING =
            AttributeKey.valueOf(PooledHttpClient.class, "pending");

    private final URI server;
    private final @Nullable String apiKey;
    private final FixedChannelPool pool;

    PooledHttpClient(EventLoop loop, URI server, @Nullable String apiKey) {
        if (!server.getScheme().equals("http")) {
            throw new CommandException("The benchmark speaks plain HTTP only.");
        }
        this.server = server;
        this.apiKey = apiKey;
        Bootstrap bootstrap = new Bootstrap()
                .group(loop)
                .channel(NioSocketChannel.class)
                .remoteAddress(new InetSocketAddress(server.getHost(), server.getPort() < 0 ? 80 : server.getPort()));
        pool = new FixedChannelPool(
                bootstrap,
                new AbstractChannelPoolHandler() {
                    @Override
                    public void channelCreated(Channel channel) {
                        channel.pipeline()
                                .addLast(
                                        new HttpClientCodec(),
                                        new HttpObjectAggregator(1 << 20),
                                        new ResponseHandler());
                    }
                },
                CONNECTIONS);
    }

    /** Posts SDP, which may be empty, to a session's route. The result is the body of a successful response. */
    CompletableFuture<byte[]> post(String session, String route, byte[] sdp) {
        FullHttpRequest request = new DefaultFullHttpRequest(
                HttpVersion.HTTP_1_1,
                HttpMethod.POST,
                "/v1/sessions/" + session + "/" + route,
                Unpooled.wrappedBuffer(sdp));
        request.headers()
                .set(HttpHeaderNames.HOST, server.getAuthority())
                .setInt(HttpHeaderNames.CONTENT_LENGTH, sdp.length);
        if (sdp.length > 0) {
            request.headers().set(HttpHeaderNames.CONTENT_TYPE, "application/sdp");
        }
        if (apiKey != null) {
            request.headers().set(HttpHeaderNames.AUTHORIZATION, "Bearer " + apiKey);
        }
        CompletableFuture<byte[]> response = new CompletableFuture<>();
        Future<Channel> acquired = pool.acquire();
        acquired.addListener(done -> {
            if (acquired.isSuccess()) {
                acquired.getNow().attr(PENDING).set(response);
                acquired.getNow().writeAndFlush(request);
            } else {
                response.completeExceptionally(acquired.cause());
            }
        });
        return response;
    }

    CompletableFuture<byte[]> post(String session, String route) {
        return post(session, route, new byte[0]);
    }

    @Override
    public void close() {
        pool.close();
    }

    private final class ResponseHandler extends SimpleChannelInboundHandler<FullHttpResponse> {
        @Override
        protected void channelRead0(ChannelHandlerContext context, FullHttpResponse response) {
            CompletableFuture<byte[]> pending = context.channel().attr(PENDING).getAndSet(null);
            if (!HttpUtil.isKeepAlive(response)) {
                context.close();
            }
            pool.release(context.channel());
            if (response.status().code() < 300) {
                pending.complete(ByteBufUtil.getBytes(response.content()));
            } else {
                pending.completeExceptionally(new StatusException(
                        response.status().code(), response.content().toString(UTF_8)));
            }
        }

        @Override
        public void channelInactive(ChannelHandlerContext context) {
            CompletableFuture<byte[]> pending = context.channel().attr(PENDING).getAndSet(null);
            if (pending != null) {
                pending.completeExceptionally(new IOException("the adapter closed a connection"));
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            context.close();
        }
    }

    /** A response that is not a success. */
    static final class StatusException extends IOException {
        private static final long serialVersionUID = 1;

        final int status;

        StatusException(int status, String body) {
            super("the adapter answered " + status + ": " + body);
            this.status = status;
        }
    }
}
