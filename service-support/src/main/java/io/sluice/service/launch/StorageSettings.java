package io.sluice.service.launch;

import java.nio.file.Path;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.core.env.Environment;

/**
 * Where a process keeps its files.
 *
 * @param dataDir holds the log of the embedded Redis, and the gateway's bearers
 */
@ConfigurationProperties("sluice")
public record StorageSettings(@DefaultValue("./data") String dataDir) {
    public static Path dataDirectory(Environment environment) {
        return Path.of(Binder.get(environment)
                .bindOrCreate("sluice", StorageSettings.class)
                .dataDir());
    }
}
