package io.sluice.pdf.security;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.util.Set;

/** Looks at the first byte after StartTLS. It lets a TLS handshake through and leaves the pipeline, and drops plain COPS. */
public final class StartTlsHandler extends ChannelInboundHandlerAdapter {
    /** COPS version 1, without and with the solicited flag. No TLS record starts with either. */
    private static final Set<Byte> COPS_FIRST_BYTES = Set.of((byte) 0x10, (byte) 0x11);

    private final Runnable onPlainCops;
    private boolean plain;

    public StartTlsHandler(Runnable onPlainCops) {
        this.onPlainCops = onPlainCops;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        ByteBuf bytes = (ByteBuf) message;
        plain = plain || COPS_FIRST_BYTES.contains(bytes.getByte(bytes.readerIndex()));
        if (plain) {
            bytes.release();
            onPlainCops.run();
        } else {
            context.pipeline().remove(this);
            context.fireChannelRead(bytes);
        }
    }
}
