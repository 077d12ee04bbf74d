package io.sluice.system.procedures;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;

/** Stands before a Redis, and can hold back all commands from the moment that Redis delivers a published message. */
final class PausingRedisProxy implements AutoCloseable {
    private static final String PUBLISHED = "$7\r\nmessage\r\n";

    private final ServerSocket listener = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final CompletableFuture<Void> resumed = new CompletableFuture<>();
    private final CompletableFuture<Void> paused = new CompletableFuture<>();
    private volatile boolean armed;

    PausingRedisProxy(int redisPort) throws IOException {
        threads.submit(() -> {
            while (true) {
                Socket client = listener.accept();
                Socket redis = new Socket(InetAddress.getLoopbackAddress(), redisPort);
                threads.submit(() -> copy(client, redis, this::onCommands));
                threads.submit(() -> copy(redis, client, this::onReplies));
            }
        });
    }

    int port() {
        return listener.getLocalPort();
    }

    void pauseAtNextPublishedMessage() {
        armed = true;
    }

    boolean isPaused() {
        return paused.isDone();
    }

    void resume() {
        resumed.complete(null);
    }

    @Override
    public void close() throws IOException {
        resume();
        listener.close();
        threads.shutdown();
    }

    private void onCommands(String bytes) {
        if (paused.isDone()) {
            resumed.join();
        }
    }

    private void onReplies(String bytes) {
        if (armed && bytes.contains(PUBLISHED)) {
            paused.complete(null);
        }
    }

    private static Void copy(Socket from, Socket to, Consumer<String> before) throws IOException {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            byte[] buffer = new byte[65536];
            for (int count; (count = from.getInputStream().read(buffer)) > 0; ) {
                before.accept(new String(buffer, 0, count, ISO_8859_1));
                to.getOutputStream().write(buffer, 0, count);
            }
        }
        return null;
    }
}
