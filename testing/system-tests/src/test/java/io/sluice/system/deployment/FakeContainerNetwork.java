package io.sluice.system.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.system.harness.ExtractedJar;
import io.sluice.testing.Ports;
import io.sluice.testing.RedisProcess;
import io.sluice.testing.SluiceProcess;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Stands in for a container network and its volumes: it moves a deployment's addresses to free ports of 127.0.0.1 and its
 * paths to local ones, and changes nothing else.
 */
final class FakeContainerNetwork implements AutoCloseable {
    private static final Pattern ADDRESS = Pattern.compile("[a-z0-9][a-z0-9.-]*:[0-9]{4,5}\\b");
    private static final HttpClient HTTP = HttpClient.newHttpClient();

    private final Map<Integer, Integer> ports = new HashMap<>();
    private final Map<String, Integer> routes = new HashMap<>();
    private final Map<String, Path> mounts = new HashMap<>();
    private final Deque<Runnable> stops = new ArrayDeque<>();

    /** Where a container's port is here. No two containers of a deployment share a number. */
    int port(int containerPort) {
        return ports.computeIfAbsent(containerPort, unused -> Ports.free());
    }

    /** Makes {@code host:port} lead to a container's port. */
    void route(String address, int containerPort) {
        routes.put(address, port(containerPort));
    }

    void mount(String containerPath, Path local) {
        mounts.put(containerPath, local);
    }

    /** The text with its addresses and paths moved. An address that leads nowhere fails the test. */
    String localize(String text) {
        String moved = ADDRESS.matcher(text).replaceAll(address -> "127.0.0.1:" + localPortOf(address.group()));
        for (Map.Entry<String, Path> mount : mounts.entrySet()) {
            moved = moved.replaceAll(
                    "(?<![\\w/])" + Pattern.quote(mount.getKey()),
                    Matcher.quoteReplacement(mount.getValue().toString()));
        }
        return moved;
    }

    Map<String, String> localize(Map<String, String> environment) {
        Map<String, String> moved = new HashMap<>();
        environment.forEach((name, value) -> moved.put(
                name,
                switch (name) {
                    case "SLUICE_BINDADDRESS" -> value.replace("0.0.0.0", "127.0.0.1");
                    case "SERVER_PORT", "MANAGEMENT_SERVER_PORT", "SLUICE_GO_PORT" ->
                        "" + port(Integer.parseInt(value));
                    case "SPRING_DATA_REDIS_HOST" -> "127.0.0.1";
                    case "SPRING_DATA_REDIS_PORT" ->
                        "" + localPortOf(environment.get("SPRING_DATA_REDIS_HOST") + ":" + value);
                    default -> localize(value);
                }));
        return moved;
    }

    /** Runs Sluice with a container's arguments and environment. */
    SluiceProcess startSluice(List<String> arguments, Map<String, String> environment) {
        ProcessBuilder command =
                ExtractedJar.command(arguments.stream().map(this::localize).toList());
        command.environment().putAll(localize(environment));
        return start(command);
    }

    /** Runs Redis with a container's {@code --name value} arguments. */
    void startRedis(List<String> arguments) {
        String[] options = IntStream.range(0, arguments.size() / 2)
                .mapToObj(i -> arguments.get(2 * i).substring(2) + " \"" + localize(arguments.get(2 * i + 1)) + "\"")
                .toArray(String[]::new);
        stops.push(RedisProcess.start(port(6379), options)::close);
    }

    SluiceProcess start(ProcessBuilder command) {
        SluiceProcess process = SluiceProcess.start(command);
        stops.push(process::close);
        return process;
    }

    HttpResponse<String> get(int containerPort, String path) throws IOException, InterruptedException {
        URI uri = URI.create("http://127.0.0.1:" + port(containerPort) + path);
        return HTTP.send(
                HttpRequest.newBuilder(uri).timeout(Duration.ofSeconds(30)).build(),
                HttpResponse.BodyHandlers.ofString());
    }

    @Override
    public void close() {
        stops.forEach(Runnable::run);
    }

    private int localPortOf(String address) {
        assertThat(routes).containsKey(address);
        return routes.get(address);
    }
}
