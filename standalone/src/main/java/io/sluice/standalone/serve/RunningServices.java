package io.sluice.standalone.serve;

import io.netty.util.NetUtil;
import io.sluice.pdf.cops.GoServer;
import io.sluice.service.launch.Launcher;
import io.sluice.service.launch.ListenerSettings;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.Environment;

/** Services running in this process, and where they listen. */
public record RunningServices(ConfigurableApplicationContext context) implements AutoCloseable {
    public static RunningServices start(SpringApplicationBuilder application, List<String> settings) {
        return new RunningServices(Launcher.start(application, settings.toArray(String[]::new)));
    }

    public URI rest() {
        Environment settings = context.getEnvironment();
        boolean tls = settings.containsProperty("server.ssl.bundle")
                && settings.getProperty("server.ssl.enabled", Boolean.class, true);
        return URI.create((tls ? "https://" : "http://")
                + NetUtil.toSocketAddressString(localAddress(port("local.server.port"))));
    }

    public InetSocketAddress go() {
        return localAddress(context.getBean(GoServer.class).port());
    }

    /** The lines printed at start-up, one for each address that the services listen on. */
    List<String> listenerLines() {
        List<String> lines = new ArrayList<>();
        if (port("local.server.port") > 0) {
            lines.add("REST      " + rest() + "/v1/sessions");
            lines.add("Console   " + rest() + "/console");
        }
        if (context.getBeanNamesForType(GoServer.class).length > 0) {
            lines.add("Go (COPS) " + NetUtil.toSocketAddressString(go()));
        }
        metricsLine().ifPresent(lines::add);
        return lines;
    }

    Optional<String> metricsLine() {
        return Optional.of(port("local.management.port"))
                .filter(port -> port > 0)
                .map(port -> "Metrics   http://" + NetUtil.toSocketAddressString(localAddress(port))
                        + "/actuator/prometheus");
    }

    @Override
    public void close() {
        context.close();
    }

    private int port(String property) {
        return context.getEnvironment().getProperty(property, Integer.class, -1);
    }

    private InetSocketAddress localAddress(int port) {
        InetAddress bound = context.getBean(ListenerSettings.class).bindAddress();
        return new InetSocketAddress(bound.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : bound, port);
    }
}
