package io.sluice.system.deployment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.marcnuri.helm.Helm;
import com.marcnuri.helm.InstallCommand;
import com.marcnuri.helm.LintResult;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.KubernetesResource;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodSecurityContextBuilder;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import io.fabric8.openshift.api.model.monitoring.v1.PrometheusRule;
import io.fabric8.openshift.api.model.monitoring.v1.RuleGroup;
import io.sluice.adapter.network.NetworkSettings;
import io.sluice.adapter.webhook.WebhookSettings;
import io.sluice.service.settings.UnknownSettings;
import io.sluice.testing.Checkout;
import java.io.IOException;
import java.lang.reflect.Field;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.data.redis.autoconfigure.DataRedisProperties;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.io.ByteArrayResource;
import tools.jackson.databind.json.JsonMapper;

class ChartIT {
    private static final String PRODUCTION = "examples/production.yaml";
    private static final String EXTERNAL_REDIS = "examples/external-redis.yaml";
    private static final String PRIVATE_WEBHOOK =
            "adapter.webhookUrl=https://pcscf/events adapter.webhookCaSecret=ims-ca";
    private static final String REDIS_SCHEDULING =
            "redis.bundled.nodeSelector.disk=ssd redis.bundled.tolerations[0].key=storage"
                    + " redis.bundled.priorityClassName=critical"
                    + " redis.bundled.affinity.podAntiAffinity.requiredDuringSchedulingIgnoredDuringExecution[0].topologyKey=zone";

    @Test
    void theChartLintsWithoutAWarning() {
        LintResult result = new Helm(RenderedChart.DIRECTORY).lint().strict().call();
        assertThat(result.isFailed()).as("%s", result.getMessages()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "values.yaml",
                PRODUCTION,
                EXTERNAL_REDIS,
                "networkPolicy.enabled=true pdf.security=none image.pullSecrets[0]=pull",
                PRIVATE_WEBHOOK + " " + REDIS_SCHEDULING,
                "adapter.tlsSecret=rest pdf.security=tls pdf.tlsSecret=go networkPolicy.enabled=true"
            })
    void everyObjectFitsTheKubernetesModelAndEveryPodIsConfined(String values) throws IllegalAccessException {
        RenderedChart chart = RenderedChart.render(values.split(" "));

        assertThat(chart.all(Deployment.class)).hasSize(2);
        assertThat(chart.all(GenericKubernetesResource.class)).isEmpty();
        assertThat(chart.objects())
                .map(object -> object.getKind() + object.getMetadata().getName())
                .doesNotHaveDuplicates();
        assertNoUnknownField(chart.objects());
        chart.all(Service.class)
                .forEach(service -> assertThat(chart.targetPort(service)).isPositive());
        chart.podTemplates().forEach(template -> assertConfined(template.getSpec()));
        chart.all(Pod.class).forEach(pod -> assertConfined(pod.getSpec()));
    }

    @Test
    void productionValuesBringEveryOptionalObjectAndNeitherRedisNorASecret() {
        RenderedChart chart = RenderedChart.render(PRODUCTION);

        assertThat(chart.objects())
                .map(HasMetadata::getKind)
                .contains("HorizontalPodAutoscaler", "PodDisruptionBudget", "NetworkPolicy", "ServiceMonitor")
                .doesNotContain("StatefulSet", "Secret");
        assertThat(chart.named(Deployment.class, "trial-sluice-adapter")
                        .getSpec()
                        .getReplicas())
                .isNull();
        assertThat(chart.named(Service.class, "trial-sluice-pdf").getSpec().getType())
                .isEqualTo("LoadBalancer");
        assertThat(chart.all(PrometheusRule.class).get(0).getSpec().getGroups())
                .flatMap(RuleGroup::getRules)
                .filteredOn(rule -> rule.getAlert() != null)
                .hasSameSizeAs(MonitoringFiles.alerts())
                .allSatisfy(rule -> assertThat(rule.getAnnotations().get("runbook_url"))
                        .startsWith("https://docs.example.net/sluice/runbook#"));
        for (String name : List.of("health", "policy")) {
            assertThat(chart.named(ConfigMap.class, "trial-sluice-dashboard-" + name)
                            .getData()
                            .get("sluice-" + name + ".json"))
                    .isEqualToIgnoringWhitespace(Checkout.text("helm/sluice/dashboards/" + name + ".json"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"adapter", "pdf"})
    void aServiceKnowsEverySettingThatItsPodHas(String component) throws IOException {
        StandardEnvironment environment = environment(RenderedChart.render(PRODUCTION), component);

        assertThat(UnknownSettings.describe(environment)).isEmpty();
        assertThat(environment.getProperty("logging.structured.format.console")).isEqualTo("ecs");
        assertThat(environment.getProperty("sluice.store.wait-for-replicas")).isEqualTo("1");
    }

    @Test
    void theAdapterReadsItsNetworksWithTheirKeysAndAuthorities() throws IOException {
        RenderedChart chart = RenderedChart.render(
                "networks.plain.addresses[0]=10.1.0.0/16",
                "networks.plain.uplink=20000000",
                "networks.plain.ueCalls=0",
                "networks.plain.enforce=false",
                "networks.plain.endAfterLoss=20s",
                "networks.site-1.addresses[0]=10.45.0.0/24",
                "networks.site-1.gateway=https://router:8090",
                "networks.site-1.gatewayKeyEntry=site-key",
                "networks.site-1.gatewayCaSecret=site-ca");
        StandardEnvironment environment = environment(chart, "adapter");

        Map<String, NetworkSettings.Entry> networks = Binder.get(environment)
                .bindOrCreate("sluice", NetworkSettings.class)
                .networks();

        String key = new String(Base64.getDecoder().decode(credentials(chart).get("site-key")), UTF_8);
        assertThat(networks)
                .isEqualTo(Map.of(
                        "plain",
                        new NetworkSettings.Entry(
                                List.of("10.1.0.0/16"),
                                null,
                                null,
                                null,
                                20_000_000L,
                                null,
                                null,
                                0,
                                null,
                                Duration.ofSeconds(20),
                                false),
                        "site-1",
                        new NetworkSettings.Entry(
                                List.of("10.45.0.0/24"),
                                "https://router:8090",
                                key,
                                "gateway-site-1",
                                null,
                                null,
                                null,
                                32,
                                null,
                                null,
                                true)));
        assertThat(UnknownSettings.describe(environment)).isEmpty();
        assertThat(chart.pod("adapter").getContainers().get(0).getVolumeMounts())
                .map(mount -> mount.getMountPath() + "/ca.crt")
                .contains(environment.getProperty("spring.ssl.bundle.pem.gateway-site-1.truststore.certificate"));
    }

    @Test
    void springReadsARedisClusterFromTheEnvironment() {
        DataRedisProperties cluster = redis(EXTERNAL_REDIS);
        assertThat(cluster.getCluster().getNodes()).hasSize(3).contains("redis-2.example.net:6379");
        assertThat(cluster.getUsername()).isEqualTo("sluice");
        assertThat(cluster.getPassword()).isEqualTo("sluice-redis-password/password");
        assertThat(cluster.getSsl().getBundle()).isEqualTo("redis");
    }

    @Test
    void springReadsSentinelsFromTheEnvironment() {
        DataRedisProperties.Sentinel sentinel = redis(PRODUCTION).getSentinel();
        assertThat(sentinel.getMaster()).isEqualTo("sluice");
        assertThat(sentinel.getNodes()).hasSize(3);
        assertThat(sentinel.getPassword()).isEqualTo("sluice-redis-password/sentinel-password");
    }

    @Test
    void springReadsASingleRedisFromTheEnvironment() {
        DataRedisProperties one = redis("redis.mode=standalone", "redis.external.addresses[0]=[2001:db8::1]:6380");
        assertThat(one.getHost()).isEqualTo("2001:db8::1");
        assertThat(one.getPort()).isEqualTo(6380);
    }

    @Test
    void generatedCredentialsAreRandomAndAnUpgradeKeepsThem() {
        RenderedChart installed = RenderedChart.render();
        Map<String, String> first = credentials(installed);

        assertThat(credentials(RenderedChart.render()).values()).doesNotContainAnyElementsOf(first.values());
        assertThat(credentials(
                        installed.renderAgain("credentials.apiKeys[0]=api-key", "credentials.apiKeys[1]=next-key")))
                .containsAllEntriesOf(first)
                .containsOnlyKeys("api-key", "next-key", "emulator-key", "redis-password");
    }

    @Test
    void theSecurityContextCanLeaveTheUserToTheCluster() {
        RenderedChart chart = RenderedChart.render("podSecurityContext.runAsNonRoot=true");

        assertThat(Stream.concat(
                        chart.podTemplates().stream().map(PodTemplateSpec::getSpec),
                        chart.all(Pod.class).stream().map(Pod::getSpec)))
                .hasSize(4)
                .map(PodSpec::getSecurityContext)
                .containsOnly(
                        new PodSecurityContextBuilder().withRunAsNonRoot(true).build());
    }

    @Test
    void theBundledRedisTakesItsOwnSchedulingValues() {
        PodSpec redis = RenderedChart.render(REDIS_SCHEDULING.split(" "))
                .all(StatefulSet.class)
                .get(0)
                .getSpec()
                .getTemplate()
                .getSpec();

        assertThat(redis.getNodeSelector()).isEqualTo(Map.of("disk", "ssd"));
        assertThat(redis.getTolerations().get(0).getKey()).isEqualTo("storage");
        assertThat(redis.getPriorityClassName()).isEqualTo("critical");
        assertThat(redis.getAffinity().getPodAntiAffinity()).isNotNull();
    }

    @Test
    void theWebhooksAuthorityIsMountedWhereTheAdapterLooksForIt() {
        RenderedChart chart = RenderedChart.render(PRIVATE_WEBHOOK.split(" "));
        PodSpec adapter = chart.pod("adapter");
        Binder settings = settings(chart, "adapter");
        String bundle =
                settings.bind("sluice.events", WebhookSettings.class).get().webhookSslBundle();
        String file = settings.bind("spring.ssl.bundle.pem." + bundle + ".truststore.certificate", String.class)
                .get();

        String volume = adapter.getContainers().get(0).getVolumeMounts().stream()
                .filter(mount -> file.equals(mount.getMountPath() + "/ca.crt"))
                .findFirst()
                .orElseThrow()
                .getName();
        assertThat(adapter.getVolumes())
                .filteredOn(each -> each.getName().equals(volume))
                .map(each -> each.getSecret().getSecretName())
                .containsExactly("ims-ca");
    }

    /** Over a range of time, a stat panel would show the last number that it had, however old. */
    @ParameterizedTest
    @ValueSource(strings = {"health", "policy"})
    void statPanelsShowThePresentOnly(String dashboard) {
        assertThat(JsonMapper.shared()
                        .readTree(Checkout.text("helm/sluice/dashboards/" + dashboard + ".json"))
                        .path("panels"))
                .filteredOn(panel -> panel.path("type").asString().equals("stat"))
                .isNotEmpty()
                .allMatch(panel -> panel.at("/targets/0/instant").asBoolean()
                        && !panel.at("/targets/0/range").asBoolean());
    }

    @Test
    void aNetworkPolicyGivenNoPeersAdmitsNobody() {
        RenderedChart chart =
                RenderedChart.render("networkPolicy.enabled=true", "test.enabled=false", "pdf.security=none");

        assertThat(chart.named(NetworkPolicy.class, "trial-sluice-adapter")
                        .getSpec()
                        .getIngress())
                .isNullOrEmpty();
        assertThat(chart.named(NetworkPolicy.class, "trial-sluice-pdf")
                        .getSpec()
                        .getIngress())
                .isNullOrEmpty();
    }

    @Test
    void theNotesWarnOfAPdfThatTrustsEveryone() {
        InstallCommand dryRun = new Helm(RenderedChart.DIRECTORY)
                .install()
                .withName("trial")
                .withKubeVersion(RenderedChart.KUBERNETES)
                .set("pdf.security", "none")
                .clientOnly()
                .dryRun();

        assertThat(FakeKubernetesApi.serve(List.of(), dryRun::call).getOutput())
                .contains(
                        "WARNING: pdf.security is none",
                        "{{index .data \"api-key\" | base64decode}}",
                        "test trial --logs");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        pdf.replica=3                              | 'replica'
        adapter.service.type=Loadbalancer          | service/type
        credentials.ggsnKeys[0].pep=ggsn1          | keyId
        redis.mode=cluster                         | needs redis.external.addresses
        redis.external.addresses[0]=redis:6379     | redis.mode is bundled
        redis.mode=sentinel redis.external.addresses[0]=redis:26379 | sentinelMaster go together
        pdf.security=tls                           | pdf.tlsSecret go together
        adapter.webhookCaSecret=ims-ca             | needs an https adapter.webhookUrl
        test.enabled=false                         | credentials.ggsnKeys go together
        pdf.service.type=LoadBalancer              | set pdfName
        pdf.autoscaling.enabled=true pdf.replicas=9 | less than pdf.replicas
        """)
    void mistakenValuesAreRefusedByName(String values, String complaint) {
        assertThatThrownBy(() -> RenderedChart.render(values.split(" "))).hasMessageContaining(complaint);
    }

    private static Map<String, String> credentials(RenderedChart chart) {
        return chart.named(Secret.class, "trial-sluice-credentials").getData();
    }

    private static DataRedisProperties redis(String... values) {
        return settings(RenderedChart.render(values), "pdf")
                .bind("spring.data.redis", DataRedisProperties.class)
                .get();
    }

    /** A pod's variables and its settings file, as Spring reads them. */
    private static StandardEnvironment environment(RenderedChart chart, String component) throws IOException {
        String file = chart.named(Deployment.class, "trial-sluice-" + component)
                .getSpec()
                .getTemplate()
                .getMetadata()
                .getAnnotations()
                .get("sluice/settings");
        StandardEnvironment environment = new StandardEnvironment();
        environment
                .getPropertySources()
                .replace(
                        "systemEnvironment",
                        new SystemEnvironmentPropertySource(
                                "systemEnvironment", Map.copyOf(chart.environment(chart.pod(component)))));
        new YamlPropertySourceLoader()
                .load("file", new ByteArrayResource(file.getBytes(UTF_8)))
                .forEach(environment.getPropertySources()::addLast);
        return environment;
    }

    private static Binder settings(RenderedChart chart, String component) {
        SystemEnvironmentPropertySource variables = new SystemEnvironmentPropertySource(
                "systemEnvironment", Map.copyOf(chart.environment(chart.pod(component))));
        return new Binder(ConfigurationPropertySources.from(variables));
    }

    private static void assertConfined(PodSpec pod) {
        assertThat(pod.getSecurityContext().getRunAsNonRoot()).isTrue();
        assertThat(Stream.concat(pod.getInitContainers().stream(), pod.getContainers().stream()))
                .allSatisfy(container -> {
                    assertThat(container.getSecurityContext().getReadOnlyRootFilesystem())
                            .isTrue();
                    assertThat(container.getSecurityContext().getAllowPrivilegeEscalation())
                            .isFalse();
                    assertThat(container.getResources().getLimits()).containsKey("memory");
                });
    }

    /** The model keeps a field that it does not know in {@code additionalProperties}. */
    private static void assertNoUnknownField(Object value) throws IllegalAccessException {
        if (value instanceof List<?> list) {
            for (Object element : list) {
                assertNoUnknownField(element);
            }
        } else if (value instanceof KubernetesResource) {
            for (Field field : value.getClass().getDeclaredFields()) {
                field.setAccessible(true);
                if (field.getName().equals("additionalProperties")) {
                    assertThat((Map<?, ?>) field.get(value))
                            .as(value.getClass().getSimpleName())
                            .isEmpty();
                } else {
                    assertNoUnknownField(field.get(value));
                }
            }
        }
    }
}
