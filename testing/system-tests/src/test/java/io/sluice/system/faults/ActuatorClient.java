package io.sluice.system.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.standalone.serve.RunningServices;
import io.sluice.testing.TestHost;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;

/** What Kubernetes and Prometheus see of a service. */
record ActuatorClient(TestHost host, int port) {
    static ActuatorClient of(RunningServices services) {
        return new ActuatorClient(
                TestHost.LOOPBACK,
                services.context().getEnvironment().getRequiredProperty("local.management.port", Integer.class));
    }

    boolean isLive() throws IOException {
        return get("health/liveness").getResponseCode() == 200;
    }

    boolean isReady() throws IOException {
        return get("health/readiness").getResponseCode() == 200;
    }

    /** The sum of the samples whose name, with its labels, matches the pattern. */
    double metric(String pattern) throws IOException {
        try (InputStream body = get("prometheus").getInputStream()) {
            return new String(body.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> line.matches(pattern + "[{ ].*"))
                    .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                    .sum();
        }
    }

    private HttpURLConnection get(String endpoint) throws IOException {
        return (HttpURLConnection) URI.create("http://" + host.address() + ":" + port + "/actuator/" + endpoint)
                .toURL()
                .openConnection(Proxy.NO_PROXY);
    }
}
