package io.sluice.system.deployment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tools.jackson.databind.json.JsonMapper;

/** Answers the chart's look-ups, which Helm would otherwise send to the user's own cluster. */
final class FakeKubernetesApi {
    private static final Path KUBECONFIG = Path.of("target", "kubeconfig");

    private FakeKubernetesApi() {}

    /** Runs a Helm command against a server on loopback that has these Secrets. */
    static <T> T serve(List<Secret> secrets, Supplier<T> helm) {
        assertThat(System.getenv("KUBECONFIG"))
                .as("KUBECONFIG, which the pom sets")
                .isEqualTo(KUBECONFIG.toString());
        try {
            HttpServer server = start(secrets);
            try {
                return helm.get();
            } finally {
                server.stop(0);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static HttpServer start(List<Secret> secrets) throws IOException {
        Map<String, String> bodies = new HashMap<>();
        bodies.put("/api/v1", resources("v1", "Secret", "ConfigMap"));
        bodies.put("/apis/apps/v1", resources("apps/v1", "Deployment", "StatefulSet"));
        for (Secret secret : secrets) {
            bodies.put(
                    "/api/v1/namespaces/%s/secrets/%s"
                            .formatted(
                                    secret.getMetadata().getNamespace(),
                                    secret.getMetadata().getName()),
                    new KubernetesSerialization().asJson(secret));
        }
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            try (exchange) {
                String body = bodies.getOrDefault(exchange.getRequestURI().getPath(), "");
                exchange.getResponseHeaders().set("Content-Type", "application/json");
                exchange.sendResponseHeaders(body.isEmpty() ? 404 : 200, 0);
                exchange.getResponseBody().write(body.getBytes(UTF_8));
            }
        });
        server.start();
        Files.writeString(KUBECONFIG, """
                current-context: test
                contexts: [{name: test, context: {cluster: test}}]
                clusters: [{name: test, cluster: {server: "http://127.0.0.1:%d"}}]
                """.formatted(server.getAddress().getPort()));
        return server;
    }

    private static String resources(String groupVersion, String... kinds) {
        List<Map<String, ?>> resources = Stream.of(kinds)
                .<Map<String, ?>>map(
                        kind -> Map.of("name", kind.toLowerCase(Locale.ROOT) + "s", "namespaced", true, "kind", kind))
                .toList();
        return JsonMapper.shared().writeValueAsString(Map.of("groupVersion", groupVersion, "resources", resources));
    }
}
