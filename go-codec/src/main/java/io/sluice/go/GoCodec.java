package io.sluice.go;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.ssl.SslHandler;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Turns the bytes of one channel into {@link GoMessage}s and back, for either role.
 *
 * <p>A message that cannot be accepted reaches {@code exceptionCaught} as a {@link GoException}, in its place among
 * the others, and those after it are read as usual. Only after a bad header or a failure of {@link Integrity}, when
 * nothing more can be trusted, is the rest of the input dropped. The codec itself never answers or closes.
 *
 * <p>For TLS, put an {@link SslHandler} first in the pipeline in the same call that receives or writes an
 * {@link GoMessage.Accept} with {@code startTls}. Bytes already read past that point are given to the SslHandler;
 * they are never taken for messages.
 */
public final class GoCodec extends ChannelDuplexHandler {
    private final int maxMessageBytes;
    private volatile UnusedAttributes unusedAttributes = UnusedAttributes.VALUES;
    private ByteBuf input = Unpooled.EMPTY_BUFFER;
    private boolean tlsRequired;
    private boolean dropping;
    private boolean delivered;

    /** A codec that refuses, from its header alone, any incoming message longer than the limit. */
    public GoCodec(int maxMessageBytes) {
        if (maxMessageBytes < Cops.MESSAGE_HEADER || maxMessageBytes > RowIndex.MAX_MESSAGE_BYTES) {
            throw new IllegalArgumentException("the limit on a COPS message must be from 8 bytes to 256 MiB");
        }
        this.maxMessageBytes = maxMessageBytes;
    }

    /**
     * Reads exactly one message, without checking any Integrity object it has.
     *
     * @throws GoException if the bytes are anything else
     */
    public static GoMessage decode(byte[] message) {
        if (message.length < Cops.MESSAGE_HEADER) {
            throw GoException.malformed("a COPS message has at least 8 bytes, not " + message.length);
        }
        int length = Frame.length(ByteBuffer.wrap(message).getLong(), RowIndex.MAX_MESSAGE_BYTES);
        if (length != message.length) {
            throw GoException.malformed("the header announces " + length + " bytes, but there are " + message.length);
        }
        return MessageReader.read(new Frame(message));
    }

    /** The bytes of a message, unsigned and with {@link UnusedAttributes#VALUES}. */
    public static byte[] encode(GoMessage message) {
        MessageBuffer out = MessageWriter.write(message, UnusedAttributes.VALUES);
        return out.copy(0, out.length());
    }

    /** Sets how filters are written from now on. It starts as {@link UnusedAttributes#VALUES}. */
    public void setUnusedAttributes(UnusedAttributes unusedAttributes) {
        this.unusedAttributes = unusedAttributes;
    }

    /**
     * For a PDF that secures its connections by TLS. A PEP that asks for HMAC integrity instead then causes error 15, with
     * the sub-code of the Integrity-TLS object (RFC 4261 4.2). Call it before the first message.
     */
    public void requireTls() {
        tlsRequired = true;
    }

    @Override
    public void write(ChannelHandlerContext ctx, Object outgoing, ChannelPromise promise) {
        if (!(outgoing instanceof GoMessage message)) {
            ctx.write(outgoing, promise);
            return;
        }
        MessageBuffer out = MessageWriter.write(message, unusedAttributes);
        Integrity integrity = Integrity.of(ctx.channel());
        if (integrity != null) {
            integrity.sign(message, out);
        }
        leaveRestToTls(ctx, message);
        ctx.write(ctx.alloc().ioBuffer(out.length()).writeBytes(out.array(), 0, out.length()), promise);
    }

    @Override
    public void channelRead(ChannelHandlerContext ctx, Object incoming) {
        if (!(incoming instanceof ByteBuf bytes)) {
            ctx.fireChannelRead(incoming);
            return;
        }
        if (dropping) {
            bytes.release();
            return;
        }
        input = ByteToMessageDecoder.MERGE_CUMULATOR.cumulate(ctx.alloc(), input, bytes);
        try {
            for (Frame frame = nextFrame(); frame != null; frame = nextFrame()) {
                deliver(ctx, frame);
            }
        } catch (GoException e) {
            dropInput(ctx, e);
        }
        if (!input.isReadable()) {
            takeInput().release();
        } else if (input.refCnt() == 1 && !input.isReadOnly()) {
            input.discardSomeReadBytes();
        }
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext ctx) {
        if (!delivered && input.isReadable() && !ctx.channel().config().isAutoRead()) {
            ctx.read(); // The last read gave the next handler no whole message, so read again.
        }
        delivered = false;
        ctx.fireChannelReadComplete();
    }

    @Override
    public void handlerRemoved(ChannelHandlerContext ctx) {
        takeInput().release();
    }

    private @Nullable Frame nextFrame() {
        if (input.readableBytes() < Cops.MESSAGE_HEADER) {
            return null;
        }
        int length = Frame.length(input.getLong(input.readerIndex()), maxMessageBytes);
        if (input.readableBytes() < length) {
            return null;
        }
        byte[] bytes = new byte[length];
        input.readBytes(bytes);
        return new Frame(bytes);
    }

    private void deliver(ChannelHandlerContext ctx, Frame frame) {
        delivered = true;
        Integrity integrity = Integrity.of(ctx.channel());
        if (integrity != null) {
            integrity.verify(frame);
        }
        GoMessage message;
        try {
            message = MessageReader.read(frame);
        } catch (GoException e) {
            ctx.fireExceptionCaught(e);
            return;
        }
        if (tlsRequired
                && message instanceof GoMessage.Open open
                && !open.startTls()
                && frame.find(Cops.INTEGRITY) != null) {
            throw tlsFault("it asked for HMAC integrity, and TLS is required");
        }
        leaveRestToTls(ctx, message);
        ctx.fireChannelRead(message);
    }

    /**
     * Holds back the bytes read after a StartTLS message, until the next handler has had the chance to add the
     * SslHandler.
     */
    private void leaveRestToTls(ChannelHandlerContext ctx, GoMessage message) {
        if (message instanceof GoMessage.Accept accept && accept.startTls() && input.isReadable()) {
            ByteBuf rest = takeInput();
            byte[] early = ByteBufUtil.getBytes(rest);
            rest.release();
            ctx.executor().execute(() -> {
                boolean isCops = (early[0] & ~Cops.SOLICITED) == Cops.VERSION << 4;
                if (isCops || ctx.pipeline().get(SslHandler.class) == null) { // RFC 4261 5.2
                    dropInput(ctx, tlsFault("plain text came after StartTLS"));
                } else {
                    ctx.pipeline()
                            .fireChannelRead(Unpooled.wrappedBuffer(early))
                            .fireChannelReadComplete();
                }
            });
        }
    }

    private static GoException tlsFault(String cause) {
        return new GoException(ErrorCode.AUTHENTICATION_REQUIRED, Cops.INTEGRITY_TLS, cause)
                .in(Operation.UNKNOWN, GoMessage.SECURITY_CLIENT_TYPE, null);
    }

    private void dropInput(ChannelHandlerContext ctx, GoException cause) {
        dropping = true;
        takeInput().release();
        ctx.fireExceptionCaught(cause);
    }

    private ByteBuf takeInput() {
        ByteBuf taken = input;
        input = Unpooled.EMPTY_BUFFER;
        return taken;
    }
}
