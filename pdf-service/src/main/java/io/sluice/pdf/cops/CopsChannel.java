package io.sluice.pdf.cops;

import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.DecoderException;
import io.netty.util.NetUtil;
import io.sluice.go.ErrorCode;
import io.sluice.go.GoException;
import io.sluice.go.GoMessage;
import io.sluice.go.Operation;
import io.sluice.pdf.telemetry.PdfLog;
import io.sluice.pdf.telemetry.PdfMetrics;
import io.sluice.pdf.telemetry.PdfMetrics.ConnectionEnd;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** A GGSN's socket. It is only ever closed through this class, which demands a reason for the log and the metric. */
final class CopsChannel {
    /** How long a peer that does not read is given to take its CC. */
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(1);

    final SocketChannel channel;
    final String address;
    private final PdfMetrics metrics;
    private String name;
    private boolean closing;

    CopsChannel(SocketChannel channel, PdfMetrics metrics) {
        this.channel = channel;
        this.metrics = metrics;
        address = NetUtil.toSocketAddressString(channel.remoteAddress());
        name = address;
        channel.closeFuture().addListener(closed -> end(ConnectionEnd.CLOSED, "the connection was closed"));
    }

    void opened(String pepId) {
        name = pepId;
        PdfLog.connection(name, "connected from " + address);
    }

    boolean isClosing() {
        return closing;
    }

    void send(GoMessage message) {
        if (!closing) {
            channel.writeAndFlush(message, channel.voidPromise());
        }
    }

    /** Runs a task on the connection's thread, at once if this is it. */
    void execute(Runnable task) {
        if (channel.eventLoop().inEventLoop()) {
            task.run();
        } else if (!channel.eventLoop().isShuttingDown()) {
            channel.eventLoop().execute(task);
        }
    }

    void close(ConnectionEnd reason, ErrorCode error, String why) {
        close(reason, new GoMessage.Close(GoMessage.CLIENT_TYPE, error, 0, null), why);
    }

    void close(ConnectionEnd reason, GoMessage.Close message, String why) {
        if (end(reason, why)) {
            channel.writeAndFlush(message).addListener(written -> channel.close());
            channel.eventLoop().schedule(() -> channel.close(), CLOSE_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
        }
    }

    /** Refuses a client type that is not Go. The connection stays, since it can carry several (RFC 2748 2.3, 4.3). */
    void refuseClientType(int clientType) {
        if (channel.isWritable()) {
            send(new GoMessage.Close(clientType, ErrorCode.UNSUPPORTED_CLIENT_TYPE, 0, null));
        }
    }

    /** The GGSN has sent CC. One for another client type leaves Go as it is. */
    void closedByPeer(GoMessage.Close close) {
        if (!isForeign(close.clientType())) {
            channel.close();
        }
    }

    /** Ends the connection after a failure that belongs neither to one handle nor to another client type. */
    void fail(Throwable cause) {
        if (cause instanceof GoException fault && isForeign(fault.clientType())) {
            if (fault.operation() != Operation.CLOSE) {
                refuseClientType(fault.clientType());
            }
            return;
        }
        if (cause instanceof GoException fault) {
            boolean security = fault.error() == ErrorCode.AUTHENTICATION_FAILURE
                    || fault.error() == ErrorCode.AUTHENTICATION_REQUIRED;
            close(
                    security ? ConnectionEnd.UNAUTHORIZED : ConnectionEnd.MALFORMED,
                    new GoMessage.Close(fault.clientType(), fault.error(), fault.subCode(), null),
                    String.valueOf(fault.getMessage()));
            return;
        }
        if (cause instanceof DecoderException) {
            end(ConnectionEnd.UNAUTHORIZED, "TLS failed");
        } else if (!(cause instanceof IOException)) {
            PdfLog.fault(name, cause);
        }
        channel.close();
    }

    private static boolean isForeign(int clientType) {
        return clientType != GoMessage.CLIENT_TYPE && clientType != GoMessage.SECURITY_CLIENT_TYPE;
    }

    private boolean end(ConnectionEnd reason, String why) {
        if (closing) {
            return false;
        }
        closing = true;
        metrics.ended(reason);
        PdfLog.connection(name, why);
        return true;
    }
}
