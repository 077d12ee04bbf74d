package io.sluice.system.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.Probe;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.Volume;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.sluice.testing.SluiceProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.util.PropertyPlaceholderHelper;
import tools.jackson.databind.json.JsonMapper;

/** Runs what the chart renders, then its {@code helm test}. */
class HelmIT {
    private final RenderedChart chart = RenderedChart.render(
            "settings.sluice.timers.session-release=500ms",
            "settings.logging.level.io\\.sluice\\.pdf\\.decisions=DEBUG");

    @AutoClose
    private final FakeContainerNetwork cluster = new FakeContainerNetwork();

    @Test
    void theChartsTestMakesCallsThroughTheRenderedServices(@TempDir Path volumes) throws Exception {
        for (Service service : chart.all(Service.class)) {
            cluster.route(
                    service.getMetadata().getName() + ":"
                            + service.getSpec().getPorts().get(0).getPort(),
                    chart.targetPort(service));
        }
        startRedis(volumes);
        SluiceProcess adapter = start(chart.pod("adapter"), volumes);
        SluiceProcess pdf = start(chart.pod("pdf"), volumes);
        adapter.ready();
        pdf.ready();
        assertProbesPass(chart.pod("adapter"));
        assertProbesPass(chart.pod("pdf"));
        assertThat(cluster.get(8080, "/v1/sessions/stranger").statusCode()).isEqualTo(401);

        SluiceProcess test = start(chart.all(Pod.class).get(0).getSpec(), volumes);

        assertThat(test.exitCode()).withFailMessage(test::output).isZero();
        assertThat(test.output()).contains("before the call is answered: DROPPED", "after it is answered: PASSED");
        assertThat(pdf.output()
                        .lines()
                        .filter(line -> line.contains("\"outcome\":\"authorize\""))
                        .map(JsonMapper.shared()::readTree))
                .isNotEmpty()
                .allSatisfy(line -> {
                    assertThat(line.path("pep").asString()).isEqualTo("sluice-emulator");
                    assertThat(line.path("handle").asString()).matches("[0-9a-f]+");
                    assertThat(line.path("session").asString()).startsWith("demo-");
                });
        assertThat(adapter.output() + pdf.output())
                .doesNotContain(
                        chart.environment(chart.all(Pod.class).get(0).getSpec()).values());
    }

    private void startRedis(Path volumes) throws IOException {
        PodSpec pod =
                chart.all(StatefulSet.class).get(0).getSpec().getTemplate().getSpec();
        Container redis = pod.getContainers().get(0);
        cluster.mount(redis.getVolumeMounts().get(0).getMountPath(), Files.createDirectory(volumes.resolve("redis")));
        PropertyPlaceholderHelper kubelet = new PropertyPlaceholderHelper("$(", ")");
        cluster.startRedis(redis.getArgs().stream()
                .map(argument -> kubelet.replacePlaceholders(argument, chart.environment(pod)::get))
                .toList());
    }

    private SluiceProcess start(PodSpec pod, Path volumes) throws IOException {
        Container container = pod.getContainers().get(0);
        for (Volume volume : pod.getVolumes()) {
            if (volume.getConfigMap() != null) {
                Path directory = Files.createTempDirectory(volumes, volume.getName());
                for (Map.Entry<String, String> file : chart.named(
                                ConfigMap.class, volume.getConfigMap().getName())
                        .getData()
                        .entrySet()) {
                    Files.writeString(directory.resolve(file.getKey()), file.getValue());
                }
                container.getVolumeMounts().stream()
                        .filter(mount -> mount.getName().equals(volume.getName()))
                        .forEach(mount -> cluster.mount(mount.getMountPath(), directory));
            }
        }
        return cluster.startSluice(container.getArgs(), chart.environment(pod));
    }

    private void assertProbesPass(PodSpec pod) throws IOException, InterruptedException {
        Container container = pod.getContainers().get(0);
        for (Probe probe :
                List.of(container.getStartupProbe(), container.getReadinessProbe(), container.getLivenessProbe())) {
            int port =
                    RenderedChart.port(container, probe.getHttpGet().getPort().getStrVal());
            assertThat(cluster.get(port, probe.getHttpGet().getPath()).statusCode())
                    .isEqualTo(200);
        }
    }
}
