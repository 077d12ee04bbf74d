package io.sluice.adapter.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sluice.service.settings.UnknownSettings;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

class NetworkSettingsTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        a.gateway=http://g                                        | addresses must list
        a.addresses=10.0.0.1/24                                   | bits set beyond
        a.addresses=10.0.0.0/33                                   | longer than the /32
        a.addresses=2001:db8::/96                                 | longer than the /64
        a.addresses=phones.example                                | not a prefix
        a.addresses=10.0.0.0/8 b.addresses=10.0.0.0/8             | a and b both have 10.0.0.0/8
        a.addresses=10.0.0.0/8 a.gateway=10.0.0.1:8090            | http or https URL
        a.addresses=10.0.0.0/8 a.gateway-key=k                    | gateway-key needs
        a.addresses=10.0.0.0/8 a.gateway=http://g a.gateway-key=${KEY} | placeholder
        a.addresses=10.0.0.0/8 a.gateway=http://g a.gateway-ssl-bundle=b | needs an https
        9a.addresses=10.0.0.0/8                                   | small letter
        a.addresses=10.0.0.0/8 a.uplink=-1                        | must be from 0 to
        """)
    void aContradictionIsRefusedByName(String settings, String cause) {
        assertThatThrownBy(() -> bind(environment(Map.of(), settings.split(" ", -1))))
                .rootCause()
                .hasMessageContaining(cause);
    }

    @Test
    void aFileAndAVariableDescribeOneNetworkWhoseNameHasADash() {
        StandardEnvironment environment = environment(
                Map.of("SLUICE_NETWORKS_SITE1_GATEWAYKEY", "secret"),
                "site-1.addresses[0]=10.0.0.7",
                "site-1.addresses[1]=2001:db8::7",
                "site-1.gateway=http://g");

        NetworkSettings settings = bind(environment);

        assertThat(settings.networks()).containsOnlyKeys("site-1");
        assertThat(settings.networks().get("site-1").gatewayKey()).isEqualTo("secret");
        assertThat(settings.toNetworks().get(0).addresses()).hasToString("[10.0.0.7/32, 2001:db8::/64]");
        assertThat(settings.toString()).doesNotContain("secret");
        assertThat(UnknownSettings.describe(environment)).isEmpty();
    }

    @Test
    void aMisspeltFieldOfANetworkIsToldTheNearest() {
        assertThat(UnknownSettings.describe(environment(Map.of(), "lan.gatewy=http://g")))
                .singleElement()
                .asString()
                .endsWith("sluice.networks.NAME.gateway.");
    }

    private static StandardEnvironment environment(Map<String, Object> variables, String... settings) {
        StandardEnvironment environment = new StandardEnvironment();
        environment
                .getPropertySources()
                .replace("systemEnvironment", new SystemEnvironmentPropertySource("systemEnvironment", variables));
        environment
                .getPropertySources()
                .addLast(new MapPropertySource(
                        "file",
                        Stream.of(settings)
                                .map(setting -> setting.split("=", 2))
                                .collect(Collectors.toMap(pair -> "sluice.networks." + pair[0], pair -> pair[1]))));
        return environment;
    }

    private static NetworkSettings bind(StandardEnvironment environment) {
        return Binder.get(environment).bindOrCreate("sluice", NetworkSettings.class);
    }
}
