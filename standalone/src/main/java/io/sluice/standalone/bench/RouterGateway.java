package io.sluice.standalone.bench;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.sluice.gateway.GatewaySettings;
import io.sluice.gateway.bearer.EnforcementPoint;
import io.sluice.gateway.bearer.GatewayMetrics;
import io.sluice.gateway.bearer.SessionBearers;
import io.sluice.gateway.bearer.WantedBearers;
import io.sluice.gateway.lab.NetworkNamespace;
import io.sluice.ggsn.GgsnBuilder;
import io.sluice.ggsn.GoListener;
import io.sluice.go.Binding;
import io.sluice.go.Handle;
import io.sluice.go.Octets;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.util.FileSystemUtils;

/** The gateway without its REST routes, in a router's namespace. It reaches the PDF from this process's own. */
final class RouterGateway implements AutoCloseable {

    private final EventLoopGroup thread = new MultiThreadIoEventLoopGroup(
            1, new DefaultThreadFactory("bench-gateway", true), NioIoHandler.newFactory());
    private final Path directory;
    private @Nullable EnforcementPoint gateway;

    /**  {@code settings} are as for {@link GatewaySettings#of}. */
    RouterGateway(NetworkNamespace router, GgsnBuilder ggsn, String pdfName, GoListener observer, String... settings)
            throws IOException {
        directory = Files.createTempDirectory("sluice-gateway");
        // Started here, the thread makes its connections in the PDF's namespace and not in the router's.
        thread.submit(() -> {}).syncUninterruptibly();
        gateway = router.call(() -> new EnforcementPoint(
                GatewaySettings.of(settings).rulesetOptions(),
                ggsn.eventLoopGroup(thread),
                pdfName,
                directory,
                Integer.MAX_VALUE,
                new GatewayMetrics(new SimpleMeterRegistry()),
                observer));
    }

    Handle activate(String session, InetAddress ue, List<Binding> bindings) {
        SessionBearers sessions = requireNonNull(gateway).sessions();
        sessions.update(session, ue, new WantedBearers(bindings, Set.of(ue)));
        return new Handle(Octets.ofHex(sessions.states(session).get(0).handle()));
    }

    /** Stops the gateway, and lets its memory go. */
    @Override
    public void close() {
        if (gateway != null) {
            gateway.close();
            gateway = null;
            thread.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
            FileSystemUtils.deleteRecursively(directory.toFile());
        }
    }
}
