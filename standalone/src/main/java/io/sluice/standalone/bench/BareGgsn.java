package io.sluice.standalone.bench;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.sluice.go.Binding;
import io.sluice.go.Capabilities;
import io.sluice.go.Charging;
import io.sluice.go.Decision;
import io.sluice.go.DeleteReason;
import io.sluice.go.GoCodec;
import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import io.sluice.go.Integrity;
import io.sluice.go.Keys;
import io.sluice.standalone.client.Deployment;
import java.io.ByteArrayOutputStream;
import java.net.InetAddress;
import java.util.List;

/** The least that a GGSN can be, so that a request is timed just as the floor's GET is: from its write to its answer. */
final class BareGgsn implements AutoCloseable {
    private static final int MOST_BYTES = 1 << 16;

    private final BareSocket socket;
    private final EmbeddedChannel codec = new EmbeddedChannel();
    private int handles;
    private long answered;

    BareGgsn(Deployment deployment) {
        socket = new BareSocket(deployment.go(), "the PDF");
        codec.pipeline().addLast(new GoCodec(MOST_BYTES));
        Keys keys = deployment.keys();
        if (keys != null) {
            codec.pipeline().addFirst(Integrity.forPep(deployment.pepId(), keys));
            ask(new GoMessage.Open(GoMessage.SECURITY_CLIENT_TYPE, deployment.pepId(), null, false));
        }
        ask(new GoMessage.Open(GoMessage.CLIENT_TYPE, deployment.pepId(), null, false));
        Handle configuration = Handle.of(++handles);
        ask(new GoMessage.CapabilityRequest(
                configuration, new Capabilities(0, 0, 0, "Sluice benchmark", Capabilities.ANY_MESSAGE_SIZE)));
        socket.write(encode(new GoMessage.Report(configuration, true, null, null)));
    }

    /** Returns the nanoseconds from the request to its decision. */
    long life(List<Binding> bindings) {
        Handle handle = Handle.of(++handles);
        byte[] request = encode(new GoMessage.AuthorizationRequest(handle, bindings));
        long sent = System.nanoTime();
        socket.write(request);
        GoMessage answer = receive();
        if (!(answer instanceof GoMessage.DecisionMessage decided
                && decided.handle().equals(handle)
                && decided.decision() instanceof Decision.Authorize authorize)) {
            throw Handset.wrong(answer);
        }
        Handset.check(authorize.authorization(), Handset.GATES);
        Charging charging = new Charging(InetAddress.getLoopbackAddress(), handle.value());
        socket.write(encode(
                new GoMessage.Report(handle, true, charging, null), new GoMessage.Delete(handle, DeleteReason.TEAR)));
        return answered - sent;
    }

    @Override
    public void close() {
        socket.close();
        codec.finishAndReleaseAll();
    }

    private void ask(GoMessage message) {
        socket.write(encode(message));
        GoMessage answer = receive();
        Handset.check(!(answer instanceof GoMessage.Close), answer);
    }

    private GoMessage receive() {
        while (codec.inboundMessages().isEmpty()) {
            byte[] bytes = socket.read();
            answered = System.nanoTime();
            codec.writeInbound(Unpooled.wrappedBuffer(bytes));
        }
        return codec.readInbound();
    }

    private byte[] encode(GoMessage... messages) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (GoMessage message : messages) {
            codec.writeOutbound(message);
            ByteBuf encoded = codec.readOutbound();
            bytes.writeBytes(ByteBufUtil.getBytes(encoded));
            encoded.release();
        }
        return bytes.toByteArray();
    }
}
