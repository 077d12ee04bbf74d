package io.sluice.system.faults;

import io.sluice.ggsn.Ggsn;
import io.sluice.system.harness.ExtractedJar;
import io.sluice.testing.RedisGroup;
import io.sluice.testing.RedisProcess;
import io.sluice.testing.TestHost;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Two adapters, two PDFs, two emulated GGSNs and a webhook around a Redis group, with calls flowing through them. */
final class FaultRunDeployment implements AutoCloseable {
    final RedisGroup redis;
    final List<ReplicaProcess> adapters;
    final List<ReplicaProcess> pdfs;
    final List<Ggsn> ggsns;
    final RetryingPcscf pcscf;
    final CallOutcomeVerifier verifier;
    final CallGenerator generator;
    private final RecordingWebhook webhook;

    /**
     * Starts the calls.
     *
     * @param self where this process, and so the P-CSCF, the GGSNs and the webhook, can be reached
     * @param hosts gives the host for each adapter and PDF
     */
    FaultRunDeployment(RedisGroup redis, TestHost self, Supplier<TestHost> hosts) throws IOException {
        this.redis = redis;
        webhook = new RecordingWebhook(self);
        List<String> settings = new ArrayList<>(redis.arguments());
        settings.addAll(List.of(
                "--sluice.store.wait-for-replicas=1",
                "--sluice.networks.lan.addresses=" + VoiceCall.UE.address(),
                "--sluice.networks.lan.ue-calls=1000",
                "--sluice.go.keep-alive=2s",
                "--sluice.timers.session-release=1s",
                "--sluice.events.webhook-timeout=2s",
                "--sluice.events.webhook-url=" + webhook.url()));
        adapters = Stream.generate(() -> new ReplicaProcess(hosts.get(), ExtractedJar::command, "adapter", settings))
                .limit(2)
                .toList();
        pdfs = Stream.generate(() -> new ReplicaProcess(hosts.get(), ExtractedJar::command, "pdf", settings))
                .limit(2)
                .toList();
        adapters.forEach(ReplicaProcess::ready);
        pdfs.forEach(ReplicaProcess::ready);
        ggsns = List.of(ggsn(0), ggsn(1));
        pcscf = new RetryingPcscf(adapters.get(0).rest(), adapters.get(1).rest());
        verifier = new CallOutcomeVerifier(webhook);
        generator = new CallGenerator(pcscf, ggsns, verifier, Duration.ofMillis(300));
    }

    /** One of the primaries, once the group is healthy. */
    RedisProcess primary(int number) {
        redis.awaitHealthy();
        List<RedisProcess> primaries = redis.primaries();
        return primaries.get(number % primaries.size());
    }

    /** A PDF that holds at least one GGSN. */
    ReplicaProcess busyPdf() {
        return Collections.max(pdfs, Comparator.comparingDouble(pdf -> pdf.metric("sluice_ggsn_connections")));
    }

    @Override
    public void close() {
        generator.close();
        ggsns.forEach(Ggsn::close);
        adapters.forEach(ReplicaProcess::close);
        pdfs.forEach(ReplicaProcess::close);
        webhook.close();
    }

    private Ggsn ggsn(int home) {
        return Ggsn.builder()
                .pepId("ggsn-" + home)
                .pdf(VoiceCall.PDF_NAME, pdfs.get(home).go(), pdfs.get(1 - home).go())
                .openTimeout(Duration.ofSeconds(2))
                .build();
    }
}
