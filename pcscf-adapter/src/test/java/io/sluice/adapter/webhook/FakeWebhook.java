package io.sluice.adapter.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.springframework.boot.ssl.SslBundle;

/** A P-CSCF's webhook on loopback, which records each request and then answers as the test says. */
public final class FakeWebhook implements AutoCloseable {
    record Post(String method, String path, Headers headers, String body) {}

    interface Behavior {
        void answer(Post post, HttpExchange exchange) throws IOException, InterruptedException;
    }

    final List<Post> posts = new CopyOnWriteArrayList<>();

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpServer server;
    private volatile Behavior behavior = status(204);

    public FakeWebhook() throws IOException {
        this(HttpServer.create());
    }

    /** Serves HTTPS with this certificate. */
    static FakeWebhook overTls(SslBundle identity) throws IOException {
        HttpsServer server = HttpsServer.create();
        server.setHttpsConfigurator(new HttpsConfigurator(identity.createSslContext()));
        return new FakeWebhook(server);
    }

    private FakeWebhook(HttpServer server) throws IOException {
        this.server = server;
        server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 1024);
        server.setExecutor(threads);
        server.createContext("/", this::handle);
        server.start();
    }

    static Behavior status(int status) {
        return (post, exchange) -> exchange.sendResponseHeaders(status, -1);
    }

    /** Answers 204 once the latch is open. */
    static Behavior after(CountDownLatch latch) {
        return (post, exchange) -> {
            latch.await();
            exchange.sendResponseHeaders(204, -1);
        };
    }

    void respondWith(Behavior next) {
        behavior = next;
    }

    public String url() {
        return (server instanceof HttpsServer ? "https" : "http") + "://127.0.0.1:"
                + server.getAddress().getPort() + "/events";
    }

    public List<String> bodies() {
        return posts.stream().map(Post::body).toList();
    }

    @Override
    public void close() {
        threads.shutdownNow();
        server.stop(0);
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            Behavior now = behavior;
            Post post = new Post(
                    exchange.getRequestMethod(),
                    exchange.getRequestURI().toString(),
                    exchange.getRequestHeaders(),
                    new String(exchange.getRequestBody().readAllBytes(), UTF_8));
            posts.add(post);
            now.answer(post, exchange);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
