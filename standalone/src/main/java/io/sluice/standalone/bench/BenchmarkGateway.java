package io.sluice.standalone.bench;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.sluice.gateway.bearer.EnforcementPoint;
import io.sluice.gateway.bearer.GatewayMetrics;
import io.sluice.gateway.bearer.SessionBearers;
import io.sluice.gateway.bearer.WantedBearers;
import io.sluice.gateway.lab.LabNetwork;
import io.sluice.gateway.ruleset.AllowedService;
import io.sluice.gateway.ruleset.RulesetOptions;
import io.sluice.ggsn.GgsnBuilder;
import io.sluice.go.Binding;
import io.sluice.go.Handle;
import io.sluice.go.Octets;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.FileSystemUtils;

/** The gateway without its REST routes, on a {@link BenchmarkRouter}, with one call for each of that router's UEs. */
final class BenchmarkGateway implements AutoCloseable {
    private static final RulesetOptions OPTIONS = new RulesetOptions(
            List.of(LabNetwork.UE_INTERFACE),
            50,
            false,
            Stream.of("udp:5060", "tcp:5060", "tcp:5061", "udp:53", "tcp:53")
                    .map(AllowedService::parse)
                    .toList(),
            Duration.ofMinutes(5));

    final BenchmarkRouter router;
    final GatedCalls calls;

    private final EventLoopGroup thread = new MultiThreadIoEventLoopGroup(
            1, new DefaultThreadFactory("bench-gateway", true), NioIoHandler.newFactory());
    private final Path directory;
    private @Nullable EnforcementPoint gateway;

    BenchmarkGateway(BenchmarkContext benchmark, int ueCount) throws IOException {
        router = new BenchmarkRouter(ueCount);
        calls = new GatedCalls(benchmark, GatedCalls.Moment.REPORT);
        directory = Files.createTempDirectory("sluice-gateway");
        // Started here, the thread makes its connections in the PDF's namespace and not in the router's.
        thread.submit(() -> {}).syncUninterruptibly();
        GgsnBuilder ggsn =
                benchmark.ggsnBuilder().eventLoopGroup(thread).pepId(benchmark.deployment.pepId() + "-" + ueCount);
        gateway = router.network.router.call(() -> new EnforcementPoint(
                OPTIONS,
                ggsn,
                benchmark.pdfName(),
                directory,
                Integer.MAX_VALUE,
                new GatewayMetrics(new SimpleMeterRegistry()),
                calls));
    }

    Handle activate(String session, InetAddress ue, List<Binding> bindings) {
        SessionBearers sessions = requireNonNull(gateway).sessions();
        sessions.update(session, ue, new WantedBearers(bindings, Set.of(ue)));
        return new Handle(Octets.ofHex(sessions.states(session).get(0).handle()));
    }

    /** Stops the gateway, and lets its memory go. */
    void stop() {
        if (gateway != null) {
            gateway.close();
            gateway = null;
            thread.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
        }
    }

    @Override
    public void close() {
        stop();
        router.close();
        FileSystemUtils.deleteRecursively(directory.toFile());
    }
}
