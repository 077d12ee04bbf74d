package io.sluice.go;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.sluice.testing.CopsHex;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** How the codec behaves as a part of a pipeline. */
class GoCodecTest {
    private static final byte[] REQUEST = GoCodec.encode(SampleMessages.REQUEST);

    private int reads;
    private final EmbeddedEndpoint endpoint = new EmbeddedEndpoint(new ChannelOutboundHandlerAdapter() {
        @Override
        public void read(ChannelHandlerContext ctx) {
            reads++;
        }
    });

    @Test
    void aPausedChannelReadsOnOnlyToFinishOneMessage() {
        endpoint.channel.config().setAutoRead(false);
        reads = 0;

        endpoint.receive(Arrays.copyOf(REQUEST, 100));
        assertThat(reads).isEqualTo(1);

        endpoint.receive(Arrays.copyOfRange(REQUEST, 100, REQUEST.length), Arrays.copyOf(REQUEST, 100));
        assertThat(reads).isEqualTo(1);
    }

    @Test
    void badMessagesDoNotKeepAPausedChannelReading() {
        endpoint.channel.config().setAutoRead(false);
        reads = 0;

        assertThat(endpoint.receive(CopsHex.request(), Arrays.copyOf(REQUEST, 100)))
                .hasSize(1);
        assertThat(reads).isZero();
    }

    @Test
    void buffersAreReleasedOnceReadAndOnClose() {
        ByteBuf whole = Unpooled.copiedBuffer(REQUEST);
        ByteBuf part = Unpooled.copiedBuffer(REQUEST, 0, 100);

        endpoint.channel.writeInbound(whole, part);
        assertThat(whole.refCnt()).isZero();

        endpoint.channel.close();
        assertThat(part.refCnt()).isZero();
    }
}
