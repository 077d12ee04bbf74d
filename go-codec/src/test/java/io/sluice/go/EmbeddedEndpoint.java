package io.sluice.go;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;

/**
 * One end of a Go connection on an {@link EmbeddedChannel}. It records the messages and errors that its codec produces,
 * in order.
 */
final class EmbeddedEndpoint {
    static final int LIMIT = 256 * 1024;

    final GoCodec codec = new GoCodec(LIMIT);
    final EmbeddedChannel channel;
    private final List<Object> received = new ArrayList<>();

    EmbeddedEndpoint(ChannelHandler... beforeCodec) {
        channel = new EmbeddedChannel(beforeCodec);
        channel.pipeline().addLast(codec, new ChannelInboundHandlerAdapter() {
            @Override
            public void channelRead(ChannelHandlerContext ctx, Object message) {
                received.add(message);
            }

            @Override
            public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
                received.add(cause);
            }
        });
    }

    /** Writes messages, and returns everything that is waiting to go out. */
    byte[] send(GoMessage... messages) {
        channel.writeOutbound((Object[]) messages);
        ByteArrayOutputStream wire = new ByteArrayOutputStream();
        for (ByteBuf out = channel.readOutbound(); out != null; out = channel.readOutbound()) {
            wire.writeBytes(ByteBufUtil.getBytes(out));
            out.release();
        }
        return wire.toByteArray();
    }

    /** Reads the parts as one TCP segment, and returns what came of it. */
    List<Object> receive(byte[]... parts) {
        channel.writeInbound(Unpooled.copiedBuffer(parts));
        List<Object> result = List.copyOf(received);
        received.clear();
        return result;
    }

    GoException expectError(byte[] bytes) {
        List<Object> result = receive(bytes);
        assertThat(result).singleElement().isInstanceOf(GoException.class);
        return (GoException) result.get(0);
    }
}
