package io.sluice.service.security;

import io.sluice.service.launch.StartupException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;

/**
 * The credentials of the REST interface.
 *
 * @param keys each admits a caller; absent for none. An empty list is refused, as it is what a missing secret looks like
 */
@ConfigurationProperties("sluice.api")
public record ApiSettings(@Nullable List<String> keys) {
    public ApiSettings {
        if (keys != null) {
            StartupException.require(
                    !keys.isEmpty() && keys.stream().noneMatch(String::isBlank),
                    "sluice.api.keys has a blank key: give each key a value, or leave the setting out.");
            StartupException.require(
                    keys.stream().allMatch(key -> key.matches("[!-~]+")),
                    "sluice.api.keys has a key that no header can carry: use visible ASCII characters and no spaces.");
            // Spring leaves a placeholder that it cannot resolve as it is, which would make a key anyone can guess.
            StartupException.require(
                    keys.stream().noneMatch(key -> key.contains("${")),
                    "sluice.api.keys has a ${...} placeholder that nothing resolves.");
        }
    }

    @Override
    public String toString() {
        return "ApiSettings[" + (keys == null ? 0 : keys.size()) + " keys]";
    }
}
