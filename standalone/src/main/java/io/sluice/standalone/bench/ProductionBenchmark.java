package io.sluice.standalone.bench;

import static java.util.Objects.requireNonNull;

import io.sluice.standalone.bench.BenchmarkReport.Goal;
import io.sluice.standalone.cli.CommandException;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Measures whole calls against separate processes: as in production, and bare. Both deployments run at once, beside the
 * one in this process, so that their rounds can alternate.
 */
final class ProductionBenchmark {
    /** Longer than the slowest of the idle services' polls, in measurement lengths. */
    private static final int IDLE_MEASUREMENTS = 3;

    private final BenchmarkContext inProcess;
    private final BenchmarkReport report;
    private final Duration length;

    ProductionBenchmark(BenchmarkContext inProcess, BenchmarkReport report) {
        this.inProcess = inProcess;
        this.report = report;
        length = inProcess.measurementLength;
    }

    void run() {
        try (WholeCallDriver inside = new WholeCallDriver(inProcess, null);
                ProcessDeployment production = new ProcessDeployment();
                ProcessDeployment bare = new ProcessDeployment()) {
            inProcess.warmUp("whole calls in this process", () -> inside.warmUp(length));
            inside.saturate(length);
            inside.awaitFinished();

            inProcess.progress.show("starting the production deployment");
            production.prepareProduction();
            report.add(
                    "A new adapter and PDF, from launch to ready",
                    production.startServices().toMillis() / 1e3,
                    "s");
            measureIdleCommands(production);
            double coldRate = production.connect(inProcess).saturate(length);
            warmUp("the production deployment", production);

            inProcess.progress.show("starting the bare deployment");
            bare.prepareBare();
            bare.startServices();
            bare.connect(inProcess);
            warmUp("the bare deployment", bare);

            double peak = measureRates(production.calls(), bare.calls(), inside);
            report.addComparison(
                    "Calls in a new replica's first " + length.toSeconds() + " s",
                    new Measurement(coldRate, peak),
                    "/s",
                    "warm");
            measureLatencies(production.calls(), peak / 2);
            measureCosts(production, bare);
            report.add("Calls made in production", (double) production.calls().finishedCalls(), "");
            report.add(
                    "Their requests repeated after 503 or Error 4",
                    (double) production.calls().repeatedRequests(),
                    "");
        } catch (IOException e) {
            throw new CommandException("Cannot start the benchmark's processes: " + e.getMessage(), e);
        }
    }

    private void warmUp(String what, ProcessDeployment deployment) {
        inProcess.warmUp(
                what, deployment::compilationMillis, () -> deployment.calls().warmUp(length));
        deployment.calls().saturate(length);
        deployment.calls().awaitFinished();
    }

    private void measureIdleCommands(ProcessDeployment deployment) {
        inProcess.progress.show("an idle adapter and PDF");
        LoadGenerator.awaitTime(System.nanoTime() + inProcess.roundLength.toNanos());
        long before = deployment.redis().commandCount();
        long nanos = length.multipliedBy(IDLE_MEASUREMENTS).toNanos();
        LoadGenerator.awaitTime(System.nanoTime() + nanos);
        report.add(
                "Redis commands from an idle adapter and PDF",
                (deployment.redis().commandCount() - before) * 1e9 / nanos,
                "/s",
                Goal.atMost(200));
    }

    /** Returns the production deployment's rate. */
    private double measureRates(WholeCallDriver production, WholeCallDriver bare, WholeCallDriver inside) {
        List<Measurement> productionToBare = new ArrayList<>();
        List<Measurement> bareToInside = new ArrayList<>();
        Duration round = length.dividedBy(2);
        for (int i = 1; i <= Measurement.ROUNDS; i++) {
            inProcess.progress.show("whole calls against each deployment, round " + i);
            double productionRate = production.peakRate(round);
            double bareRate = bare.peakRate(round);
            productionToBare.add(new Measurement(productionRate, bareRate));
            bareToInside.add(new Measurement(bareRate, inside.peakRate(round)));
        }
        Measurement headline = Measurement.medianByRatio(productionToBare.stream());
        report.addComparison("Whole calls as in production", headline, "/s", "bare processes", Goal.atLeast(0.55));
        report.addComparison(
                "Whole calls against bare processes",
                Measurement.medianByRatio(bareToInside.stream()),
                "/s",
                "in this process",
                Goal.atLeast(0.75));
        return headline.value();
    }

    private void measureLatencies(WholeCallDriver calls, double perSecond) {
        inProcess.progress.show(String.format("latencies in production at %,.0f calls a second", perSecond));
        CallLatencies nanos = calls.latenciesAt(perSecond, length.multipliedBy(2));
        report.addTailLatency("REQ to DEC in production at half load", nanos.requestToDecision());
        report.addTailLatency("Confirm to gate in production at half load", nanos.confirmToGates());
        report.addComparison(
                "Report to webhook at half load, median",
                new Measurement(
                        LoadGenerator.percentileMicros(nanos.reportToWebhook(), 50),
                        LoadGenerator.percentileMicros(nanos.confirmToGates(), 50)),
                "us",
                "confirm to gate",
                Goal.atMost(10));
    }

    private void measureCosts(ProcessDeployment production, ProcessDeployment bare) {
        inProcess.progress.show("the cost of a call");
        CallCost inProduction = CallCost.measure(production, length);
        inProduction
                .processorMicros()
                .forEach((process, micros) ->
                        report.add("Processor time a call in production, " + process, micros, "us"));
        report.add("Redis commands a call in production", inProduction.commands(), "");
        report.add("Redis commands a call, bare", CallCost.measure(bare, length).commands(), "", Goal.atMost(45));
    }

    /** What one call takes at full load: Redis commands, with those in scripts, and each process's processor time. */
    private record CallCost(double commands, Map<String, Double> processorMicros) {
        static CallCost measure(ProcessDeployment deployment, Duration length) {
            long commands = deployment.redis().commandCount();
            long finished = deployment.calls().finishedCalls();
            Map<String, Duration> before = deployment.processorTimes();
            deployment.calls().peakRate(length);
            double calls = deployment.calls().finishedCalls() - finished;
            Map<String, Double> micros = new LinkedHashMap<>();
            deployment
                    .processorTimes()
                    .forEach((process, time) -> micros.put(
                            process,
                            time.minus(requireNonNull(before.get(process))).toNanos() / 1e3 / calls));
            return new CallCost((deployment.redis().commandCount() - commands) / calls, micros);
        }
    }
}
