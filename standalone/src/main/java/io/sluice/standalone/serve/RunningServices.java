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

    /** Where this machine reaches REST. */
    public URI rest() {
        return URI.create(scheme() + NetUtil.toSocketAddressString(localAddress(port("local.server.port"))));
    }

    public InetSocketAddress go() {
        return localAddress(context.getBean(GoServer.class).port());
    }

    /** The lines printed at start-up, one for each address that the services listen on. */
    List<String> listenerLines() {
        List<String> lines = new ArrayList<>();
        if (port("local.server.port") > 0) {
            lines.add("REST      " + boundRest() + "/v1/sessions");
            lines.add("Console   " + boundRest() + "/console");
        }
        if (context.getBeanNamesForType(GoServer.class).length > 0) {
            lines.add("Go (COPS) " + bound(go().getPort()));
        }
        metricsLine().ifPresent(lines::add);
        return lines;
    }

    /** Where REST listens, which may be 0.0.0.0. */
    String boundRest() {
        return scheme() + bound(port("local.server.port"));
    }

    Optional<String> metricsLine() {
        return Optional.of(port("local.management.port"))
                .filter(port -> port > 0)
                .map(port -> "Metrics   http://" + bound(port) + "/actuator/prometheus");
    }

    @Override
    public void close() {
        context.close();
    }

    private String scheme() {
        Environment settings = context.getEnvironment();
        boolean tls = settings.containsProperty("server.ssl.bundle")
                && settings.getProperty("server.ssl.enabled", Boolean.class, true);
        return tls ? "https://" : "http://";
    }

    private String bound(int port) {
        return NetUtil.toSocketAddressString(
                new InetSocketAddress(context.getBean(ListenerSettings.class).bindAddress(), port));
    }

    private int port(String property) {
        return context.getEnvironment().getProperty(property, Integer.class, -1);
    }

    private InetSocketAddress localAddress(int port) {
        InetAddress bound = context.getBean(ListenerSettings.class).bindAddress();
        return new InetSocketAddress(bound.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : bound, port);
    }
}
