package io.sluice.standalone.demo;

import io.sluice.standalone.cli.CommandException;
import io.sluice.standalone.cli.SettingsCommand;
import io.sluice.standalone.client.DeploymentOptions;
import io.sluice.standalone.client.TargetDeployment;
import io.sluice.standalone.client.TlsOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code sluice demo}. */
@Command(
        name = "demo",
        description =
                "Play calls through the adapter, Redis, the PDF and an emulated GGSN, and print each as a ladder.",
        sortOptions = false,
        footer = "%nSettings may follow, as --name=value.")
public final class DemoCommand extends SettingsCommand {
    private static final String SHORT_TIMER = "--sluice.timers.session-release=500ms";

    @Option(
            names = "--offer",
            paramLabel = "FILE",
            description = "Play this SDP offer, the UE's, instead. Needs --answer.")
    @Nullable
    Path offer;

    @Option(names = "--answer", paramLabel = "FILE", description = "The network's SDP answer.")
    @Nullable
    Path answer;

    @Option(
            names = "--pcap",
            paramLabel = "FILE",
            description = "Save the Go traffic as a capture, with the PDF on port 3288.")
    @Nullable
    Path pcap;

    @Option(names = "--pause", paramLabel = "MILLIS", description = "Wait this long before each P-CSCF request.")
    long pauseMillis;

    @Option(names = "--repeat", description = "Start again after the last call, or after a failure, until stopped.")
    boolean repeat;

    @Option(
            names = "--packets",
            description =
                    "Instead, play one call with real RTP through the Linux gateway, in network namespaces of its own.")
    boolean packets;

    @Option(
            names = "--rate",
            paramLabel = "N",
            description =
                    "Instead, start this many checked calls a second, and count those that fail or repeat a request.")
    @Nullable
    Double rate;

    @Option(names = "--seconds", paramLabel = "N", description = "How long to do that for (default: until stopped).")
    int seconds = Integer.MAX_VALUE;

    @Mixin
    TlsOptions tlsOptions = new TlsOptions();

    @Mixin
    DeploymentOptions deploymentOptions = new DeploymentOptions();

    @Override
    public Integer call() {
        if (packets) {
            return playWithPackets();
        }
        deploymentOptions.use(tlsOptions);
        if (rate != null) {
            return callAtRate(rate);
        }
        Consumer<CallPlayer> play = selectedCalls();
        try (TargetDeployment deployment = deploymentOptions.openDeployment(settingsOver(List.of(SHORT_TIMER)))) {
            do {
                playOnce(deployment, play);
            } while (repeat);
        }
        if (pcap != null) {
            out().println("\nThe Go traffic is in " + pcap + ".");
        }
        return 0;
    }

    private int callAtRate(double perSecond) {
        if (!(perSecond >= 0.1 && perSecond <= 100) || seconds <= 0) {
            throw new CommandException(
                    "--rate must be from 0.1 to 100, and --seconds positive. For more load, use bench.");
        }
        try (TargetDeployment deployment = deploymentOptions.openDeployment(settings())) {
            return new FixedRateCalls(deployment, out()).run(perSecond, Duration.ofSeconds(seconds)) ? 0 : 1;
        }
    }

    private int playWithPackets() {
        List<String> options = givenOptions().stream()
                .filter(name -> !name.equals("--packets"))
                .toList();
        if (!options.isEmpty()) {
            throw new CommandException("--packets takes settings, but not " + options.get(0) + ".");
        }
        if (!IsolatedProcess.isThisOne()) {
            return IsolatedProcess.run(
                    Stream.concat(Stream.of("demo", "--packets"), settings().stream())
                            .toList(),
                    out(),
                    err());
        }
        PacketDemo.play(new LadderPrinter(out()), this::settingsOver);
        return 0;
    }

    private void playOnce(TargetDeployment deployment, Consumer<CallPlayer> play) {
        try (CallPlayer player =
                new CallPlayer(deployment, new LadderPrinter(out()), pcap, Duration.ofMillis(pauseMillis))) {
            play.accept(player);
        } catch (CommandException e) {
            if (!repeat) {
                throw e;
            }
            err().println(e.getMessage());
            LockSupport.parkNanos(Duration.ofSeconds(2).toNanos());
        }
    }

    private Consumer<CallPlayer> selectedCalls() {
        if (offer == null && answer == null) {
            return DemoCalls::playAll;
        }
        if (offer == null || answer == null) {
            throw new CommandException("Give both --offer and --answer.");
        }
        byte[] offered = CommandException.readFile(offer);
        byte[] answered = CommandException.readFile(answer);
        return player -> DemoCalls.playCall(player, "Your call", offered, answered);
    }
}
