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
import io.sluice.standalone.client.TargetDeployment;
import java.io.ByteArrayOutputStream;
import java.net.InetAddress;
import java.util.List;

/**
 * A minimal GGSN on a blocking socket. It times a REQ exactly as {@link RedisProbe} times a GET: from writing the
 * request to reading the answer.
 */
final class BlockingGoClient implements AutoCloseable {
    private static final int MAX_MESSAGE_BYTES = 1 << 16;

    private final BlockingSocket socket;
    private final EmbeddedChannel codec = new EmbeddedChannel();
    private int lastHandle;
    private long answeredAt;

    BlockingGoClient(TargetDeployment deployment) {
        socket = new BlockingSocket(deployment.go(), "the PDF");
        codec.pipeline().addLast(new GoCodec(MAX_MESSAGE_BYTES));
        Keys keys = deployment.keys();
        if (keys != null) {
            codec.pipeline().addFirst(Integrity.forPep(deployment.pepId(), keys));
            exchange(new GoMessage.Open(GoMessage.SECURITY_CLIENT_TYPE, deployment.pepId(), null, false));
        }
        exchange(new GoMessage.Open(GoMessage.CLIENT_TYPE, deployment.pepId(), null, false));
        Handle configuration = Handle.of(++lastHandle);
        exchange(new GoMessage.CapabilityRequest(
                configuration, new Capabilities(0, 0, 0, "Sluice benchmark", Capabilities.ANY_MESSAGE_SIZE)));
        socket.write(encode(new GoMessage.Report(configuration, true, null, null)));
    }

    /** Runs one bearer lifecycle, and returns the nanoseconds from its REQ to its DEC. */
    long timeLifecycle(List<Binding> bindings) {
        Handle handle = Handle.of(++lastHandle);
        byte[] request = encode(new GoMessage.AuthorizationRequest(handle, bindings));
        long sent = System.nanoTime();
        socket.write(request);
        GoMessage answer = receive();
        if (!(answer instanceof GoMessage.DecisionMessage decided
                && decided.handle().equals(handle)
                && decided.decision() instanceof Decision.Authorize authorize)) {
            throw VolteCallFixture.wrongAnswer(answer);
        }
        VolteCallFixture.check(authorize.authorization(), VolteCallFixture.GATE_COUNT);
        Charging charging = new Charging(InetAddress.getLoopbackAddress(), handle.value());
        socket.write(encode(
                new GoMessage.Report(handle, true, charging, null), new GoMessage.Delete(handle, DeleteReason.TEAR)));
        return answeredAt - sent;
    }

    @Override
    public void close() {
        socket.close();
        codec.finishAndReleaseAll();
    }

    private void exchange(GoMessage message) {
        socket.write(encode(message));
        GoMessage answer = receive();
        VolteCallFixture.check(!(answer instanceof GoMessage.Close), answer);
    }

    private GoMessage receive() {
        while (codec.inboundMessages().isEmpty()) {
            byte[] bytes = socket.read();
            answeredAt = System.nanoTime();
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
