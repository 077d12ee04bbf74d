package io.sluice.system.faults;

import com.sun.net.httpserver.HttpServer;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.sluice.testing.TestHost;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A webhook that remembers the order in which each session's events first arrived. */
final class RecordingWebhook implements AutoCloseable {
    private final HttpServer server;
    private final Map<String, Set<String>> bySession = new HashMap<>();
    private int repeats;

    private final TestHost host;

    RecordingWebhook(TestHost self) throws IOException {
        host = self;
        server = HttpServer.create(new InetSocketAddress(host.address(), 0), 1024);
        ExecutorService threads = Executors.newCachedThreadPool(new DefaultThreadFactory("inbox", true));
        server.setExecutor(threads); // A paused adapter may stop in the middle of a request.
        server.createContext("/", exchange -> {
            record(JsonMapper.shared().readTree(exchange.getRequestBody().readAllBytes()));
            exchange.sendResponseHeaders(204, -1);
            exchange.close();
        });
        server.start();
    }

    String url() {
        return "http://" + host.address() + ":" + server.getAddress().getPort() + "/";
    }

    synchronized List<String> eventIds(String session) {
        return List.copyOf(bySession.getOrDefault(session, Set.of()));
    }

    synchronized int repeats() {
        return repeats;
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private synchronized void record(JsonNode event) {
        Set<String> seen =
                bySession.computeIfAbsent(event.path("session").asString(), session -> new LinkedHashSet<>());
        if (!seen.add(event.path("id").asString())) {
            repeats++;
        }
    }
}
