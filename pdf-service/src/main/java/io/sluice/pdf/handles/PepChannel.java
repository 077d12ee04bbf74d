package io.sluice.pdf.handles;

import io.sluice.go.ErrorCode;
import io.sluice.go.GoMessage;
import io.sluice.pdf.telemetry.PdfMetrics;
import io.sluice.session.ConnectionId;
import java.util.concurrent.Executor;

/** What the handles need of the COPS connection that they are on. */
public interface PepChannel {
    ConnectionId id();

    /** The connection's thread. */
    Executor eventLoop();

    /** False while the GGSN has not read what it was already sent. */
    boolean isWritable();

    void send(GoMessage message);

    /** Sends CC with the error and closes; {@code why} goes to the log. */
    void close(PdfMetrics.ConnectionEnd reason, ErrorCode error, String why);
}
