package io.sluice.adapter.rest;

import io.sluice.adapter.AdapterApplication;
import io.sluice.service.launch.Launcher;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import io.sluice.store.redis.SessionStore;
import io.sluice.testing.TestRedis;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.context.ConfigurableApplicationContext;
import tools.jackson.databind.JsonNode;

/** A real adapter on loopback, and a client for it. */
public final class TestAdapter implements AutoCloseable {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static TestAdapter shared;

    private final ConfigurableApplicationContext context;

    /** A response. */
    public record Reply(HttpResponse<String> response) {
        public int status() {
            return response.statusCode();
        }

        public JsonNode json() {
            return Json.read(response.body(), "the response");
        }

        /** The text at a JSON pointer. */
        public String at(String pointer) {
            JsonNode node = json().at(pointer);
            return node.isString() ? node.stringValue() : node.toString();
        }

        public String header(String name) {
            return response.headers().firstValue(name).orElse(null);
        }
    }

    public TestAdapter(List<String> redis, String... settings) {
        Stream<String> ports = Stream.of("--server.port=0", "--management.server.port=0");
        String[] arguments = Stream.of(ports, redis.stream(), Stream.of(settings))
                .flatMap(each -> each)
                .toArray(String[]::new);
        context = Launcher.start(AdapterApplication.application().registerShutdownHook(false), arguments);
    }

    /** One with default settings and a Redis of its own, which lasts as long as the test run. */
    public static synchronized TestAdapter shared() {
        if (shared == null) {
            TestRedis redis = TestRedis.start();
            shared = new TestAdapter(redis.arguments());
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                shared.close();
                redis.close();
            }));
        }
        return shared;
    }

    public <T> T bean(Class<T> type) {
        return context.getBean(type);
    }

    public Optional<Session> stored(String id) {
        return bean(SessionStore.class).read(SessionKey.of(id)).join();
    }

    /** Posts a JSON object of alternating names and values to a route under /v1/sessions/. */
    public Reply post(String route, Object... fields) {
        Map<Object, Object> object = new LinkedHashMap<>();
        for (int i = 0; i < fields.length; i += 2) {
            object.put(fields[i], fields[i + 1]);
        }
        return postBody(route, "application/json", fields.length == 0 ? new byte[0] : Json.write(object));
    }

    public Reply postBody(String route, String type, byte[] body) {
        return send(request("/v1/sessions/" + route)
                .header("Content-Type", type)
                .POST(HttpRequest.BodyPublishers.ofByteArray(body)));
    }

    public Reply get(String path) {
        return send(request(path));
    }

    public HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(
                URI.create("http://127.0.0.1:" + context.getEnvironment().getProperty("local.server.port") + path));
    }

    public Reply send(HttpRequest.Builder request) {
        return new Reply(HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .join());
    }

    @Override
    public void close() {
        context.close();
    }
}
