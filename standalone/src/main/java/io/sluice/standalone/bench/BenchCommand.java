package io.sluice.standalone.bench;

import io.sluice.standalone.cli.CommandException;
import io.sluice.standalone.cli.SettingsCommand;
import io.sluice.standalone.client.DeploymentOptions;
import io.sluice.store.redis.StoreException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code sluice bench}. */
@Command(
        name = "bench",
        description = "Measure Sluice over real sockets and real Redis, beside bare Redis and bare Spring Boot.",
        sortOptions = false,
        footer = {
            "%nSettings may follow, as --name=value.",
            "Against a running deployment there are no floors, and only lives, latency, rest, calls and idle run."
        })
public final class BenchCommand extends SettingsCommand {
    private static final List<Part> DEFAULT_PARTS = List.of(Part.LIVES, Part.LATENCY, Part.REST, Part.CALLS);

    /** The parts of the benchmark, in the order in which they run. */
    enum Part {
        LIVES,
        LATENCY,
        IDLE,
        BEARERS,
        MILLION,
        GATEWAY,
        LINK,
        CHAIN,
        REST,
        /** This and the next two run last, because their released sessions stay in Redis for a minute. */
        CALLS,
        ADMISSION,
        PRODUCTION
    }

    @Option(
            names = "--only",
            split = ",",
            paramLabel = "PART",
            description =
                    "Some of: lives, latency, idle, bearers, million, gateway, link, chain, rest, calls, admission, production (default: lives, latency, rest, calls, production).")
    List<Part> only = List.of();

    @Option(names = "--all", description = "Every part; takes ten minutes or more, and 4 GiB.")
    boolean all;

    @Option(
            names = "--seconds",
            paramLabel = "N",
            description = "The length of each measurement; warm-ups are in proportion (default: ${DEFAULT-VALUE}).")
    double seconds = 10;

    @Option(
            names = "--sessions",
            paramLabel = "N",
            description = "Live sessions to load first (default: 100000, or 5000 on a running deployment).")
    int sessions;

    @Option(
            names = "--soak",
            paramLabel = "MINUTES",
            description = "Instead, make calls for this long, and compare memory and keys before and after.")
    double soakMinutes;

    @Option(
            names = "--soak-rate",
            paramLabel = "N",
            description = "Calls a second in the soak (default: ${DEFAULT-VALUE}).")
    int soakRate = 200;

    @Option(
            names = "--kamailio",
            paramLabel = "DIRECTORY",
            description = "Kamailio's files, for the part chain (default: ${DEFAULT-VALUE}).")
    Path kamailioFiles = Path.of("examples", "kamailio");

    @Option(names = "--json", description = "Print JSON instead of a table.")
    boolean json;

    @Mixin
    DeploymentOptions deploymentOptions = new DeploymentOptions();

    @Override
    public Integer call() {
        if (seconds <= 0 || sessions < 0 || soakMinutes < 0 || soakRate <= 0) {
            throw new CommandException("--seconds, --sessions, --soak and --soak-rate must be positive.");
        }
        BenchmarkReport report = new BenchmarkReport();
        ProgressPrinter progress = new ProgressPrinter(err());
        try (BenchmarkContext benchmark = openContext(progress)) {
            if (soakMinutes > 0) {
                new SoakBenchmark(benchmark, report).run(Duration.ofMillis((long) (soakMinutes * 60_000)), soakRate);
            } else {
                measure(benchmark, report, chosenParts(benchmark));
            }
        } catch (CompletionException e) {
            throw new CommandException(
                    "The benchmark failed: " + StoreException.unwrap(e).getMessage(), e);
        } finally {
            progress.clear();
        }
        out().println(json ? report.json() : report.table());
        return 0;
    }

    private Set<Part> chosenParts(BenchmarkContext benchmark) {
        if (all) {
            return EnumSet.allOf(Part.class);
        }
        Set<Part> parts = EnumSet.copyOf(only.isEmpty() ? DEFAULT_PARTS : only);
        if (only.isEmpty() && benchmark.isLocal()) {
            parts.add(Part.PRODUCTION);
        }
        return parts;
    }

    private BenchmarkContext openContext(ProgressPrinter progress) {
        List<String> settings = new ArrayList<>(BenchmarkContext.serviceSettings());
        if (all || only.contains(Part.ADMISSION)) {
            AdmissionBenchmark.settings().forEach(settings::add);
        }
        if (all || only.contains(Part.LINK)) {
            settings.addAll(LinkComparison.SETTINGS);
        }
        return new BenchmarkContext(
                deploymentOptions.openDeployment(settingsOver(settings)), progress, Duration.ofMillis((long)
                        (seconds * 1000)));
    }

    private void measure(BenchmarkContext benchmark, BenchmarkReport report, Set<Part> parts) {
        int count = Math.max(LoadGenerator.WINDOW * 2, sessions > 0 ? sessions : benchmark.isLocal() ? 100_000 : 5000);
        if (!benchmark.isLocal()
                && !Collections.disjoint(
                        parts,
                        List.of(Part.BEARERS, Part.MILLION, Part.LINK, Part.CHAIN, Part.ADMISSION, Part.PRODUCTION))) {
            throw new CommandException(
                    "The parts bearers, million, link, chain, admission and production cannot run against a running deployment.");
        }
        try (BearerBenchmark bearers = new BearerBenchmark(benchmark, report, count)) {
            for (Part part : parts) {
                switch (part) {
                    case LIVES -> bearers.measureThroughput();
                    case LATENCY -> bearers.measureLatency();
                    case IDLE -> bearers.measureWithIdleConnections();
                    case REST -> new CallBenchmark(benchmark, report).measureOffersAndAnswers();
                    case CALLS -> new CallBenchmark(benchmark, report).measureWholeCalls();
                    case ADMISSION -> new AdmissionBenchmark(benchmark, report).run(count / 2);
                    case LINK -> LinkBenchmark.run(benchmark, report);
                    case CHAIN -> ChainBenchmark.run(benchmark, report, kamailioFiles);
                    case PRODUCTION -> new ProductionBenchmark(benchmark, report).run();
                    case BEARERS -> new InstalledBearersBenchmark(benchmark, report).run(count);
                    case GATEWAY ->
                        GatewayBenchmark.run(benchmark, () -> openContext(benchmark.progress), report, sessions);
                    case MILLION -> bearers.measureWithTenTimesTheSessions(() -> openContext(benchmark.progress));
                }
            }
        }
    }
}
