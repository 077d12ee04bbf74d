package io.sluice.adapter.console;

import static org.awaitility.Awaitility.await;

import io.sluice.testing.Checkout;
import io.sluice.testing.Ports;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Headless Chromium, driven over the W3C WebDriver protocol on loopback. */
final class HeadlessBrowser implements AutoCloseable {
    private static final JsonMapper JSON = new JsonMapper();
    private static final Duration TIMEOUT = Duration.ofSeconds(60);

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final Process driver;
    private String base;

    HeadlessBrowser(Path profile) throws IOException {
        Path chromium = Checkout.program("chromium");
        int port = Ports.free();
        driver = new ProcessBuilder(Checkout.program("chromedriver").toString(), "--port=" + port)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        base = "http://127.0.0.1:" + port;
        List<String> flags = new ArrayList<>(List.of(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir=" + profile,
                "--window-size=1500,1200"));
        if ("root".equals(System.getProperty("user.name"))) {
            flags.add("--no-sandbox");
        }
        Map<String, ?> wanted = Map.of(
                "goog:chromeOptions", Map.of("binary", chromium.toString(), "args", flags),
                "goog:loggingPrefs", Map.of("browser", "SEVERE"));
        try {
            await().atMost(TIMEOUT)
                    .ignoreExceptions()
                    .until(() -> command("GET", "/status", null).path("ready").asBoolean());
            base += "/session/"
                    + post("/session", Map.of("capabilities", Map.of("alwaysMatch", wanted)))
                            .path("sessionId")
                            .asString();
        } catch (RuntimeException e) {
            stopDriver();
            throw e;
        }
    }

    /** Loads the page anew, even if only the fragment differs. */
    void open(String url) {
        post("/url", Map.of("url", "about:blank"));
        post("/url", Map.of("url", url));
    }

    /** The text of each visible element that the CSS selector matches, with white space collapsed. */
    List<String> texts(String selector) {
        String script = """
                return [...document.querySelectorAll(arguments[0])]
                    .filter(element => element.checkVisibility())
                    .map(element => element.innerText.replace(/\\s+/g, ' ').trim())""";
        return post("/execute/sync", Map.of("script", script, "args", List.of(selector)))
                .valueStream()
                .map(JsonNode::asString)
                .toList();
    }

    /** Runs a script in the page, and returns its result. */
    JsonNode run(String script) {
        return post("/execute/sync", Map.of("script", script, "args", List.of()));
    }

    /** 0 gives the window's own width back. */
    void emulateWidth(int pixels) {
        post(
                "/goog/cdp/execute",
                Map.of(
                        "cmd",
                        "Emulation.setDeviceMetricsOverride",
                        "params",
                        Map.of(
                                "width",
                                pixels,
                                "height",
                                pixels == 0 ? 0 : 2400,
                                "deviceScaleFactor",
                                1,
                                "mobile",
                                false)));
    }

    void setOffline(boolean offline) {
        post("/goog/cdp/execute", Map.of("cmd", "Network.enable", "params", Map.of()));
        post(
                "/goog/cdp/execute",
                Map.of(
                        "cmd",
                        "Network.emulateNetworkConditions",
                        "params",
                        Map.of("offline", offline, "latency", 0, "downloadThroughput", -1, "uploadThroughput", -1)));
    }

    void click(String selector) {
        post(element(selector) + "/click", Map.of());
    }

    void type(String selector, String text) {
        String field = element(selector);
        post(field + "/clear", Map.of());
        post(field + "/value", Map.of("text", text));
    }

    /** Script errors, failed loads and violations of the content security policy since the last call. */
    List<String> errors() {
        return post("/se/log", Map.of("type", "browser"))
                .valueStream()
                .map(entry -> entry.path("message").asString())
                .toList();
    }

    void screenshot(Path file) throws IOException {
        Files.write(
                file,
                Base64.getDecoder().decode(command("GET", "/screenshot", null).asString()));
    }

    @Override
    public void close() {
        try {
            command("DELETE", "", null);
        } finally {
            stopDriver();
        }
    }

    private void stopDriver() {
        List<ProcessHandle> started = Stream.concat(driver.descendants(), Stream.of(driver.toHandle()))
                .toList();
        started.forEach(ProcessHandle::destroyForcibly);
        driver.onExit().join();
    }

    private String element(String selector) {
        JsonNode reference = post("/element", Map.of("using", "css selector", "value", selector));
        return "/element/" + reference.iterator().next().asString();
    }

    private JsonNode post(String path, Map<String, ?> body) {
        return command("POST", path, body);
    }

    private JsonNode command(String method, String path, @Nullable Map<String, ?> body) {
        HttpRequest request = HttpRequest.newBuilder(URI.create(base + path))
                .timeout(TIMEOUT)
                .method(method, HttpRequest.BodyPublishers.ofString(body == null ? "" : JSON.writeValueAsString(body)))
                .build();
        HttpResponse<String> response =
                http.sendAsync(request, HttpResponse.BodyHandlers.ofString()).join();
        if (response.statusCode() != 200) {
            throw new IllegalStateException(path + ": " + response.body());
        }
        return JSON.readTree(response.body()).path("value");
    }
}
