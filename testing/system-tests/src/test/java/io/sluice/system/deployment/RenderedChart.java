package io.sluice.system.deployment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.marcnuri.helm.Helm;
import com.marcnuri.helm.TemplateCommand;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.KubernetesResource;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.SecretKeySelector;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import io.sluice.testing.Checkout;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;

/** The objects that Helm renders from the chart for some values. */
record RenderedChart(List<HasMetadata> objects) {
    static final Path DIRECTORY = Checkout.file("helm/sluice");
    static final String KUBERNETES = "v1.30.0";
    private static final Path UNHOOKED = unhooked();

    /** A first installation. Each value is a file under the chart, or a {@code name=value}. */
    static RenderedChart render(String... values) {
        return new RenderedChart(List.of()).renderAgain(values);
    }

    /** As in a cluster that already has this one's Secrets. */
    RenderedChart renderAgain(String... values) {
        TemplateCommand template = new Helm(UNHOOKED)
                .template()
                .withName("trial")
                .withNamespace("ims")
                .withKubeVersion(KUBERNETES);
        for (String value : values) {
            String[] pair = value.split("=", 2);
            if (pair.length == 2) {
                template.set(pair[0], pair[1]);
            } else {
                template.withValuesFile(DIRECTORY.resolve(value));
            }
        }
        LoaderOptions strict = new LoaderOptions();
        strict.setAllowDuplicateKeys(false);
        KubernetesSerialization serialization = new KubernetesSerialization();
        List<HasMetadata> rendered = new ArrayList<>();
        for (Object document : new Yaml(strict).loadAll(FakeKubernetesApi.serve(all(Secret.class), template::call))) {
            if (document != null) {
                rendered.add((HasMetadata) serialization.convertValue(document, KubernetesResource.class));
            }
        }
        RenderedChart chart = new RenderedChart(rendered);
        for (Secret secret : chart.all(Secret.class)) { // As the API server stores it.
            secret.getStringData()
                    .forEach((entry, value) ->
                            secret.getData().put(entry, Base64.getEncoder().encodeToString(value.getBytes(UTF_8))));
        }
        return chart;
    }

    <T> List<T> all(Class<T> kind) {
        return objects.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    <T extends HasMetadata> T named(Class<T> kind, String name) {
        return all(kind).stream()
                .filter(object -> object.getMetadata().getName().equals(name))
                .findFirst()
                .orElseThrow(() -> new AssertionError("The chart has no " + kind.getSimpleName() + " " + name));
    }

    PodSpec pod(String component) {
        return named(Deployment.class, "trial-sluice-" + component)
                .getSpec()
                .getTemplate()
                .getSpec();
    }

    /** Those of the Deployments and of Redis. */
    List<PodTemplateSpec> podTemplates() {
        return Stream.concat(
                        all(Deployment.class).stream()
                                .map(each -> each.getSpec().getTemplate()),
                        all(StatefulSet.class).stream()
                                .map(each -> each.getSpec().getTemplate()))
                .toList();
    }

    /** The port of the container that a Service's one port leads to. */
    int targetPort(Service service) {
        String name = service.getSpec().getPorts().get(0).getTargetPort().getStrVal();
        List<Integer> ports = podTemplates().stream()
                .filter(pod -> pod.getMetadata()
                        .getLabels()
                        .entrySet()
                        .containsAll(service.getSpec().getSelector().entrySet()))
                .map(pod -> port(pod.getSpec().getContainers().get(0), name))
                .toList();
        assertThat(ports)
                .as("the pods behind " + service.getMetadata().getName())
                .hasSize(1);
        return ports.get(0);
    }

    static int port(Container container, String name) {
        return container.getPorts().stream()
                .filter(port -> port.getName().equals(name))
                .findFirst()
                .orElseThrow()
                .getContainerPort();
    }

    /** A pod's variables as the kubelet would set them. An entry of a Secret that is not the chart's reads {@code secret/entry}. */
    Map<String, String> environment(PodSpec pod) {
        Map<String, String> environment = new HashMap<>();
        for (EnvVar variable : pod.getContainers().get(0).getEnv()) {
            environment.put(
                    variable.getName(),
                    variable.getValueFrom() == null
                            ? variable.getValue()
                            : secret(variable.getValueFrom().getSecretKeyRef()));
        }
        return environment;
    }

    /** The library leaves hooks out of what it renders, so it is given a copy in which the Secret and the test's pod are none. */
    private static Path unhooked() {
        Path copy = Path.of("target", "chart" + System.getProperty("fork", ""));
        try {
            FileSystemUtils.deleteRecursively(copy);
            FileSystemUtils.copyRecursively(DIRECTORY, copy);
            for (String name : List.of("templates/tests/call.yaml", "templates/credentials.yaml")) {
                Path template = copy.resolve(name);
                Files.writeString(template, Files.readString(template).replaceFirst("helm.sh/hook: .*", ""));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return copy;
    }

    private String secret(SecretKeySelector entry) {
        for (Secret secret : all(Secret.class)) {
            if (secret.getMetadata().getName().equals(entry.getName())) {
                assertThat(secret.getData()).containsKey(entry.getKey());
                return new String(Base64.getDecoder().decode(secret.getData().get(entry.getKey())), UTF_8);
            }
        }
        return entry.getName() + "/" + entry.getKey();
    }
}
