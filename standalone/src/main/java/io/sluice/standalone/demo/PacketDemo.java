package io.sluice.standalone.demo;

import io.netty.util.NetUtil;
import io.sluice.gateway.GatewayApplication;
import io.sluice.gateway.bearer.GatewayMetrics;
import io.sluice.gateway.kernel.KernelException;
import io.sluice.gateway.lab.FullLink;
import io.sluice.gateway.lab.LabNetwork;
import io.sluice.gateway.lab.NetworkNamespace;
import io.sluice.gateway.lab.RtpEndpoint;
import io.sluice.standalone.bench.LinkComparison;
import io.sluice.standalone.cli.CommandException;
import io.sluice.standalone.client.DeploymentOptions;
import io.sluice.standalone.client.GatewayClient;
import io.sluice.standalone.client.PcscfClient;
import io.sluice.standalone.client.SampleSdp;
import io.sluice.standalone.client.TargetDeployment;
import io.sluice.standalone.demo.LadderPrinter.Node;
import io.sluice.standalone.serve.RunningServices;
import io.sluice.standalone.serve.StandaloneApplication;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.JsonNode;

/** Plays one call with real RTP. This process is the router between the UE's namespace and the far end's. */
final class PacketDemo {
    private static final String ID = "demo-packets";
    private static final int UE_PORT = 49170;
    private static final int FAR_PORT = 30000;
    private static final int TALK_PACKETS = 50;
    private static final int FLOOD_PACKETS = 2000;
    private static final int OFFERED_CALLS = 30;
    private static final Duration TALK_TIME = Duration.ofSeconds(2);
    private static final Duration TIMEOUT = Duration.ofSeconds(60);

    /** Packets cross the namespaces within microseconds, so one that has not come after this long has been dropped. */
    private static final Duration TRANSIT_TIME = Duration.ofMillis(200);

    private final LadderPrinter ladder;
    private final GoMessagePrinter goMessages;
    private final PcscfClient adapter;
    private final GatewayClient gateway;
    private final RtpEndpoint ue;
    private final RtpEndpoint farEnd;

    private PacketDemo(
            LadderPrinter ladder,
            GoMessagePrinter goMessages,
            PcscfClient adapter,
            GatewayClient gateway,
            RtpEndpoint ue,
            RtpEndpoint farEnd) {
        this.ladder = ladder;
        this.goMessages = goMessages;
        this.adapter = adapter;
        this.gateway = gateway;
        this.ue = ue;
        this.farEnd = farEnd;
    }

    /**
     * Builds the network, starts the services, and plays the call.
     *
     * @param settingsOver adds the user's settings to the demo's
     */
    static void play(LadderPrinter ladder, UnaryOperator<List<String>> settingsOver) {
        GoMessagePrinter goMessages = new GoMessagePrinter(ladder, TIMEOUT);
        File data = temporaryDirectory();
        // The demo deactivates the bearer itself, so the release timer must not get there first.
        List<String> settings = settingsOver.apply(
                Stream.concat(Stream.of("--sluice.timers.session-release=5m"), LinkComparison.SETTINGS.stream())
                        .toList());
        try (LabNetwork network = new LabNetwork(NetworkNamespace.ofThisProcess());
                RunningServices sluice = RunningServices.start(StandaloneApplication.temporary(), settings);
                RunningServices gateway = RunningServices.start(
                        GatewayApplication.application("sluice-quiet.properties")
                                .initializers(
                                        context -> context.getBeanFactory().registerSingleton("ladder", goMessages)),
                        settingsOver.apply(List.of(
                                "--sluice.gateway.interfaces=" + LabNetwork.UE_INTERFACE,
                                "--sluice.gateway.pdf=" + NetUtil.toSocketAddressString(sluice.go()),
                                "--sluice.gateway.pep-id=demo-gateway",
                                "--sluice.data-dir=" + data)));
                RtpEndpoint ue = new RtpEndpoint(network.ue, LabNetwork.UE, UE_PORT);
                RtpEndpoint farEnd = new RtpEndpoint(network.core, LabNetwork.CORE, FAR_PORT)) {
            GatewayMetrics state = gateway.context().getBean(GatewayMetrics.class);
            ladder.title("A G.711 call with real packets; the GGSN is the Linux gateway");
            ladder.note("The UE is " + LabNetwork.UE + " and the far end " + LabNetwork.CORE
                    + ", each in a network namespace.");
            if (!state.isMarking()) {
                ladder.note("Marking is unavailable: the kernel lets only real root set a DSCP.");
            }
            new PacketDemo(
                            ladder,
                            goMessages,
                            new PcscfClient(sluice.rest(), null),
                            new GatewayClient(gateway.rest(), null),
                            ue,
                            farEnd)
                    .playCall();
            if (state.isMarking()) {
                compareOnAFullLink(
                        ladder, new TargetDeployment(sluice.rest(), sluice.go(), new DeploymentOptions(), null));
            }
        } catch (IOException | KernelException e) {
            throw new CommandException("The demo cannot build its network: " + e.getMessage() + ".", e);
        } finally {
            FileSystemUtils.deleteRecursively(data);
        }
    }

    private static void compareOnAFullLink(LadderPrinter ladder, TargetDeployment sluice) throws IOException {
        ladder.title(OFFERED_CALLS + " calls on a link of 2 Mbit/s that TCP keeps full");
        try (LinkComparison link = new LinkComparison(sluice)) {
            ladder.note("With a plain router: " + describe(link.run(OFFERED_CALLS, TALK_TIME)));
            int admitted = link.offer(OFFERED_CALLS);
            ladder.note("With Sluice, which admits " + admitted + ": " + describe(link.run(admitted, TALK_TIME)));
        }
    }

    /** The worse of the two directions. */
    private static String describe(FullLink.LinkResult calls) {
        return String.format(
                Locale.ROOT,
                "%.1f%% lost, %.0f ms of delay",
                Math.max(calls.uplink().lossPercent(), calls.downlink().lossPercent()),
                Math.max(calls.uplink().delayMillis(), calls.downlink().delayMillis()));
    }

    private void playCall() {
        postSdp("offer", "ue", "sendrecv");
        talk("With no bearer");
        JsonNode session = postSdp("answer", "network", "sendrecv");
        ladder.arrow(Node.P_CSCF, Node.GGSN, "POST /v1/bearers, with the session and the UE's address");
        PcscfClient.Reply activation = gateway.update(session, LabNetwork.UE);
        activation.ok();
        awaitMediaGates("closed");
        ladder.arrow(Node.GGSN, Node.P_CSCF, activation.status() + ", in the kernel");
        talk("While it rings");

        post("confirm", "200 OK");
        awaitMediaGates("open");
        talk("After the answer");
        count("When the UE floods", this::flood);

        postSdp("offer", "ue", "inactive");
        postSdp("answer", "network", "inactive");
        awaitMediaGates("closed");
        talk("On hold");
        postSdp("offer", "ue", "sendrecv");
        postSdp("answer", "network", "sendrecv");
        awaitMediaGates("open");
        talk("After the hold");

        post("release", "BYE");
        awaitMediaGates("closed");
        talk("After BYE");
        ladder.arrow(Node.P_CSCF, Node.GGSN, "DELETE /v1/bearers");
        PcscfClient.Reply deactivation = gateway.deactivate(ID);
        goMessages.printUntil(() -> true);
        ladder.arrow(Node.GGSN, Node.P_CSCF, Integer.toString(deactivation.status()));
    }

    private JsonNode postSdp(String route, String from, String direction) {
        boolean fromUe = from.equals("ue");
        byte[] sdp = SampleSdp.at(fromUe ? LabNetwork.UE : LabNetwork.CORE)
                .with("m=audio " + (fromUe ? UE_PORT : FAR_PORT) + " RTP/AVP 0", "b=AS:64", "a=" + direction)
                .bytes();
        ladder.arrow(Node.P_CSCF, Node.ADAPTER, route + " (" + direction + ")");
        return show(adapter.post(ID, route + "?from=" + from, "application/sdp", sdp));
    }

    private void post(String route, String cause) {
        ladder.arrow(Node.P_CSCF, Node.ADAPTER, route + " (" + cause + ")");
        show(adapter.post(ID, route, Map.of()));
    }

    private JsonNode show(PcscfClient.Reply reply) {
        JsonNode session = reply.ok();
        ladder.arrow(
                Node.ADAPTER,
                Node.P_CSCF,
                (reply.status() + " " + session.path("state").asString("")).strip());
        return session;
    }

    /** The first filter of each direction is that of the RTP flow. */
    private void awaitMediaGates(String gate) {
        goMessages.printUntil(() -> bearer().findValues("filters").stream()
                .allMatch(filters -> filters.path(0).path("gate").asString().equals(gate)));
    }

    private void talk(String when) {
        count(when, () -> RtpEndpoint.talk(ue, farEnd, TALK_PACKETS));
    }

    private void flood() {
        for (int i = 0; i < FLOOD_PACKETS; i++) {
            ue.send(farEnd.address);
            farEnd.received();
        }
    }

    /** Prints what the two sockets and the kernel counted while the packets were sent. */
    private void count(String when, Runnable sendPackets) {
        int sentUp = ue.sent();
        int sentDown = farEnd.sent();
        int arrivedUp = farEnd.received();
        int arrivedDown = ue.received();
        JsonNode before = bearer().path("packets");
        sendPackets.run();
        LockSupport.parkNanos(TRANSIT_TIME.toNanos());
        ladder.note("%s: %d of %d packets arrived uplink, %d of %d downlink"
                .formatted(
                        when,
                        farEnd.received() - arrivedUp,
                        ue.sent() - sentUp,
                        ue.received() - arrivedDown,
                        farEnd.sent() - sentDown));
        JsonNode after = bearer().path("packets");
        if (!after.isMissingNode()) {
            ladder.note(Stream.of("passed", "gated", "policed")
                    .map(outcome ->
                            (after.path(outcome).asLong() - before.path(outcome).asLong()) + " " + outcome)
                    .collect(Collectors.joining(", ", "The kernel counted ", "")));
        }
    }

    private JsonNode bearer() {
        return gateway.show(ID).body().path("bearers").path(0);
    }

    private static File temporaryDirectory() {
        try {
            return Files.createTempDirectory("sluice-gateway").toFile();
        } catch (IOException e) {
            throw new CommandException("The demo cannot make a temporary directory: " + e.getMessage() + ".", e);
        }
    }
}
