package io.sluice.standalone.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.standalone.cli.CommandException;
import io.sluice.standalone.serve.ChildProcess;
import io.sluice.standalone.serve.LoopbackPorts;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.core.io.ClassPathResource;
import tools.jackson.databind.json.JsonMapper;

/** A service in a process of its own, started from this jar with the Java options that users get. */
final class ServiceProcess implements AutoCloseable {
    private final int managementPort = LoopbackPorts.free();
    private final ChildProcess process;

    /** Starts the command, without waiting for it. The settings go by the environment, where other users cannot see them. */
    ServiceProcess(String command, Map<String, Object> settings) throws IOException {
        List<String> line = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        line.addAll(javaOptions());
        line.addAll(List.of("-jar", jar(), command, "--management.server.port=" + managementPort));
        ProcessBuilder builder = new ProcessBuilder(line);
        builder.environment().put("SPRING_APPLICATION_JSON", JsonMapper.shared().writeValueAsString(settings));
        process = new ChildProcess("The benchmark's " + command, builder);
    }

    void awaitReady() throws IOException {
        process.awaitOutput("Sluice is ready.");
    }

    /** How long the service's JIT compiler has run so far, in milliseconds. */
    long compilationMillis() {
        return (long) metric("jvm_compilation_time_ms");
    }

    /** The value of the first series whose name begins like this. */
    double metric(String name) {
        URI metrics = URI.create("http://127.0.0.1:" + managementPort + "/actuator/prometheus?includedNames=" + name);
        try (InputStream body = metrics.toURL().openStream()) {
            return new String(body.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> line.startsWith(name))
                    .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                    .findFirst()
                    .orElseThrow(
                            () -> new CommandException("A service of the benchmark does not report " + name + "."));
        } catch (IOException e) {
            throw new CommandException("A service of the benchmark has stopped: " + e.getMessage(), e);
        }
    }

    Duration processorTime() {
        return process.processorTime();
    }

    @Override
    public void close() throws IOException {
        process.close();
    }

    /** Those of the launcher and the image, then the user's {@code JAVA_OPTS}. */
    private static List<String> javaOptions() throws IOException {
        Stream<String> shipped = new ClassPathResource("jvm.options")
                .getContentAsString(UTF_8)
                .lines()
                .filter(line -> line.startsWith("-"));
        Stream<String> given =
                Pattern.compile("\\s+").splitAsStream(Objects.requireNonNullElse(System.getenv("JAVA_OPTS"), ""));
        return Stream.concat(shipped, given.filter(option -> !option.isEmpty())).toList();
    }

    private static String jar() {
        String classPath = System.getProperty("java.class.path");
        if (!classPath.endsWith(".jar") || classPath.contains(File.pathSeparator)) {
            throw new CommandException(
                    "The parts chain and production start Sluice's jar, so they must be run from that jar.");
        }
        return classPath;
    }
}
