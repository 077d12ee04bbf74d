package io.sluice.adapter;

import io.sluice.adapter.policy.MediaTypeTable;
import io.sluice.adapter.policy.PolicySettings;
import io.sluice.adapter.policy.PolicySettings.EarlyMediaMode;
import io.sluice.adapter.policy.PolicySettings.Ipv6Source;
import io.sluice.go.QosClass;
import io.sluice.service.launch.StartupException;
import org.springframework.boot.context.properties.bind.Binder;

/** Reads {@code sluice.qos.*} and {@code sluice.gates.*} over {@link PolicySettings#DEFAULT}. */
public final class PolicySettingsBinder {
    private static final long MOST_BITS_A_SECOND = 0xFFFF_FFFFL;

    private PolicySettingsBinder() {}

    public static PolicySettings bind(Binder binder) {
        PolicySettings defaults = PolicySettings.DEFAULT;
        MediaTypeTable<Long> rates = bindTable(binder, "sluice.qos.default-rate.", Long.class, defaults.defaultRates());
        StartupException.require(
                rates.entries().values().stream().allMatch(rate -> rate >= 0 && rate <= MOST_BITS_A_SECOND),
                "Each sluice.qos.default-rate must be from 0 to " + MOST_BITS_A_SECOND + " bit/s.");
        return new PolicySettings(
                rates,
                bindTable(binder, "sluice.qos.classes.", QosClass.class, defaults.classes()),
                bind(binder, "sluice.qos.classes.streaming", QosClass.class, defaults.streamingClass()),
                bind(binder, "sluice.gates.early-media", EarlyMediaMode.class, defaults.earlyMedia()),
                bind(binder, "sluice.gates.ipv6-source", Ipv6Source.class, defaults.ipv6Source()));
    }

    private static <T> T bind(Binder binder, String name, Class<T> type, T otherwise) {
        return binder.bind(name, type).orElseGet(() -> otherwise);
    }

    /** Asks for each entry by name. Binding a whole map would miss {@code SLUICE_QOS_DEFAULT_RATE_AUDIO}. */
    private static <T> MediaTypeTable<T> bindTable(
            Binder binder, String prefix, Class<T> type, MediaTypeTable<T> defaults) {
        return defaults.replaceAll((media, value) -> bind(binder, prefix + media.word(), type, value));
    }
}
