package io.sluice.service.launch;

import jakarta.servlet.ServletException;
import java.io.IOException;
import java.time.Duration;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ValveBase;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.http.HttpHeaders;

/**
 * Keeps a service that has been told to stop serving for {@code sluice.drain}, so that its load balancer has time to learn of
 * it. Each response meanwhile closes its connection. A client's next request then goes to another replica, and is not cut off.
 */
final class DrainValve extends ValveBase implements ApplicationListener<ContextClosedEvent> {

    private final ApplicationContext context;
    private final Duration drain;
    private volatile boolean draining;

    DrainValve(ApplicationContext context, Duration drain) {
        super(true);
        this.context = context;
        this.drain = drain;
    }

    @Override
    public void invoke(Request request, Response response) throws IOException, ServletException {
        if (draining) {
            response.setHeader(HttpHeaders.CONNECTION, "close");
        }
        getNext().invoke(request, response);
    }

    /** Spring has dropped readiness by now, and stops the listeners once this returns. */
    @Override
    public void onApplicationEvent(ContextClosedEvent closed) {
        if (closed.getApplicationContext().equals(context)) { // The management port has a context of its own.
            draining = true;
            try {
                Thread.sleep(drain.toMillis());
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
