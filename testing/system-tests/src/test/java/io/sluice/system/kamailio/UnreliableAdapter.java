package io.sluice.system.kamailio;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** Stands in front of a real adapter, and fails in the way that a test asks. */
final class UnreliableAdapter implements AutoCloseable {
    /** What happens to a request. */
    enum Mode {
        WORKING,
        UNAVAILABLE,
        /** The write is stored, but the reply is 503, as when Redis stops answering. */
        STORES_AND_FAILS,
        SILENT
    }

    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final List<String> taken = new CopyOnWriteArrayList<>();
    private final Set<Integer> clientPorts = ConcurrentHashMap.newKeySet();
    private final HttpServer server;
    private final URI adapter;
    private volatile Mode mode = Mode.WORKING;

    UnreliableAdapter(URI adapter) throws IOException {
        this.adapter = adapter;
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", this::handle);
        server.start();
    }

    URI uri() {
        return URI.create("http://127.0.0.1:" + server.getAddress().getPort());
    }

    void become(Mode next) {
        mode = next;
    }

    /** The routes of the writes that reached the real adapter since the last call, in order. */
    List<String> takeRoutes() {
        List<String> routes = List.copyOf(taken);
        taken.clear();
        return routes;
    }

    /** How many have brought writes. */
    int connections() {
        return clientPorts.size();
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private void handle(HttpExchange exchange) throws IOException {
        Mode now = mode;
        if (isWrite(exchange)) {
            clientPorts.add(exchange.getRemoteAddress().getPort());
        }
        byte[] body = exchange.getRequestBody().readAllBytes();
        if (now == Mode.SILENT) {
            return;
        }
        try (exchange) {
            HttpResponse<byte[]> reply = now == Mode.UNAVAILABLE ? null : forward(exchange, body);
            if (now == Mode.WORKING) {
                exchange.sendResponseHeaders(reply.statusCode(), reply.body().length == 0 ? -1 : reply.body().length);
                exchange.getResponseBody().write(reply.body());
            } else {
                exchange.sendResponseHeaders(503, -1);
            }
        }
    }

    private HttpResponse<byte[]> forward(HttpExchange exchange, byte[] body) {
        HttpRequest.Builder request = HttpRequest.newBuilder(adapter.resolve(exchange.getRequestURI()))
                .method(exchange.getRequestMethod(), HttpRequest.BodyPublishers.ofByteArray(body));
        for (String name : List.of("Content-Type", "Authorization")) {
            request.header(name, exchange.getRequestHeaders().getFirst(name));
        }
        String path = exchange.getRequestURI().getPath();
        if (isWrite(exchange)) {
            taken.add(path.substring(path.lastIndexOf('/') + 1));
        }
        return client.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray())
                .join();
    }

    private static boolean isWrite(HttpExchange exchange) {
        return exchange.getRequestMethod().equals("POST");
    }
}
