package io.sluice.pdf.cops;

import io.sluice.go.ErrorCode;
import io.sluice.go.GoMessage;
import io.sluice.pdf.handles.PepChannel;
import io.sluice.pdf.telemetry.PdfMetrics;
import io.sluice.session.ConnectionId;
import java.util.concurrent.Executor;

/** An open connection as its handles see it. */
record CopsPepChannel(CopsChannel cops, ConnectionId id) implements PepChannel {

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
}
