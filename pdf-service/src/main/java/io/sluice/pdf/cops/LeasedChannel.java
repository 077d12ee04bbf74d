package io.sluice.pdf.cops;

import io.sluice.go.ErrorCode;
import io.sluice.go.GoMessage;
import io.sluice.pdf.handles.PepChannel;
import io.sluice.pdf.telemetry.PdfMetrics;
import io.sluice.session.ConnectionId;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/** An open connection as its handles see it: the socket, and the lease that lets it write to the store. */
record LeasedChannel(CopsChannel cops, ConnectionLease lease) implements PepChannel {
    @Override
    public ConnectionId id() {
        return lease.connection;
    }

    @Override
    public Executor eventLoop() {
        return cops.channel.eventLoop();
    }

    @Override
    public boolean isWritable() {
        return cops.channel.isWritable();
    }

    @Override
    public void send(GoMessage message) {
        cops.send(message);
    }

    @Override
    public void close(PdfMetrics.ConnectionEnd reason, ErrorCode error, String why) {
        cops.close(reason, error, why);
    }

    @Override
    public <T> CompletableFuture<T> whileCurrent(Supplier<CompletableFuture<T>> write) {
        return lease.whileCurrent(write);
    }
}
