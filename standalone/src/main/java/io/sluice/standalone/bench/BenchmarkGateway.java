package io.sluice.standalone.bench;

import io.sluice.gateway.lab.LabNetwork;
import io.sluice.ggsn.GgsnBuilder;
import io.sluice.go.Binding;
import io.sluice.go.Handle;
import java.io.IOException;
import java.net.InetAddress;
import java.util.List;

/** A gateway on a {@link BenchmarkRouter}, with one call for each of that router's UEs. */
final class BenchmarkGateway implements AutoCloseable {

    final BenchmarkRouter router;
    final GatedCalls calls;
    private final RouterGateway gateway;

    BenchmarkGateway(BenchmarkContext benchmark, int ueCount) throws IOException {
        router = new BenchmarkRouter(ueCount);
        calls = new GatedCalls(benchmark, GatedCalls.Moment.REPORT);
        GgsnBuilder ggsn = benchmark.ggsnBuilder().pepId(benchmark.deployment.pepId() + "-" + ueCount);
        gateway = new RouterGateway(
                router.network.router, ggsn, benchmark.pdfName(), calls, "interfaces=" + LabNetwork.UE_INTERFACE);
    }

    Handle activate(String session, InetAddress ue, List<Binding> bindings) {
        return gateway.activate(session, ue, bindings);
    }

    void stop() {
        gateway.close();
    }

    @Override
    public void close() {
        stop();
        router.close();
    }
}
