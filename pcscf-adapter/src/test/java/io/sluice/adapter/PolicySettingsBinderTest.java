package io.sluice.adapter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sluice.adapter.policy.PolicySettings;
import io.sluice.adapter.sdp.MediaType;
import io.sluice.go.QosClass;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

class PolicySettingsBinderTest {
    @ParameterizedTest
    @ValueSource(strings = {"SLUICE_QOS_DEFAULTRATE_AUDIO", "SLUICE_QOS_DEFAULT_RATE_AUDIO"})
    void oneEntryOfATableIsSetAndTheOthersStay(String variable) {
        assertThat(bind(variable, "41000").defaultRates().entries())
                .containsEntry(MediaType.AUDIO, 41_000L)
                .containsEntry(MediaType.VIDEO, 1_024_000L);
    }

    @Test
    void streamingIsSetBesideTheMediaTypes() {
        assertThat(bind("SLUICE_QOS_CLASSES_STREAMING", "c").streamingClass()).isEqualTo(QosClass.C);
    }

    @Test
    void faxHasAClassSettingOfItsOwn() {
        assertThat(bind("SLUICE_QOS_CLASSES_IMAGE", "c").classes().entries())
                .containsEntry(MediaType.IMAGE, QosClass.C)
                .containsEntry(MediaType.OTHER, QosClass.F);
    }

    @Test
    void aRateThatGoCannotCarryIsRefused() {
        assertThatThrownBy(() -> bind("SLUICE_QOS_DEFAULTRATE_VIDEO", "4294967296"))
                .hasMessage("Each sluice.qos.default-rate must be from 0 to 4294967295 bit/s.");
    }

    private static PolicySettings bind(String variable, String value) {
        StandardEnvironment environment = new StandardEnvironment();
        String name = StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME;
        environment
                .getPropertySources()
                .replace(name, new SystemEnvironmentPropertySource(name, Map.of(variable, value)));
        return PolicySettingsBinder.bind(Binder.get(environment));
    }
}
