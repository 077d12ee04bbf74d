package io.sluice.standalone.bench;

import io.sluice.gateway.lab.FullLink;
import io.sluice.gateway.lab.LabNetwork;
import io.sluice.ggsn.GoListener;
import io.sluice.go.Binding;
import io.sluice.go.Octets;
import io.sluice.standalone.client.PcscfClient;
import io.sluice.standalone.client.SampleSdp;
import io.sluice.standalone.client.TargetDeployment;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;

/** Calls on a {@link FullLink}: first with a plain router, and then with the gateway's queues and admission control. */
public final class LinkComparison implements AutoCloseable {

    /** The adapter's settings. Calls may book 85% of the link, which is room for 20. */
    public static final List<String> SETTINGS = Stream.of(
                    "addresses=" + LabNetwork.UE,
                    "uplink=" + FullLink.BIT_RATE * 85 / 100,
                    "downlink=" + FullLink.BIT_RATE * 85 / 100)
            .map(setting -> "--sluice.networks.full-link." + setting)
            .toList();

    private final FullLink link = new FullLink();
    private final TargetDeployment deployment;
    private final PcscfClient adapter;
    private final List<String> admitted = new ArrayList<>();
    private @Nullable RouterGateway gateway;

    public LinkComparison(TargetDeployment deployment) {
        this.deployment = deployment;
        adapter = deployment.pcscf();
    }

    /** Has this many calls talk, which after an {@link #offer} are the first of those admitted. */
    public FullLink.LinkResult run(int calls, Duration length) {
        return link.run(calls, length);
    }

    /** Offers calls until this many have been, and returns how many are admitted in all. The first starts the gateway. */
    public int offer(int calls) throws IOException {
        for (int call = admitted.size(); call < calls; call++) {
            String id = "full-link-" + call;
            PcscfClient.Reply offered = post(id, "offer?from=ue&ue=" + LabNetwork.UE, LabNetwork.UE, call);
            if (offered.status() != HttpStatus.FORBIDDEN.value()) {
                offered.ok();
                Binding binding = PcscfClient.binding(
                        post(id, "answer?from=network", FullLink.FAR_END, call).ok());
                adapter.post(id, "confirm", Map.of()).ok();
                gateway(binding.token()).activate(id, InetAddress.getByName(LabNetwork.UE), List.of(binding));
                admitted.add(id);
            }
        }
        return admitted.size();
    }

    @Override
    public void close() {
        admitted.forEach(id -> adapter.post(id, "revoke", Map.of()));
        if (gateway != null) {
            gateway.close();
        }
        link.close();
    }

    private RouterGateway gateway(Octets token) throws IOException {
        if (gateway == null) {
            gateway = new RouterGateway(
                    link.network.router,
                    deployment.ggsnBuilder(token).pepId("full-link"),
                    TargetDeployment.pdfName(token),
                    new GoListener() {},
                    "interfaces=" + LabNetwork.UE_INTERFACE,
                    "unmatched=pass",
                    "link.interface=" + FullLink.LINK_INTERFACE,
                    "link.uplink=" + FullLink.BIT_RATE,
                    "link.downlink=" + FullLink.BIT_RATE);
        }
        return gateway;
    }

    private PcscfClient.Reply post(String id, String route, String address, int call) {
        return adapter.post(
                id,
                route,
                "application/sdp",
                SampleSdp.at(address)
                        .with("m=audio " + FullLink.port(call) + " RTP/AVP 0", "b=AS:64")
                        .bytes());
    }
}
