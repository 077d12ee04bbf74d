package io.sluice.gateway.bearer;

import io.sluice.ggsn.GoListener;
import io.sluice.go.GoMessage;
import java.util.HashSet;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs what happens to the connection to the PDF, leaving out a line that repeats while the PDF is away. */
final class ConnectionLog implements GoListener {
    private static final Logger LOG = LoggerFactory.getLogger(ConnectionLog.class);
    private static final int REMEMBERED_LINES = 64;

    private final GatewayMetrics metrics;
    private final GoListener observer;
    private final Set<String> logged = new HashSet<>();

    ConnectionLog(GatewayMetrics metrics, GoListener observer) {
        this.metrics = metrics;
        this.observer = observer;
    }

    @Override
    public void sent(String pdf, GoMessage message) {
        observer.sent(pdf, message);
    }

    @Override
    public void received(String pdf, GoMessage message) {
        observer.received(pdf, message);
    }

    @Override
    public void connectionChanged(String pdf, boolean connected) {
        metrics.pdfConnected = connected;
        logged.clear();
    }

    @Override
    public void noted(String pdf, String text) {
        if (logged.size() == REMEMBERED_LINES) {
            logged.clear();
        }
        if (logged.add(text)) {
            LOG.info("PDF: {}", text.replaceAll("\\p{Cc}", " "));
        }
    }
}
