package io.sluice.standalone.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The P-CSCF's webhook. It takes every event, and tells those who wait for one. */
final class EventReceiver implements AutoCloseable {
    private static final Pattern EVENT = Pattern.compile("\"type\":\"([^\"]+)\",\"session\":\"([^\"]+)\"");

    private final EventLoopGroup thread =
            new MultiThreadIoEventLoopGroup(1, new DefaultThreadFactory("bench-webhook"), NioIoHandler.newFactory());
    private final Map<String, CompletableFuture<Long>> awaited = new ConcurrentHashMap<>();
    private final Channel listener = new ServerBootstrap()
            .group(thread)
            .channel(NioServerSocketChannel.class)
            .childHandler(new ChannelInitializer<>() {
                @Override
                protected void initChannel(Channel channel) {
                    channel.pipeline()
                            .addLast(new HttpServerCodec(), new HttpObjectAggregator(1 << 16), new EventHandler());
                }
            })
            .bind(InetAddress.getLoopbackAddress(), 0)
            .syncUninterruptibly()
            .channel();

    String url() {
        return "http://" + NetUtil.toSocketAddressString((InetSocketAddress) listener.localAddress()) + "/events";
    }

    /** Completes with {@link System#nanoTime} when the event arrives. Ask before doing what causes the event. */
    CompletableFuture<Long> expect(String type, String session) {
        CompletableFuture<Long> arrival = new CompletableFuture<>();
        awaited.put(type + " " + session, arrival);
        return arrival;
    }

    @Override
    public void close() {
        thread.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
    }

    private final class EventHandler extends SimpleChannelInboundHandler<FullHttpRequest> {
        @Override
        protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request) {
            long now = System.nanoTime();
            context.writeAndFlush(new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.NO_CONTENT));
            Matcher event = EVENT.matcher(request.content().toString(UTF_8));
            CompletableFuture<Long> arrival =
                    event.find() ? awaited.remove(event.group(1) + " " + event.group(2)) : null;
            if (arrival != null) {
                arrival.complete(now);
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            context.close();
        }
    }
}
