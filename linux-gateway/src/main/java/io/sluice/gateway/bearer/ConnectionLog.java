package io.sluice.gateway.bearer;

import io.sluice.ggsn.GoListener;
import io.sluice.go.ErrorCode;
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
    private String pepId = "";

    ConnectionLog(GatewayMetrics metrics, GoListener observer) {
        this.metrics = metrics;
        this.observer = observer;
    }

    @Override
    public void sent(String pdf, GoMessage message) {
        if (message instanceof GoMessage.Open open) {
            pepId = open.pepId();
        }
        observer.sent(pdf, message);
    }

    @Override
    public void received(String pdf, GoMessage message) {
        // Go has no error of its own for this, and the PDF's other cause, a silent gateway, is rare.
        if (message instanceof GoMessage.Close close && close.error() == ErrorCode.COMMUNICATION_FAILURE) {
            LOG.warn(
                    "The PDF closed the connection, as it does when another gateway connects with the PEPID {}. Its log has that one's address. Give each gateway its own sluice.gateway.pep-id.",
                    pepId);
        }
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
